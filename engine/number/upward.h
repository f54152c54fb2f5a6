/* Cheap bounds on hardware doubles. All of this file needs the rounding mode FE_UPWARD. */
#ifndef GAPPA_NUMBER_UPWARD_H
#define GAPPA_NUMBER_UPWARD_H

#include <math.h>
#include <string.h>

#include "number/interval.h"

/* An interval stored as (-low, high), so that rounding both upward rounds it outward. */
typedef struct {
  double minus_low, high;
} span;

static inline double larger(double a, double b)
{
  return a > b ? a : b;
}

static inline span span_of_interval(const interval *x)
{
  return (span){-dyadic_to_double(&x->low, MPFR_RNDD), dyadic_to_double(&x->high, MPFR_RNDU)};
}

static inline interval span_to_interval(span x)
{
  return interval_between(dyadic_from_double(-x.minus_low), dyadic_from_double(x.high));
}

static inline double span_magnitude(span x)
{
  return larger(x.minus_low, x.high);
}

static inline bool span_is_finite(span x)
{
  return isfinite(x.minus_low) && isfinite(x.high);
}

static inline span span_neg(span x)
{
  return (span){x.high, x.minus_low};
}

static inline span span_add(span a, span b)
{
  return (span){a.minus_low + b.minus_low, a.high + b.high};
}

/* The operands must be finite. */
static inline span span_mul(span a, span b)
{
  double a_low = -a.minus_low, a_minus_high = -a.high;
  return (span){larger(larger(a.minus_low * b.high, a.high * b.minus_low),
                       larger(a_low * b.minus_low, a_minus_high * b.high)),
                larger(larger(a.high * b.high, a.minus_low * b.minus_low),
                       larger(a_low * b.high, a_minus_high * b.minus_low))};
}

static inline span span_abs(span x)
{
  double nearest = x.minus_low < x.high ? x.minus_low : x.high;
  return (span){nearest < 0 ? nearest : 0, span_magnitude(x)};
}

static inline span span_square(span x)
{
  span size = span_abs(x);
  return (span){size.minus_low * -size.minus_low, size.high * size.high};
}

/* Not finite if x may be zero. */
static inline span span_inverse(span x)
{
  if (x.minus_low >= 0 && x.high >= 0)
    return (span){INFINITY, INFINITY};
  return (span){-1 / x.high, -1 / x.minus_low};
}

/* An upper bound, significand * 2^exponent, with a range far beyond a double's. The significand is
   in [1, 2), or zero or infinite with the exponent at its extreme. */
typedef struct {
  double significand;
  int64_t exponent;
} magnitude;

/* No bound comes near it: a monomial has 8 factors, powers of 11 bits and exponents of 31. */
#define MAGNITUDE_EXTREME ((int64_t)1 << 60)
#define MAGNITUDE_ZERO ((magnitude){0, -MAGNITUDE_EXTREME})
#define MAGNITUDE_ONE ((magnitude){1, 0})
#define MAGNITUDE_INFINITE ((magnitude){INFINITY, MAGNITUDE_EXTREME})

static inline bool magnitude_is_zero(magnitude x)
{
  return x.exponent == -MAGNITUDE_EXTREME;
}

static inline bool magnitude_is_finite(magnitude x)
{
  return x.exponent != MAGNITUDE_EXTREME;
}

static inline bool magnitude_less(magnitude a, magnitude b)
{
  return a.exponent != b.exponent ? a.exponent < b.exponent : a.significand < b.significand;
}

/* For a significand in [1, 4]. */
static inline magnitude magnitude_carry(double significand, int64_t exponent)
{
  while (significand >= 2) {
    significand *= 0.5;
    exponent++;
  }
  return (magnitude){significand, exponent};
}

/* x / 2^exponent as a double, for an x that is not much larger than 2^exponent. */
static inline double magnitude_over(magnitude x, int64_t exponent)
{
  int64_t shift = x.exponent - exponent;
  uint64_t bits = (uint64_t)((shift < -900 ? -900 : shift > 900 ? 1024 : shift) + 1023) << 52;
  double power = 0;
  memcpy(&power, &bits, sizeof power);
  return magnitude_is_zero(x) ? 0 : x.significand * power;
}

static inline magnitude magnitude_scale(magnitude x, int64_t exponent)
{
  if (magnitude_is_zero(x) || !magnitude_is_finite(x))
    return x;
  return (magnitude){x.significand, x.exponent + exponent};
}

static inline magnitude magnitude_add(magnitude a, magnitude b)
{
  magnitude big = a.exponent >= b.exponent ? a : b, small = a.exponent >= b.exponent ? b : a;
  if (magnitude_is_zero(small) || !magnitude_is_finite(big))
    return big;
  return magnitude_carry(big.significand + magnitude_over(small, big.exponent), big.exponent);
}

/* Zero times an unbounded real is zero. */
static inline magnitude magnitude_mul(magnitude a, magnitude b)
{
  if (magnitude_is_zero(a) || magnitude_is_zero(b))
    return MAGNITUDE_ZERO;
  if (!magnitude_is_finite(a) || !magnitude_is_finite(b))
    return MAGNITUDE_INFINITE;
  return magnitude_carry(a.significand * b.significand, a.exponent + b.exponent);
}

static inline magnitude magnitude_of_dyadic(const dyadic *x)
{
  if (!x->sign || x->infinite)
    return x->sign ? MAGNITUDE_INFINITE : MAGNITUDE_ZERO;
  mp_limb_t top = x->limbs[DYADIC_LIMBS - 1], rest = top & 0x7ff;
  for (int i = 0; i < DYADIC_LIMBS - 1; i++)
    rest |= x->limbs[i];
  return magnitude_carry((double)(int64_t)((top >> 11) + (rest != 0)) * 0x1p-52, x->exponent - 1);
}

static inline magnitude magnitude_of_interval(const interval *x)
{
  dyadic most = interval_magnitude(x);
  return magnitude_of_dyadic(&most);
}

static inline dyadic magnitude_to_dyadic(magnitude x)
{
  dyadic significand = dyadic_from_double(x.significand);
  return dyadic_scale(&significand, x.exponent, MPFR_RNDU);
}

#endif
