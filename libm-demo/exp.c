/* exp(x) = 2^(k / 64) * exp(r), where k is the integer nearest to 64 x / log(2). */
#include "bits.h"
#include "demo.h"
#include "exp_common.h"
#include "special.h"

#pragma gappa ensures not x in [LOWEST, LOWEST_NORMAL] -> result implements exp(x) within 0.55 ulp
#pragma gappa ensures x in [LOWEST, LOWEST_NORMAL] -> result implements exp(x) within 1 ulp
double demo_exp(double x)
{
  if (!(__builtin_isgreaterequal(x, LOWEST) && x <= HIGHEST))
    return exp_special(x);

  reduction reduced = reduce(x);
  double r = reduced.high + reduced.low;
  double p = r + exp_tail(r);
  double_double power = powers_of_two[reduced.k & 63];
  double y = power.high + (power.low + power.high * p);

  int exponent = reduced.k >> 6;
  /* A subnormal result is rounded twice, and stays within one ulp. */
  if (x < LOWEST_NORMAL)
    return scale(y, exponent + 64) * 0x1p-64;
  return scale(y, exponent);
}
