/* Parses a Gappa script. */
#ifndef GAPPA_SYNTAX_SCRIPT_H
#define GAPPA_SYNTAX_SCRIPT_H

#include "syntax/error.h"
#include "syntax/scope.h"
#include "term/problem.h"

typedef struct {
  size_t offset, length;
} text_span;

/* All of it lives in the pool. */
typedef struct {
  problem question;
  const text_span *hint_spans;    /* One for each hint. */
  VECTOR(const term *) variables; /* In the order of their first use. */
  const syntax_scope *scope;      /* Every name, the latest first. */
  VECTOR(syntax_error) warnings;
} script;

/* The text is UTF-8, and need not end in a null. With `reverted_fma`, fma(a, b, c) is c + a * b.
   Call inside deep_call. */
bool script_parse(script *result, syntax_error *error, term_pool *pool, const char *text,
                  size_t length, bool reverted_fma);

/* Finds the next option of a `#@` comment that starts at or after the end of `option`, which is all
   zeros at first. Options are read before the script, since they can change its meaning. */
bool script_next_option(text_span *option, const char *text, size_t length);

#endif
