/* Exponents, encodings and bitwise operations, as term/term.h defines them. */
#ifndef GAPPA_NUMBER_SUMMARY_BITS_H
#define GAPPA_NUMBER_SUMMARY_BITS_H

#include "number/summary.h"

static inline bool summary_is_integer(const summary *x)
{
  return x->grid.min_exponent >= 0;
}

/* Whether the format has both a precision and subnormals, as an encoding needs. */
static inline bool format_is_encodable(format grid)
{
  return grid.precision != NO_PRECISION && grid.min_exponent != NO_MIN_EXPONENT;
}

summary summary_pow2(const summary *x);
summary summary_exponent(const summary *x);
/* The non-zero numbers whose exponent is in e. */
summary summary_with_exponent(const summary *e);
summary summary_ulp(const summary *x, format grid);
summary summary_encode(const summary *x, format grid);
/* The magnitudes whose encoding lies in the range. */
interval interval_decode(const interval *ranks, format grid);
summary summary_decode(const summary *rank, format grid);
summary summary_bit_and(const summary *a, const summary *b);
/* Holds for the exclusive or too, but for the lower end that `inclusive` adds. */
summary summary_bit_or(const summary *a, const summary *b, bool inclusive);

#endif
