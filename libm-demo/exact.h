/* Error-free transforms. They need no specification: their conditions are proved at each use. */
#ifndef DEMO_EXACT_H
#define DEMO_EXACT_H

#include "demo.h"

/* Exact if a is zero or at least as large as b. */
static inline double_double fast_two_sum(double a, double b)
{
  double sum = a + b;
  return (double_double){sum, b - (sum - a)};
}

static inline double_double two_sum(double a, double b)
{
  double sum = a + b;
  double b_part = sum - a;
  return (double_double){sum, (a - (sum - b_part)) + (b - b_part)};
}

/* Veltkamp: two halves of 26 bits. */
static inline double_double split(double a)
{
  double spread = a * 0x1.0000002p27;
  double high = spread + (a - spread);
  return (double_double){high, a - high};
}

static inline double_double two_product(double a, double b)
{
  double product = a * b;
#ifdef __FP_FAST_FMA
  return (double_double){product, __builtin_fma(a, b, -product)};
#else
  double_double x = split(a), y = split(b);
  double error = x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low;
  return (double_double){product, error};
#endif
}

#endif
