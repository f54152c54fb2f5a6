/* The method of exp.c in double-double, good to about 66 bits. Ziv's test tells whether that
   decides the rounding. It fails for about one argument in a thousand, which goes to MPFR. */
#include "bits.h"
#include "demo.h"
#include "exact.h"
#include "exp_common.h"
#include "slow.h"
#include "special.h"

/* The first claim is a lemma for the second. */
#pragma gappa ensures x in [LOWEST_NORMAL, HIGHEST] -> result = float<ieee_64, ne>(exp(x))
#pragma gappa ensures result implements exp(x)
double demo_exp_rn(double x)
{
  if (!(__builtin_isgreaterequal(x, LOWEST) && x <= HIGHEST))
    return exp_special(x);
  if (x < LOWEST_NORMAL)
    return slow_exp(x);
  if (__builtin_fabs(x) < 0x1p-55)
    return 1 + x;

  reduction reduced = reduce(x);
  double_double r = two_sum(reduced.high, reduced.low);
  double tail = r.low + exp_tail(r.high);

  double_double power = powers_of_two[reduced.k & 63];
  double_double linear = two_product(power.high, r.high);
  double_double head = fast_two_sum(power.high, linear.high);
  double small = head.low + linear.low + (power.low + power.low * r.high);
  double_double y = fast_two_sum(head.high, small + power.high * tail);

  if (y.high != y.high + y.low * 0x1.004p0)
    return slow_exp(x);
  return scale(y.high, reduced.k >> 6);
}
