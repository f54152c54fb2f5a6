/* The handler of the checks that -fplugin-arg-gappa-runtime adds to a program. */
#ifndef GAPPA_RUNTIME_H
#define GAPPA_RUNTIME_H

#ifdef __cplusplus
extern "C" {
#endif

/* Define this to be told of each hypothesis that a run breaks, in place of the default, which prints
   it and traps. `text` is the pragma from its keyword on, and `function` is the one that it is in or
   is the contract of.

   It may return, and the program goes on. It must not throw. As with a signal handler, the code
   around a check does not expect the call, so only share `volatile` objects with it. */
#ifdef __GNUC__
__attribute__((__used__))
#endif
void gappa_on_violation(const char *file, unsigned line, const char *function, const char *text);

#ifdef __cplusplus
}
#endif

#endif
