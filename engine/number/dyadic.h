/* Binary numbers of DYADIC_BITS bits, and the two infinities. They are plain values that need no
   allocation; MPFR does the arithmetic on views of them. All zeros is the number 0. */
#ifndef GAPPA_NUMBER_DYADIC_H
#define GAPPA_NUMBER_DYADIC_H

#include <mpfr.h>

#include "number/function.h"
#include "number/rounding.h"

enum { DYADIC_BITS = 256, DYADIC_LIMBS = DYADIC_BITS / GMP_NUMB_BITS };

typedef struct {
  int8_t sign; /* -1, 0 or 1. */
  bool infinite;
  int32_t exponent; /* MPFR's: 2^(exponent - 1) <= |value| < 2^exponent. */
  mp_limb_t limbs[DYADIC_LIMBS];
} dyadic;

/* Makes `view` a read-only MPFR number that shares the value's limbs, and returns it. */
mpfr_srcptr dyadic_view(mpfr_ptr view, const dyadic *value);

/* An undefined result, such as a NaN, becomes the infinity on the side of `mode`. */
dyadic dyadic_from_mpfr(mpfr_srcptr value, mpfr_rnd_t mode);
dyadic dyadic_from_rational(mpq_srcptr value, mpfr_rnd_t mode);
dyadic dyadic_from_double(double value);
dyadic dyadic_from_long(long value);
dyadic dyadic_power_of_two(long exponent);
dyadic dyadic_infinity(int sign);
/* The value must be finite. */
void dyadic_to_rational(mpq_ptr result, const dyadic *value);
double dyadic_to_double(const dyadic *value, mpfr_rnd_t mode);

int dyadic_compare(const dyadic *a, const dyadic *b);
int dyadic_compare_abs(const dyadic *a, const dyadic *b);
int dyadic_compare_rational(const dyadic *a, mpq_srcptr b);

dyadic dyadic_neg(const dyadic *value);
dyadic dyadic_abs(const dyadic *value);
dyadic dyadic_scale(const dyadic *value, long exponent, mpfr_rnd_t mode);
dyadic dyadic_add(const dyadic *a, const dyadic *b, mpfr_rnd_t mode);
dyadic dyadic_sub(const dyadic *a, const dyadic *b, mpfr_rnd_t mode);
/* Zero times an infinity is zero, as the ends of intervals need. */
dyadic dyadic_mul(const dyadic *a, const dyadic *b, mpfr_rnd_t mode);
dyadic dyadic_div(const dyadic *a, const dyadic *b, mpfr_rnd_t mode);
dyadic dyadic_sqrt(const dyadic *value, mpfr_rnd_t mode);
/* log2 of the spacing of the format at a finite value. */
long dyadic_unit(const dyadic *value, format grid);
/* Exact. An infinity stays as it is. */
dyadic dyadic_round(const dyadic *value, format grid, direction way);

/* The weight of the lowest set bit of a finite value that is not zero. */
long dyadic_lowest_bit(const dyadic *value);
bool dyadic_is_power_of_two(const dyadic *value);

static inline dyadic dyadic_min(const dyadic *a, const dyadic *b)
{
  return dyadic_compare(a, b) <= 0 ? *a : *b;
}

static inline dyadic dyadic_max(const dyadic *a, const dyadic *b)
{
  return dyadic_compare(a, b) >= 0 ? *a : *b;
}

#endif
