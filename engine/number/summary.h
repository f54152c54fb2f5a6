/* What is known of one real number: the paper's predicates BND, ABS, NZR, FIX and FLT together,
   since each sharpens the others. */
#ifndef GAPPA_NUMBER_SUMMARY_H
#define GAPPA_NUMBER_SUMMARY_H

#include "number/interval.h"

/* Exponents and precisions beyond this say nothing. Zero is a multiple of 2^SUMMARY_EXPONENTS. */
enum { SUMMARY_EXPONENTS = 1 << 28 };

typedef struct {
  interval range; /* BND. */
  dyadic least;   /* ABS: least <= |x|. */
  bool nonzero;   /* NZR. */
  format grid;    /* FLT and FIX. */
} summary;

summary summary_unknown(void);
summary summary_of_range(interval range);
/* Lets each predicate sharpen the others. False if no number fits them all. */
bool summary_settle(summary *x);
summary summary_meet(const summary *a, const summary *b);
summary summary_hull(const summary *a, const summary *b);

/* [least, most] of |x|, open at zero if x is not zero. */
interval summary_magnitudes(const summary *x);
/* Numbers of either sign whose absolute value lies in `magnitudes`. */
summary summary_of_magnitudes(const interval *magnitudes);
bool summary_fits(const summary *x, format grid);
bool summary_is_positive(const summary *x);
/* Whether |x| is at least the format's smallest normal number. */
bool summary_is_normal(const summary *x, format grid);

summary summary_neg(const summary *x);
summary summary_abs(const summary *x);
summary summary_add(const summary *a, const summary *b);
summary summary_sub(const summary *a, const summary *b);
summary summary_mul(const summary *a, const summary *b);
summary summary_square(const summary *x);
/* Unknown if b may be zero. */
summary summary_div(const summary *a, const summary *b);
summary summary_sqrt(const summary *x);

#endif
