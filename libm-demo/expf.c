/* exp(x) = 2^(k / 32) * 2^(r / 32), where k is the integer nearest to 32 x / log(2). */
#include "bits.h"
#include "demo.h"
#include "special.h"
#include "tables/expf.h"

/* Between these the result rounds neither to zero nor to infinity. */
#define LOWEST -0x1.9fe368p6f
#define HIGHEST 0x1.62e42ep6f

#pragma gappa ensures result implements exp(x) within 0.51 ulp
float demo_expf(float x)
{
  if (!(__builtin_isgreaterequal(x, LOWEST) && x <= HIGHEST))
    return (float)exp_special(x);

  double steps = x * steps_per_unit;
  double shifted = steps + SHIFTER;
  int32_t k = (int32_t)double_bits(shifted);
  double r = steps - (shifted - SHIFTER);
  double p = 1 + r * (c1 + r * (c2 + r * c3));
  return (float)(scale(powers_of_two[k & 31], k >> 5) * p);
}
