#include "number/summary_bits.h"

/* 2^floor(x), or zero or an infinity where it is out of reach; each is right for one end only. */
static dyadic power_at(const dyadic *x, mpfr_rnd_t mode)
{
  const double limit = SUMMARY_EXPONENTS / 4.0;
  dyadic whole = dyadic_round(x, FORMAT_INTEGERS, ROUND_DN);
  double exponent = dyadic_to_double(&whole, mode);
  if (exponent > limit)
    return mode == MPFR_RNDU ? dyadic_infinity(1) : dyadic_power_of_two((long)limit);
  if (exponent < -limit)
    return mode == MPFR_RNDD ? (dyadic){0} : dyadic_power_of_two(-(long)limit);
  return dyadic_power_of_two((long)exponent);
}

summary summary_pow2(const summary *x)
{
  summary result = summary_of_range(
      interval_between(power_at(&x->range.low, MPFR_RNDD), power_at(&x->range.high, MPFR_RNDU)));
  result.nonzero = true;
  result.grid.precision = 1;
  return result;
}

summary summary_exponent(const summary *x)
{
  summary result = summary_unknown();
  if (!x->nonzero)
    return result;
  interval magnitudes = summary_magnitudes(x);
  result.grid = FORMAT_INTEGERS;
  if (magnitudes.low.sign)
    result.range.low = dyadic_from_long(magnitudes.low.exponent - 1L);
  if (!magnitudes.high.infinite)
    result.range.high =
        dyadic_from_long(magnitudes.high.exponent - 1L -
                         (magnitudes.high_open && dyadic_is_power_of_two(&magnitudes.high)));
  return result;
}

summary summary_with_exponent(const summary *e)
{
  interval next = interval_add_long(&e->range, 1);
  interval magnitudes = {power_at(&e->range.low, MPFR_RNDD), power_at(&next.high, MPFR_RNDU), false,
                         true};
  return summary_of_magnitudes(&magnitudes);
}

summary summary_ulp(const summary *x, format grid)
{
  if (format_equal(grid, FORMAT_REALS))
    return summary_unknown();
  dyadic most = interval_magnitude(&x->range);
  bool vanishes = grid.min_exponent == NO_MIN_EXPONENT;
  if (vanishes && !most.sign)
    return *x;
  /* An open end at a power of two belongs to the binade below. */
  if (vanishes && !most.infinite && dyadic_is_power_of_two(&most) &&
      summary_magnitudes(x).high_open)
    most = dyadic_scale(&most, -1, MPFR_RNDU);
  long lowest = dyadic_unit(&x->least, grid);
  bool unbounded = most.infinite && grid.precision != NO_PRECISION;
  summary result = summary_of_range(
      interval_between(lowest == NO_MIN_EXPONENT ? (dyadic){0} : dyadic_power_of_two(lowest),
                       unbounded ? most : dyadic_power_of_two(dyadic_unit(&most, grid))));
  result.nonzero = !vanishes || x->nonzero;
  result.grid.precision = 1;
  return result;
}

static dyadic encode_at(const dyadic *x, format grid, mpfr_rnd_t mode)
{
  if (x->infinite)
    return *x;
  long unit = dyadic_unit(x, grid);
  dyadic significand = dyadic_scale(x, -unit, mode);
  dyadic binades = dyadic_from_long(unit - grid.min_exponent);
  binades = dyadic_scale(&binades, grid.precision - 1L, mode);
  return dyadic_add(&significand, &binades, mode);
}

summary summary_encode(const summary *x, format grid)
{
  if (!format_is_encodable(grid))
    return summary_unknown();
  dyadic most = interval_magnitude(&x->range);
  summary result = summary_of_range(
      interval_between(encode_at(&x->least, grid, MPFR_RNDD), encode_at(&most, grid, MPFR_RNDU)));
  if (summary_fits(x, grid))
    result.grid = FORMAT_INTEGERS;
  return result;
}

/* The inverse of encode_at, which is increasing and continuous. */
static dyadic decode_at(const dyadic *rank, format grid, mpfr_rnd_t mode)
{
  if (rank->sign <= 0 || rank->infinite)
    return rank->sign <= 0 ? (dyadic){0} : *rank;
  dyadic field = dyadic_scale(rank, 1L - grid.precision, mode);
  double whole = dyadic_to_double(&field, MPFR_RNDD);
  if (whole > SUMMARY_EXPONENTS / 4.0)
    return mode == MPFR_RNDU ? dyadic_infinity(1) : (dyadic){0};
  long binades = whole >= 1 ? (long)whole - 1 : 0;
  dyadic skipped = dyadic_from_long(binades);
  skipped = dyadic_scale(&skipped, grid.precision - 1L, mode);
  dyadic significand = dyadic_sub(rank, &skipped, mode);
  return dyadic_scale(&significand, binades + grid.min_exponent, mode);
}

interval interval_decode(const interval *ranks, format grid)
{
  return interval_between(decode_at(&ranks->low, grid, MPFR_RNDD),
                          decode_at(&ranks->high, grid, MPFR_RNDU));
}

summary summary_decode(const summary *rank, format grid)
{
  if (!format_is_encodable(grid) || !summary_is_integer(rank) || rank->range.low.sign < 0)
    return summary_unknown();
  summary result = summary_of_range(interval_decode(&rank->range, grid));
  result.grid = grid;
  /* Low bits that are clear in the rank are clear in the significand. */
  int32_t clear = rank->grid.min_exponent;
  result.grid.precision = clear < grid.precision ? grid.precision - clear : 1;
  return result;
}

/* [-2^k, 2^k), or [0, 2^k) for operands that are not negative: the bits that either may use. */
static summary same_width(const summary *a, const summary *b)
{
  interval both = interval_hull(&a->range, &b->range);
  dyadic most = interval_magnitude(&both);
  dyadic limit = most.infinite ? most : dyadic_power_of_two(most.sign ? most.exponent : 0);
  summary result = summary_of_range(interval_symmetric(limit));
  result.range.high_open = true;
  if (both.low.sign >= 0)
    result.range.low = (dyadic){0};
  return result;
}

summary summary_bit_and(const summary *a, const summary *b)
{
  if (!summary_is_integer(a) || !summary_is_integer(b))
    return summary_unknown();
  summary result = same_width(a, b);
  const summary *operands[] = {a, b};
  for (int i = 0; i < 2; i++) {
    interval below = interval_between((dyadic){0}, operands[i]->range.high);
    if (operands[i]->range.low.sign >= 0)
      result.range = interval_intersect(&result.range, &below);
    if (operands[i]->grid.min_exponent > result.grid.min_exponent)
      result.grid.min_exponent = operands[i]->grid.min_exponent;
  }
  return result;
}

summary summary_bit_or(const summary *a, const summary *b, bool inclusive)
{
  if (!summary_is_integer(a) || !summary_is_integer(b))
    return summary_unknown();
  summary result = same_width(a, b), sum = summary_add(a, b);
  result.grid.min_exponent = sum.grid.min_exponent;
  if (a->range.low.sign >= 0 && b->range.low.sign >= 0) {
    interval reach = interval_between(
        inclusive ? dyadic_max(&a->range.low, &b->range.low) : (dyadic){0}, sum.range.high);
    result.range = interval_intersect(&result.range, &reach);
  }
  return result;
}
