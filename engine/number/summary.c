#include "number/summary.h"

summary summary_of_range(interval range)
{
  return (summary){.range = range, .grid = FORMAT_REALS};
}

summary summary_unknown(void)
{
  return summary_of_range(interval_whole());
}

static void raise_min_exponent(format *grid, long exponent)
{
  if (exponent > grid->min_exponent && exponent > -SUMMARY_EXPONENTS)
    grid->min_exponent = (int32_t)(exponent < SUMMARY_EXPONENTS ? exponent : SUMMARY_EXPONENTS);
}

static void lower_precision(format *grid, long precision)
{
  if (precision < grid->precision && precision < SUMMARY_EXPONENTS)
    grid->precision = (int32_t)(precision > 1 ? precision : 1);
}

/* An end that lies in the gap around zero moves across it. */
static void skip_gap(summary *x)
{
  interval *range = &x->range;
  bool closed = x->least.sign;
  if (range->low.sign <= 0 &&
      dyadic_compare_abs(&range->low, &x->least) < (!closed || range->low_open)) {
    range->low = x->least;
    range->low_open = !closed;
  } else if (range->low.sign > 0 && dyadic_compare(&range->low, &x->least) < 0) {
    range->low = x->least;
    range->low_open = false;
  }
}

static void settle_grid(summary *x)
{
  if (interval_is_zero(&x->range)) {
    x->grid = (format){1, SUMMARY_EXPONENTS};
    return;
  }
  if (interval_is_point(&x->range))
    raise_min_exponent(&x->grid, dyadic_lowest_bit(&x->range.low));
  /* A number of p bits that is at least 2^(e - 1) is a multiple of 2^(e - p). */
  if (x->least.sign && x->grid.precision != NO_PRECISION)
    raise_min_exponent(&x->grid, (long)x->least.exponent - x->grid.precision);
  /* A multiple of 2^k that is at most 2^(k + p) has p bits. */
  dyadic most = interval_magnitude(&x->range);
  if (!most.infinite && x->grid.min_exponent != NO_MIN_EXPONENT)
    lower_precision(&x->grid,
                    (long)most.exponent - dyadic_is_power_of_two(&most) - x->grid.min_exponent);
}

bool summary_settle(summary *x)
{
  bool gridded = !format_equal(x->grid, FORMAT_REALS);
  if (gridded)
    x->range = interval_restrict(&x->range, x->grid);
  x->nonzero = x->nonzero || x->least.sign || !interval_has_zero(&x->range);
  if (x->nonzero) {
    interval outside = {x->least, dyadic_infinity(1), !x->least.sign, false};
    if (gridded)
      outside = interval_restrict(&outside, x->grid);
    x->least = outside.low;
    skip_gap(x);
    if (x->range.low.sign < 0) {
      x->range = interval_neg(&x->range);
      skip_gap(x);
      x->range = interval_neg(&x->range);
    }
    dyadic nearest = interval_mignitude(&x->range);
    x->least = dyadic_max(&x->least, &nearest);
  }
  if (interval_is_empty(&x->range))
    return false;
  settle_grid(x);
  return true;
}

summary summary_meet(const summary *a, const summary *b)
{
  summary result = {interval_intersect(&a->range, &b->range), dyadic_max(&a->least, &b->least),
                    a->nonzero || b->nonzero, a->grid};
  raise_min_exponent(&result.grid, b->grid.min_exponent);
  lower_precision(&result.grid, b->grid.precision);
  return result;
}

static int32_t smaller(int32_t a, int32_t b)
{
  return a < b ? a : b;
}

summary summary_hull(const summary *a, const summary *b)
{
  format grid = {a->grid.precision > b->grid.precision ? a->grid.precision : b->grid.precision,
                 smaller(a->grid.min_exponent, b->grid.min_exponent)};
  return (summary){interval_hull(&a->range, &b->range), dyadic_min(&a->least, &b->least),
                   a->nonzero && b->nonzero, grid};
}

interval summary_magnitudes(const summary *x)
{
  interval outside = {x->least, dyadic_infinity(1), x->nonzero && !x->least.sign, false};
  interval magnitudes = interval_abs(&x->range);
  return interval_intersect(&magnitudes, &outside);
}

summary summary_of_magnitudes(const interval *magnitudes)
{
  summary result = summary_of_range((interval){dyadic_neg(&magnitudes->high), magnitudes->high,
                                               magnitudes->high_open, magnitudes->high_open});
  result.least = magnitudes->low.sign > 0 ? magnitudes->low : (dyadic){0};
  result.nonzero = !interval_has_zero(magnitudes);
  return result;
}

bool summary_fits(const summary *x, format grid)
{
  return x->grid.precision <= grid.precision && x->grid.min_exponent >= grid.min_exponent;
}

bool summary_is_positive(const summary *x)
{
  return x->nonzero && x->range.low.sign >= 0;
}

bool summary_is_normal(const summary *x, format grid)
{
  if (grid.precision == NO_PRECISION)
    return false;
  return grid.min_exponent == NO_MIN_EXPONENT ||
         (x->least.sign && x->least.exponent >= (long)grid.min_exponent + grid.precision);
}

summary summary_neg(const summary *x)
{
  return (summary){interval_neg(&x->range), x->least, x->nonzero, x->grid};
}

summary summary_abs(const summary *x)
{
  return (summary){summary_magnitudes(x), x->least, x->nonzero, x->grid};
}

/* |a + b| >= |a| - |b|, which says more than the range only if a has both signs. */
static void keep_gap(summary *sum, const summary *a, const summary *b)
{
  if (!a->least.sign || a->range.low.sign == a->range.high.sign)
    return;
  dyadic most = interval_magnitude(&b->range), gap = dyadic_sub(&a->least, &most, MPFR_RNDD);
  sum->least = dyadic_max(&sum->least, &gap);
}

summary summary_add(const summary *a, const summary *b)
{
  if (interval_is_zero(&a->range) || interval_is_zero(&b->range))
    return interval_is_zero(&a->range) ? *b : *a;
  summary result = summary_of_range(interval_add(&a->range, &b->range));
  result.grid.min_exponent = smaller(a->grid.min_exponent, b->grid.min_exponent);
  keep_gap(&result, a, b);
  keep_gap(&result, b, a);
  return result;
}

summary summary_sub(const summary *a, const summary *b)
{
  summary negated = summary_neg(b);
  return summary_add(a, &negated);
}

static summary product(const summary *a, const summary *b, interval range)
{
  summary result = summary_of_range(range);
  if (interval_has_zero(&range))
    result.least = dyadic_mul(&a->least, &b->least, MPFR_RNDD);
  result.nonzero = a->nonzero && b->nonzero;
  if (a->grid.min_exponent != NO_MIN_EXPONENT && b->grid.min_exponent != NO_MIN_EXPONENT)
    raise_min_exponent(&result.grid, (long)a->grid.min_exponent + b->grid.min_exponent);
  /* A factor of one bit is a power of two, and adds none. */
  lower_precision(&result.grid, (long)a->grid.precision + b->grid.precision -
                                    (a->grid.precision == 1 || b->grid.precision == 1));
  return result;
}

summary summary_mul(const summary *a, const summary *b)
{
  return product(a, b, interval_mul(&a->range, &b->range));
}

summary summary_square(const summary *x)
{
  interval magnitudes = summary_magnitudes(x);
  return product(x, x, interval_square(&magnitudes));
}

summary summary_div(const summary *a, const summary *b)
{
  if (!b->nonzero)
    return summary_unknown();
  summary result = summary_of_range(interval_div(&a->range, &b->range));
  if (interval_has_zero(&result.range)) {
    interval numerator = summary_magnitudes(a), denominator = summary_magnitudes(b);
    interval quotient = interval_div(&numerator, &denominator);
    summary either_sign = summary_of_magnitudes(&quotient);
    result = summary_meet(&result, &either_sign);
  }
  result.nonzero = a->nonzero;
  if (b->grid.precision == 1) {
    dyadic most = interval_magnitude(&b->range);
    result.grid.precision = a->grid.precision;
    if (!most.infinite && a->grid.min_exponent != NO_MIN_EXPONENT)
      raise_min_exponent(&result.grid, (long)a->grid.min_exponent - (most.exponent - 1));
  }
  return result;
}

summary summary_sqrt(const summary *x)
{
  return summary_of_range(interval_sqrt(&x->range));
}
