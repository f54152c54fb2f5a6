/* What exp and exp_rn share. */
#ifndef DEMO_EXP_COMMON_H
#define DEMO_EXP_COMMON_H

#include "bits.h"
#include "demo.h"
#include "tables/exp.h"

/* The last arguments whose result is not zero, not subnormal, and not infinite. */
#define LOWEST -0x1.74910d52d3051p9
#define LOWEST_NORMAL -0x1.6232bdd7abcd2p9
#define HIGHEST 0x1.62e42fefa39efp9

/* x is very nearly k log(2) / 64 + high + low. The two parts may overlap. */
typedef struct {
  int32_t k;
  double high, low;
} reduction;

/* Cody and Waite: step_high is short, so its product and the subtraction are exact. */
static inline reduction reduce(double x)
{
  double shifted = x * steps_per_unit + SHIFTER;
  double k = shifted - SHIFTER;
  return (reduction){(int32_t)double_bits(shifted), x - k * step_high, -k * step_low};
}

/* exp(r) - 1 - r, for |r| <= log(2) / 128. */
static inline double exp_tail(double r)
{
  return r * r * (c2 + r * (c3 + r * (c4 + r * (c5 + r * c6))));
}

#endif
