/* What a claim bounds, and its bounds, in words. */
#ifndef GAPPA_WORDING_BOUNDS_H
#define GAPPA_WORDING_BOUNDS_H

#include "verify/verdict.h"
#include "wording/messages.h"

/* Such as "the relative error" or "'|r|'". */
const char *say_measure(messages *out, const verdict *v, const measure *what);
/* A bound on the measure: "at most 0.51 ulp", "in [0, 1]". */
const char *say_bound(messages *out, const measure *what, const interval *range);
/* The same for the bound that was asked for, as nearly as it was written as can be. */
const char *say_asked(messages *out, const measure *what);
/* Such as "the relative error is 2^-53" at the worst sample, and what it must be if that breaks the
   claim; or NULL. */
const char *say_seen(messages *out, const verdict *v, const finding *part);

#endif
