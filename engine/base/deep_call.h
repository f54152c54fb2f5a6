/* Every entry into the engine goes through deep_call. Its thread has a stack that holds a recursion
   over a term of depth TERM_DEPTH_LIMIT, and its own MPFR flags, exponent range and floating-point
   environment, so the caller's stay as they were. */
#ifndef GAPPA_BASE_DEEP_CALL_H
#define GAPPA_BASE_DEEP_CALL_H

#include <stdbool.h>

/* False if the system refused the thread; the function has not run then. */
bool deep_call(void (*function)(void *), void *argument);

#endif
