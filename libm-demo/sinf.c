/* sin(x) is the sine or the cosine of r = x - k pi / 2, up to its sign, by the quadrant k mod 4. */
#include "bits.h"
#include "demo.h"
#include "slow.h"
#include "special.h"
#include "tables/sinf.h"

#pragma gappa ensures not |x| > 1b15 -> result implements sin(x) within 0.51 ulp
float demo_sinf(float x)
{
  uint32_t magnitude = float_bits(x) & 0x7fffffff;
  if (magnitude < float_bits(0x1p-12f))
    return x;
  if (magnitude > float_bits(0x1p15f))
    return magnitude < 0x7f800000 ? slow_sinf(x) : (float)sin_special(x);

  double shifted = x * two_over_pi + SHIFTER;
  uint32_t quadrant = (uint32_t)double_bits(shifted);
  double k = shifted - SHIFTER;
  double r = (x - k * half_pi_high) - k * half_pi_low;

  double r2 = r * r;
  double y = quadrant & 1 ? 1 + r2 * (c2 + r2 * (c4 + r2 * (c6 + r2 * c8)))
                          : r + r * r2 * (s3 + r2 * (s5 + r2 * (s7 + r2 * s9)));
  return (float)(quadrant & 2 ? -y : y);
}
