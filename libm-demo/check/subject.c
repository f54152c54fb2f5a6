#include "subject.h"
#include "../bits.h"
#include "../demo.h"

#include <float.h>
#include <math.h>
#include <mpfr.h>

enum { PRECISION = 192 };

typedef int reference(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/* The error of `result` in ulps of a format with this precision and least normal exponent. */
static double ulps(double result, reference *function, double x, int precision, int least)
{
  if (!isfinite(result))
    return INFINITY;
  MPFR_DECL_INIT(y, PRECISION);
  mpfr_set_d(y, x, MPFR_RNDN);
  function(y, y, MPFR_RNDN);
  long exponent = mpfr_zero_p(y) || mpfr_get_exp(y) < least ? least : mpfr_get_exp(y);
  mpfr_sub_d(y, y, result, MPFR_RNDN);
  mpfr_mul_2si(y, y, precision - exponent, MPFR_RNDN);
  return fabs(mpfr_get_d(y, MPFR_RNDA));
}

static double expf_error(double x)
{
  return ulps(demo_expf((float)x), mpfr_exp, x, FLT_MANT_DIG, FLT_MIN_EXP);
}

static double logf_error(double x)
{
  return ulps(demo_logf((float)x), mpfr_log, x, FLT_MANT_DIG, FLT_MIN_EXP);
}

static double sinf_error(double x)
{
  return ulps(demo_sinf((float)x), mpfr_sin, x, FLT_MANT_DIG, FLT_MIN_EXP);
}

static double exp_error(double x)
{
  return ulps(demo_exp(x), mpfr_exp, x, DBL_MANT_DIG, DBL_MIN_EXP);
}

static double log_error(double x)
{
  return ulps(demo_log(x), mpfr_log, x, DBL_MANT_DIG, DBL_MIN_EXP);
}

static double exp_rn_error(double x)
{
  return ulps(demo_exp_rn(x), mpfr_exp, x, DBL_MANT_DIG, DBL_MIN_EXP);
}

/* The low half of the argument comes from the last bits of the high one. */
static double sine_kernel_error(double yh)
{
  double yl = yh * 0x1p-53 * ((double)(double_bits(yh) % 1999) - 999) / 1000;
  double_double result = demo_sine_kernel(yh, yl);
  if (!isfinite(result.high + result.low))
    return INFINITY;
  MPFR_DECL_INIT(exact, PRECISION);
  MPFR_DECL_INIT(error, PRECISION);
  mpfr_set_d(exact, yh, MPFR_RNDN);
  mpfr_add_d(exact, exact, yl, MPFR_RNDN);
  mpfr_sin(exact, exact, MPFR_RNDN);
  mpfr_sub_d(error, exact, result.high, MPFR_RNDN);
  mpfr_sub_d(error, error, result.low, MPFR_RNDN);
  mpfr_div(error, error, exact, MPFR_RNDN);
  return fabs(mpfr_get_d(error, MPFR_RNDA));
}

#define LN2 0x1.62e42fefa39efp-1
#define HALF_PI 0x1.921fb54442d18p0

const subject subjects[] = {
    {"sine_kernel", false, 0x1.1p-200, 6.2899e-3, 0x1p-8, 0x1p-67, "relative", sine_kernel_error},
    {"expf", true, -0x1.9fe368p6, 0x1.62e42ep6, LN2 / 64, 0.51, "ulp", expf_error},
    {"logf", true, FLT_TRUE_MIN, FLT_MAX, 0x1p-7, 0.51, "ulp", logf_error},
    {"sinf", true, -0x1p15, 0x1p15, HALF_PI, 0.51, "ulp", sinf_error},
    {"exp", false, -0x1.6232bdd7abcd2p9, 0x1.62e42fefa39efp9, LN2 / 128, 0.55, "ulp", exp_error},
    {"log", false, DBL_TRUE_MIN, DBL_MAX, 0x1p-9, 0.55, "ulp", log_error},
    {"exp_rn", false, -0x1.6232bdd7abcd2p9, 0x1.62e42fefa39efp9, LN2 / 128, 0.5, "ulp",
     exp_rn_error},
};
const size_t subject_count = sizeof subjects / sizeof *subjects;

const subject *subject_named(const char *name)
{
  for (size_t i = 0; i < subject_count; i++)
    if (strcmp(subjects[i].name, name) == 0)
      return &subjects[i];
  return NULL;
}
