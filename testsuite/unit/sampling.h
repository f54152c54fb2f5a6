/* Random numbers, formats and summaries that crowd the corners: zeros, powers of two, ties, ends.
 */
#ifndef GAPPA_TESTSUITE_SAMPLING_H
#define GAPPA_TESTSUITE_SAMPLING_H

#include "check.h"
#include "number/summary.h"

static inline dyadic random_dyadic(int exponents)
{
  int bits = (int)random_between(0, 3) ? (int)random_between(0, 7) : 62;
  dyadic value = dyadic_from_long(random_between(-((int64_t)1 << bits), (int64_t)1 << bits));
  value = dyadic_scale(&value, random_between(-exponents, exponents) - bits, MPFR_RNDN);
  if (bits == 62 && random_bool()) {
    dyadic three = dyadic_from_long(3);
    value = dyadic_div(&value, &three, MPFR_RNDN);
  }
  return value;
}

static inline format random_format(void)
{
  int shape = (int)random_between(0, 5);
  return (format){shape == 0 ? NO_PRECISION : (int32_t)random_between(1, 6),
                  shape == 1 ? NO_MIN_EXPONENT : (int32_t)random_between(-8, 2)};
}

static inline rounding random_rounding(void)
{
  rounding how = {ROUNDING_DIRECTED, (direction)random_between(ROUND_ZR, ROUND_NU), random_format(),
                  0};
  if (random_between(0, 2))
    return how;
  how.kind = (rounding_kind)random_between(ROUNDING_FAITHFUL, ROUNDING_RELATIVE);
  how.instance = 1;
  if (how.kind == ROUNDING_FLUSH)
    how.grid = (format){NO_PRECISION, (int32_t)random_between(-6, 0)};
  if (how.kind == ROUNDING_RELATIVE)
    how.grid = (format){(int32_t)random_between(1, 6), random_bool() ? NO_MIN_EXPONENT : -3};
  return how;
}

/* A random interval that holds the value. */
static inline interval interval_around(mpq_srcptr value)
{
  interval result = interval_from_rational(value);
  for (int side = 0; side < 2; side++) {
    dyadic *end = side ? &result.high : &result.low, other = random_dyadic(4);
    int choice = (int)random_between(0, 9);
    if (choice == 0)
      *end = dyadic_infinity(side ? 1 : -1);
    else if (choice > 2)
      *end = side ? dyadic_max(end, &other) : dyadic_min(end, &other);
    *(side ? &result.high_open : &result.low_open) =
        dyadic_compare_rational(end, value) && random_bool();
  }
  return result;
}

static inline bool is_member(mpq_srcptr value, format grid)
{
  mpq_t rounded;
  mpq_init(rounded);
  rational_round(rounded, value, grid, ROUND_ZR);
  bool member = mpq_equal(rounded, value);
  mpq_clear(rounded);
  return member;
}

static inline bool summary_holds(const summary *x, mpq_srcptr value)
{
  mpq_t size;
  mpq_init(size);
  mpq_abs(size, value);
  bool holds = interval_contains_rational(&x->range, value) &&
               dyadic_compare_rational(&x->least, size) <= 0 && (!x->nonzero || mpq_sgn(value)) &&
               (!mpq_sgn(value) || (x->grid.min_exponent < 1 << 20 && is_member(value, x->grid)));
  mpq_clear(size);
  return holds;
}

/* Sets a random value, and returns a random settled summary of it. */
static inline summary random_summary(mpq_ptr value)
{
  dyadic point = random_dyadic(4), least = random_dyadic(4);
  dyadic_to_rational(value, &point);
  format grid = random_bool() ? random_format() : FORMAT_REALS;
  rational_round(value, value, grid, ROUND_NE);
  point = dyadic_from_rational(value, MPFR_RNDZ);
  summary result = {interval_around(value), {0}, mpq_sgn(value) && random_bool(), grid};
  if (dyadic_compare_abs(&least, &point) <= 0)
    result.least = dyadic_abs(&least);
  CHECK(summary_settle(&result) && summary_holds(&result, value));
  return result;
}

#endif
