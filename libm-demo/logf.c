/* log(x) = exponent * log(2) - log(inverse) + log(1 + r), where x = z * 2^exponent with z near 1,
   and the table gives an inverse that makes r = z * inverse - 1 small. */
#include "bits.h"
#include "demo.h"
#include "special.h"
#include "tables/logf.h"

#pragma gappa ensures result implements log(x) within 0.51 ulp
float demo_logf(float x)
{
  uint32_t bits = float_bits(x);
  int exponent = 0;
  if (bits - 0x00800000 >= 0x7f000000) {
    if (bits == 0 || bits >= 0x7f800000)
      return (float)log_special(x);
    bits = float_bits(x * 0x1p23f);
    exponent = -23;
  }

  uint32_t offset = bits - LOWEST_Z_BITS;
  uint32_t index = (offset >> 18) & 31;
  exponent += (int32_t)offset >> 23;
  double z = float_from_bits(bits - (offset & 0xff800000));

  double r = z * table[index].inverse - 1;
  double p = r + r * r * (c2 + r * (c3 + r * (c4 + r * c5)));
  return (float)(exponent * ln2 + table[index].log + p);
}
