/* slow.h is not included: its contract is trusted, and would be a goal here. */
#include <float.h>
#include <mpfr.h>

double slow_exp(double x)
{
  MPFR_DECL_INIT(y, DBL_MANT_DIG);
  mpfr_set_d(y, x, MPFR_RNDN);
  /* With the exponent range of a double, a subnormal result is rounded only once. */
  mpfr_exp_t saved = mpfr_get_emin();
  mpfr_set_emin(DBL_MIN_EXP - DBL_MANT_DIG + 1);
  mpfr_subnormalize(y, mpfr_exp(y, y, MPFR_RNDN), MPFR_RNDN);
  mpfr_set_emin(saved);
  return mpfr_get_d(y, MPFR_RNDN);
}

float slow_sinf(float x)
{
  MPFR_DECL_INIT(y, FLT_MANT_DIG);
  mpfr_set_flt(y, x, MPFR_RNDN);
  mpfr_sin(y, y, MPFR_RNDN);
  return mpfr_get_flt(y, MPFR_RNDN);
}
