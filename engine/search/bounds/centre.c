/* Where to expand a range, and where to cut it. */
#include <math.h>
#include <stdlib.h>

#include "search/analysis/forms.h"

enum { ANGLE_BITS = 160 };

bool is_moderate(const interval *range)
{
  const int32_t limit = 1 << 17;
  return abs(range->low.exponent) < limit && abs(range->high.exponent) < limit;
}

dyadic simplest_middle(const interval *range)
{
  dyadic width = interval_width(range), quarter = dyadic_scale(&width, -2, MPFR_RNDD);
  interval middle = interval_between(dyadic_add(&range->low, &quarter, MPFR_RNDD),
                                     dyadic_sub(&range->high, &quarter, MPFR_RNDU));
  if (!width.sign || interval_has_zero(&middle))
    return width.sign ? (dyadic){0} : range->low;
  dyadic best = middle.low;
  for (int32_t unit = width.exponent - 3;; unit++) {
    dyadic coarser = dyadic_round(&middle.low, (format){NO_PRECISION, unit}, ROUND_UP);
    if (dyadic_compare(&coarser, &middle.high) > 0)
      return best;
    best = coarser;
  }
}

bool is_wide(const interval *range)
{
  dyadic least = interval_mignitude(range), most = interval_magnitude(range);
  least = dyadic_scale(&least, 1, MPFR_RNDU);
  return dyadic_compare(&most, &least) > 0;
}

/* A multiple of pi / 2 other than zero, where a wave has a zero or a pole, if the range is near it.
 */
static dyadic quarter_turn_near(const interval *range)
{
  double low = dyadic_to_double(&range->low, MPFR_RNDN),
         high = dyadic_to_double(&range->high, MPFR_RNDN);
  double turns = round((low + high) / M_PI);
  if (!(fabs(turns) >= 1 && fabs(turns) < 1e9 &&
        fmax(high - turns * M_PI_2, turns * M_PI_2 - low) < 0.25))
    return (dyadic){0};
  interval pi = interval_pi(), count = interval_from_long((long)turns);
  interval twice = interval_mul(&pi, &count), angle = interval_scale(&twice, -1);
  interval point =
      interval_point(dyadic_round(&angle.low, (format){ANGLE_BITS, NO_MIN_EXPONENT}, ROUND_NE));
  interval offsets = interval_sub(range, &point);
  return is_wide(&offsets) ? point.low : (dyadic){0};
}

dyadic anchor_of(const prover *p, const interval *range)
{
  dyadic angle = p->has_waves ? quarter_turn_near(range) : (dyadic){0};
  if (angle.sign)
    return angle;
  if (!p->has_logarithms || range->low.sign <= 0 || range->high.infinite || !is_moderate(range))
    return (dyadic){0};
  interval power =
      interval_point(dyadic_round(&range->high, (format){1, NO_MIN_EXPONENT}, ROUND_NZ));
  interval offsets = interval_sub(range, &power);
  dyadic reach = interval_magnitude(&offsets);
  return is_wide(&offsets) && reach.exponent <= power.low.exponent - 2 ? power.low : (dyadic){0};
}
