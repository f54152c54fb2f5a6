/* Enclosures of the real functions, from their monotonic pieces. */
#include "number/interval.h"

/* An enclosure of one value from one evaluation, with 64 bits unless it is asked for in full. */
static interval value_at(real_function function, const dyadic *x, bool in_full)
{
  mp_limb_t limbs[DYADIC_LIMBS];
  mpfr_t result, view;
  mpfr_custom_init_set(result, MPFR_ZERO_KIND, 0, in_full ? DYADIC_BITS : 64, limbs);
  int inexact = function_evaluate(result, function, dyadic_view(view, x), MPFR_RNDD);
  dyadic low = dyadic_from_mpfr(result, MPFR_RNDD);
  if (inexact)
    mpfr_nextabove(result);
  return interval_between(low, dyadic_from_mpfr(result, MPFR_RNDU));
}

static bool is_narrow(const interval *x)
{
  dyadic width = interval_width(x), most = interval_magnitude(x);
  return !width.sign || (!width.infinite && width.exponent < most.exponent - 24);
}

static interval between_ends(real_function function, const interval *x)
{
  bool in_full = is_narrow(x);
  interval low = value_at(function, &x->low, in_full);
  if (interval_is_point(x))
    return low;
  interval high = value_at(function, &x->high, in_full);
  return interval_hull(&low, &high);
}

/* Whether x may hold (quarter + period * k) * pi / 2 for an integer k. */
static bool holds_angle(const interval *x, long quarter, long log2_period)
{
  interval pi = interval_pi(), turns = interval_div(x, &pi);
  turns = interval_scale(&turns, 1);
  turns = interval_add_long(&turns, -quarter);
  turns = interval_restrict(&turns, (format){NO_PRECISION, (int32_t)log2_period});
  return !interval_is_empty(&turns);
}

static bool is_reducible(const interval *x)
{
  dyadic most = interval_magnitude(x);
  return !most.infinite && most.exponent <= ANGLE_BITS_LIMIT;
}

static interval wave(real_function function, const interval *x)
{
  interval unit = interval_symmetric(dyadic_from_long(1));
  if (!is_reducible(x))
    return unit;
  interval result = between_ends(function, x);
  long peak = function == FUNCTION_SIN;
  if (!interval_is_point(x) && holds_angle(x, peak, 2))
    result.high = unit.high;
  if (!interval_is_point(x) && holds_angle(x, peak + 2, 2))
    result.low = unit.low;
  return result;
}

static bool lies_above(const interval *x, long limit)
{
  interval shifted = interval_add_long(x, -limit);
  return shifted.low.sign >= 0 && !interval_has_zero(&shifted);
}

interval interval_function(real_function function, const interval *x)
{
  interval unit = interval_symmetric(dyadic_from_long(1)), magnitudes = interval_abs(x);
  bool defined = true;
  switch (function) {
  case FUNCTION_SIN:
  case FUNCTION_COS: return wave(function, x);
  case FUNCTION_COSH: return between_ends(function, &magnitudes);
  case FUNCTION_TAN:
    defined = is_reducible(x) && (interval_is_point(x) || !holds_angle(x, 1, 1));
    break;
  case FUNCTION_LOG:
  case FUNCTION_LOG2:
  case FUNCTION_LOG10: defined = lies_above(x, 0); break;
  case FUNCTION_LOG1P: defined = lies_above(x, -1); break;
  case FUNCTION_ASIN:
  case FUNCTION_ACOS: defined = interval_contains(&unit, x); break;
  default: break;
  }
  return defined ? between_ends(function, x) : interval_whole();
}
