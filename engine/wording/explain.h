/* Turns verdicts into messages. */
#ifndef GAPPA_WORDING_EXPLAIN_H
#define GAPPA_WORDING_EXPLAIN_H

#include "wording/messages.h"
#include "verify/verdict.h"

/* One error and its notes, for a goal that failed. */
void explain_failure(messages *out, verdict *v);
/* The notes for `in ?`, and those of the verbose option, for all the copies of a pragma that
   say_copy does not tell apart. In success.c. */
void explain_success(messages *out, copy_list copies);
/* What the compiler did to the arithmetic of a failed goal. In changes.c. */
void explain_changes(messages *out, verdict *v);

/* Which copy of its pragma a marker is, such as " where 'f' is inlined into 'g'"; or empty. */
const char *say_copy(messages *out, const origin *from);
/* The failed goal that the verdict's bounds rest on, as ", if ..."; or empty. */
const char *say_granted(messages *out, const verdict *v);
/* The pragma's text in quotes, cut short if it is very long. */
const char *say_text(messages *out, const char *text);
/* Such as "the relative error" or "'|r|'". */
const char *say_measure(messages *out, const measure *what);
/* A bound on the measure: "at most 0.51 ulp", "in [0, 1]". */
const char *say_bound(messages *out, const measure *what, const interval *range);
/* The same for the bound that was asked for, as nearly as it was written as can be. */
const char *say_asked(messages *out, const measure *what);

#endif
