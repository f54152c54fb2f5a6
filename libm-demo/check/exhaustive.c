/* Runs each binary32 function on every argument of its claim. The reference is the system's
   binary64 function, whose error is some 2^-29 ulp here; MPFR measures the worst case again. */
#include "../bits.h"
#include "../demo.h"
#include "subject.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

static double ulps(float result, double reference)
{
  uint64_t binade = double_bits(reference) & 0x7ff0000000000000;
  double power = double_from_bits(binade) < FLT_MIN ? FLT_MIN : double_from_bits(binade);
  return fabs(result - reference) / (power * FLT_EPSILON);
}

static bool holds(const char *name, float (*tested)(float), double (*reference)(double))
{
  const subject *function = subject_named(name);
  double worst = 0;
  float worst_argument = 1;
  unsigned long long count = 0;
  for (uint64_t bits = 0; bits <= UINT32_MAX; bits++) {
    float x = float_from_bits((uint32_t)bits);
    if (!(x >= function->lowest && x <= function->highest))
      continue;
    count++;
    double error = ulps(tested(x), reference(x));
    if (!(error <= worst)) {
      worst = isnan(error) ? INFINITY : error;
      worst_argument = x;
    }
  }
  double confirmed = function->error(worst_argument);
  bool ok = worst <= function->claim && fabs(confirmed - worst) < 1e-6;
  printf("%s: %s on %llu arguments: at worst %.6f ulp, for %a\n", ok ? "PASS" : "FAIL", name, count,
         confirmed, worst_argument);
  return fflush(stdout) == 0 && ok;
}

int main(void)
{
  bool ok = holds("expf", demo_expf, exp);
  ok &= holds("logf", demo_logf, log);
  ok &= holds("sinf", demo_sinf, sin);
  return !ok;
}
