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

/* Around a minimum of log |gamma|, which is convex: it lies above its tangent at the lower end. */
static interval dip_of_log_gamma(const interval *x)
{
  mpfr_t view;
  MPFR_DECL_INIT(slope, 64);
  mpfr_digamma(slope, dyadic_view(view, &x->low), MPFR_RNDD);
  interval start = value_at(FUNCTION_LGAMMA, &x->low, is_narrow(x));
  interval steps = interval_between((dyadic){0}, interval_width(x));
  interval rate = interval_point(dyadic_from_mpfr(slope, MPFR_RNDD));
  interval drop = interval_mul(&steps, &rate), tangent = interval_add(&start, &drop);
  interval ends = between_ends(FUNCTION_LGAMMA, x);
  return interval_hull(&ends, &tangent);
}

static interval dip_of_gamma(real_function function, const interval *x, int sign)
{
  if (!sign || !interval_is_bounded(x))
    return interval_whole();
  interval logarithm = dip_of_log_gamma(x);
  if (function == FUNCTION_LGAMMA)
    return logarithm;
  interval magnitude = between_ends(FUNCTION_EXP, &logarithm);
  return sign > 0 ? magnitude : interval_neg(&magnitude);
}

/* An end that is left out need not be in the domain. */
static bool is_logarithm_of_open_range(real_function function, const interval *x)
{
  interval shifted = interval_add_long(x, -function_domain_of(function).low);
  return function >= FUNCTION_LOG && function <= FUNCTION_LOG1P && shifted.low.sign >= 0 &&
         !interval_has_zero(&shifted);
}

interval interval_function(real_function function, const interval *x)
{
  mpfr_t low_view, high_view;
  mpfr_srcptr low = dyadic_view(low_view, &x->low), high = dyadic_view(high_view, &x->high);
  interval magnitudes = interval_abs(x);
  if (function == FUNCTION_SIN || function == FUNCTION_COS)
    return wave(function, x);
  if (function == FUNCTION_COSH)
    return between_ends(function, &magnitudes);
  if (function == FUNCTION_TAN)
    return is_reducible(x) && (interval_is_point(x) || !holds_angle(x, 1, 1))
               ? between_ends(function, x)
               : interval_whole();
  if (is_logarithm_of_open_range(function, x) || function_direction(function, low, high))
    return between_ends(function, x);
  if (function == FUNCTION_LGAMMA || function == FUNCTION_TGAMMA)
    return dip_of_gamma(function, x, gamma_sign(low, high));
  bool is_wave = function == FUNCTION_SINPI || function == FUNCTION_COSPI;
  return is_wave ? interval_symmetric(dyadic_from_long(1)) : interval_whole();
}
