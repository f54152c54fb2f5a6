/* Sums and products of finite dyadic numbers that drop low bits, for the coefficients of error
   forms. They are the prover's innermost loop, and take a third of the time of MPFR's. */
#ifndef GAPPA_NUMBER_DYADIC_TRUNCATED_H
#define GAPPA_NUMBER_DYADIC_TRUNCATED_H

#include "number/dyadic.h"

/* The error is at most 2^-DYADIC_TRUNCATED_BITS of |a * b|, or of |a| + |b|. */
enum { DYADIC_TRUNCATED_BITS = DYADIC_BITS - 3 };

/* Each clears `exact` if it dropped a bit, and leaves it alone otherwise. */
dyadic dyadic_mul_truncated(const dyadic *a, const dyadic *b, bool *exact);
dyadic dyadic_add_truncated(const dyadic *a, const dyadic *b, bool *exact);

#endif
