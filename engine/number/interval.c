#include "number/interval.h"

interval interval_between(dyadic low, dyadic high)
{
  return (interval){.low = low, .high = high};
}

interval interval_whole(void)
{
  return interval_between(dyadic_infinity(-1), dyadic_infinity(1));
}

interval interval_point(dyadic value)
{
  return interval_between(value, value);
}

interval interval_from_long(long value)
{
  return interval_point(dyadic_from_long(value));
}

interval interval_from_rational(mpq_srcptr value)
{
  return interval_between(dyadic_from_rational(value, MPFR_RNDD),
                          dyadic_from_rational(value, MPFR_RNDU));
}

interval interval_symmetric(dyadic radius)
{
  dyadic high = dyadic_abs(&radius);
  return interval_between(dyadic_neg(&high), high);
}

interval interval_pi(void)
{
  MPFR_DECL_INIT(low, DYADIC_BITS);
  MPFR_DECL_INIT(high, DYADIC_BITS);
  mpfr_const_pi(low, MPFR_RNDD);
  mpfr_const_pi(high, MPFR_RNDU);
  return interval_between(dyadic_from_mpfr(low, MPFR_RNDD), dyadic_from_mpfr(high, MPFR_RNDU));
}

bool interval_is_empty(const interval *x)
{
  int order = dyadic_compare(&x->low, &x->high);
  return order > 0 || (order == 0 && (x->low_open || x->high_open));
}

bool interval_is_point(const interval *x)
{
  return !x->low.infinite && !dyadic_compare(&x->low, &x->high);
}

bool interval_is_zero(const interval *x)
{
  return !x->low.sign && !x->high.sign;
}

bool interval_is_bounded(const interval *x)
{
  return !x->low.infinite && !x->high.infinite;
}

bool interval_has_zero(const interval *x)
{
  return (x->low.sign < 0 || (!x->low.sign && !x->low_open)) &&
         (x->high.sign > 0 || (!x->high.sign && !x->high_open));
}

/* Positive if a's end excludes more than b's. */
static int tighter_low(const interval *a, const interval *b)
{
  int order = dyadic_compare(&a->low, &b->low);
  return order || a->low.infinite ? order : a->low_open - b->low_open;
}

static int tighter_high(const interval *a, const interval *b)
{
  int order = dyadic_compare(&b->high, &a->high);
  return order || a->high.infinite ? order : a->high_open - b->high_open;
}

bool interval_contains(const interval *outer, const interval *inner)
{
  return tighter_low(inner, outer) >= 0 && tighter_high(inner, outer) >= 0;
}

bool interval_contains_rational(const interval *x, mpq_srcptr value)
{
  int low = dyadic_compare_rational(&x->low, value),
      high = dyadic_compare_rational(&x->high, value);
  return (low < 0 || (!low && !x->low_open)) && (high > 0 || (!high && !x->high_open));
}

dyadic interval_magnitude(const interval *x)
{
  return dyadic_abs(dyadic_compare_abs(&x->low, &x->high) > 0 ? &x->low : &x->high);
}

dyadic interval_mignitude(const interval *x)
{
  return x->low.sign > 0 ? x->low : x->high.sign < 0 ? dyadic_neg(&x->high) : (dyadic){0};
}

dyadic interval_width(const interval *x)
{
  return dyadic_sub(&x->high, &x->low, MPFR_RNDU);
}

static interval from_ends(const interval *low, const interval *high)
{
  return (interval){low->low, high->high, low->low_open, high->high_open};
}

interval interval_intersect(const interval *a, const interval *b)
{
  return from_ends(tighter_low(a, b) >= 0 ? a : b, tighter_high(a, b) >= 0 ? a : b);
}

interval interval_hull(const interval *a, const interval *b)
{
  return from_ends(tighter_low(a, b) <= 0 ? a : b, tighter_high(a, b) <= 0 ? a : b);
}

/* Moves an end inward, on the side of `sign`, to the first member of the format. */
static void restrict_end(dyadic *end, bool *open, format grid, int sign)
{
  if (end->infinite)
    return;
  direction way = sign > 0 ? ROUND_UP : ROUND_DN;
  long unit = dyadic_unit(end, grid);
  if (end->sign && dyadic_lowest_bit(end) < unit) {
    *end = dyadic_round(end, grid, way);
    *open = false;
    return;
  }
  /* The spacing may halve below the end, so a step of half a unit skips no member. */
  if (!*open || unit == NO_MIN_EXPONENT || (end->sign && end->exponent - unit >= DYADIC_BITS - 2))
    return;
  dyadic step = dyadic_power_of_two(unit - 1);
  step.sign = (int8_t)sign;
  dyadic moved = dyadic_add(end, &step, sign > 0 ? MPFR_RNDD : MPFR_RNDU);
  *end = dyadic_round(&moved, grid, way);
  *open = false;
}

interval interval_restrict(const interval *x, format grid)
{
  interval result = *x;
  restrict_end(&result.low, &result.low_open, grid, 1);
  restrict_end(&result.high, &result.high_open, grid, -1);
  return result;
}

interval interval_neg(const interval *x)
{
  return (interval){dyadic_neg(&x->high), dyadic_neg(&x->low), x->high_open, x->low_open};
}

interval interval_abs(const interval *x)
{
  if (x->low.sign >= 0)
    return *x;
  interval negated = interval_neg(x);
  if (x->high.sign <= 0)
    return negated;
  interval result = interval_hull(x, &negated);
  result.low = (dyadic){0};
  result.low_open = false;
  return result;
}

interval interval_scale(const interval *x, long exponent)
{
  return (interval){dyadic_scale(&x->low, exponent, MPFR_RNDD),
                    dyadic_scale(&x->high, exponent, MPFR_RNDU), x->low_open, x->high_open};
}

interval interval_add(const interval *a, const interval *b)
{
  return (interval){dyadic_add(&a->low, &b->low, MPFR_RNDD),
                    dyadic_add(&a->high, &b->high, MPFR_RNDU), a->low_open || b->low_open,
                    a->high_open || b->high_open};
}

interval interval_sub(const interval *a, const interval *b)
{
  return (interval){dyadic_sub(&a->low, &b->high, MPFR_RNDD),
                    dyadic_sub(&a->high, &b->low, MPFR_RNDU), a->low_open || b->high_open,
                    a->high_open || b->low_open};
}

interval interval_add_long(const interval *x, long value)
{
  interval addend = interval_from_long(value);
  return interval_add(x, &addend);
}

/* A product or a quotient by a single number keeps open ends open. */
static interval by_point(dyadic (*operation)(const dyadic *, const dyadic *, mpfr_rnd_t),
                         const interval *x, const dyadic *point)
{
  if (point->sign < 0)
    return (interval){operation(&x->high, point, MPFR_RNDD), operation(&x->low, point, MPFR_RNDU),
                      x->high_open, x->low_open};
  return (interval){operation(&x->low, point, MPFR_RNDD), operation(&x->high, point, MPFR_RNDU),
                    x->low_open, x->high_open};
}

interval interval_mul(const interval *a, const interval *b)
{
  if (interval_is_zero(a) || interval_is_zero(b))
    return interval_from_long(0);
  if (interval_is_point(a))
    return by_point(dyadic_mul, b, &a->low);
  if (interval_is_point(b))
    return by_point(dyadic_mul, a, &b->low);
  if (a->low.sign < 0 && a->high.sign > 0) {
    if (b->low.sign >= 0 || b->high.sign <= 0)
      return interval_mul(b, a);
    dyadic lows[] = {dyadic_mul(&a->low, &b->high, MPFR_RNDD),
                     dyadic_mul(&a->high, &b->low, MPFR_RNDD)};
    dyadic highs[] = {dyadic_mul(&a->low, &b->low, MPFR_RNDU),
                      dyadic_mul(&a->high, &b->high, MPFR_RNDU)};
    return interval_between(dyadic_min(lows, lows + 1), dyadic_max(highs, highs + 1));
  }
  if (a->low.sign >= 0)
    return interval_between(dyadic_mul(b->low.sign < 0 ? &a->high : &a->low, &b->low, MPFR_RNDD),
                            dyadic_mul(b->high.sign < 0 ? &a->low : &a->high, &b->high, MPFR_RNDU));
  return interval_between(dyadic_mul(b->high.sign > 0 ? &a->low : &a->high, &b->high, MPFR_RNDD),
                          dyadic_mul(b->low.sign > 0 ? &a->high : &a->low, &b->low, MPFR_RNDU));
}

interval interval_square(const interval *x)
{
  dyadic least = interval_mignitude(x), most = interval_magnitude(x);
  return interval_between(dyadic_mul(&least, &least, MPFR_RNDD),
                          dyadic_mul(&most, &most, MPFR_RNDU));
}

static dyadic compose_ends(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  dyadic sum = dyadic_add(a, b, mode), product = dyadic_mul(a, b, mode);
  return dyadic_add(&sum, &product, mode);
}

interval interval_compose(const interval *a, const interval *b)
{
  dyadic minus_one = dyadic_from_long(-1);
  /* a + b + a * b grows with both while they are at least -1. */
  if (dyadic_compare(&a->low, &minus_one) >= 0 && dyadic_compare(&b->low, &minus_one) >= 0)
    return interval_between(compose_ends(&a->low, &b->low, MPFR_RNDD),
                            compose_ends(&a->high, &b->high, MPFR_RNDU));
  interval sum = interval_add(a, b), product = interval_mul(a, b);
  return interval_add(&sum, &product);
}

/* Zero stands for a tiny positive denominator here. */
static dyadic divide_ends(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  return !a->sign ? *a : dyadic_div(a, b, mode);
}

interval interval_div(const interval *a, const interval *b)
{
  if (interval_has_zero(b) || interval_is_zero(b))
    return interval_whole();
  if (interval_is_point(b))
    return by_point(dyadic_div, a, &b->low);
  if (b->low.sign < 0) {
    interval numerator = interval_neg(a), denominator = interval_neg(b);
    return interval_div(&numerator, &denominator);
  }
  return interval_between(divide_ends(&a->low, a->low.sign < 0 ? &b->low : &b->high, MPFR_RNDD),
                          divide_ends(&a->high, a->high.sign < 0 ? &b->high : &b->low, MPFR_RNDU));
}

interval interval_sqrt(const interval *x)
{
  if (x->low.sign < 0)
    return interval_whole();
  return (interval){dyadic_sqrt(&x->low, MPFR_RNDD), dyadic_sqrt(&x->high, MPFR_RNDU), x->low_open,
                    x->high_open};
}
