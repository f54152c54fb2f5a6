/* The method of logf.c, arranged so that r and the leading sum have no rounding error. */
#include "bits.h"
#include "demo.h"
#include "exact.h"
#include "special.h"
#include "tables/log.h"

/* z * inverse - 1, exactly: an inverse has 8 bits, and the first 8 of the product cancel. */
static inline double reduce(double z, double inverse)
{
#ifdef __FP_FAST_FMA
  return __builtin_fma(z, inverse, -1);
#else
  double high = (z + 0x1p20) - 0x1p20;
  return (high * inverse - 1) + (z - high) * inverse;
#endif
}

#pragma gappa ensures result implements log(x) within 0.55 ulp
double demo_log(double x)
{
  uint64_t bits = double_bits(x);
  int exponent = 0;
  if (bits - 0x0010000000000000 >= 0x7fe0000000000000) {
    if (bits == 0 || bits >= 0x7ff0000000000000)
      return log_special(x);
    bits = double_bits(x * 0x1p52);
    exponent = -52;
  }

  uint64_t offset = bits - LOWEST_Z_BITS;
  uint64_t index = (offset >> 45) & 127;
  exponent += (int)((int64_t)offset >> 52);
  double z = double_from_bits(bits - (offset & 0xfff0000000000000));

  double r = reduce(z, table[index].inverse);
  double p = r * r * (c2 + r * (c3 + r * (c4 + r * (c5 + r * (c6 + r * (c7 + r * c8))))));
  double_double head = fast_two_sum(exponent * ln2_high + table[index].log_high, r);
  double low = exponent * ln2_low + table[index].log_low;
  return head.high + (head.low + low + p);
}
