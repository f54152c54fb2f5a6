#include "number/function.h"

/* Some functions came with MPFR 4.2. Before it they have no value at any point, and are known by
   their definitions alone. */
static int no_value(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t mode)
{
  (void)x, (void)mode;
  mpfr_set_nan(result);
  return 0;
}

#if MPFR_VERSION < MPFR_VERSION_NUM(4, 2, 0)
#define RECENT(function) no_value
#else
#define RECENT(function) function
#endif

static int log_gamma(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t mode)
{
  int sign;
  return mpfr_lgamma(result, &sign, x, mode);
}

// clang-format off
#define ABOVE(low) {DOMAIN_ABOVE, low, true}
#define UNIT {DOMAIN_CENTRED, -1, false}
// clang-format on

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
static const struct {
  const char *name;
  int (*evaluate)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  int parity;
  function_domain domain;
} functions[FUNCTION_COUNT] = {
    [FUNCTION_EXP] = {"exp", mpfr_exp},
    [FUNCTION_EXP2] = {"exp2", mpfr_exp2},
    [FUNCTION_EXP10] = {"exp10", mpfr_exp10},
    [FUNCTION_EXPM1] = {"expm1", mpfr_expm1},
    [FUNCTION_LOG] = {"log", mpfr_log, 0, ABOVE(0)},
    [FUNCTION_LOG2] = {"log2", mpfr_log2, 0, ABOVE(0)},
    [FUNCTION_LOG10] = {"log10", mpfr_log10, 0, ABOVE(0)},
    [FUNCTION_LOG1P] = {"log1p", mpfr_log1p, 0, ABOVE(-1)},
    [FUNCTION_SIN] = {"sin", mpfr_sin, -1},
    [FUNCTION_COS] = {"cos", mpfr_cos, 1},
    [FUNCTION_TAN] = {"tan", mpfr_tan},
    [FUNCTION_ASIN] = {"asin", mpfr_asin, 0, UNIT},
    [FUNCTION_ACOS] = {"acos", mpfr_acos, 0, UNIT},
    [FUNCTION_ATAN] = {"atan", mpfr_atan, -1},
    [FUNCTION_SINH] = {"sinh", mpfr_sinh, -1},
    [FUNCTION_COSH] = {"cosh", mpfr_cosh, 1},
    [FUNCTION_TANH] = {"tanh", mpfr_tanh, -1},
    [FUNCTION_ERF] = {"erf", mpfr_erf, -1},
    [FUNCTION_CBRT] = {"cbrt", mpfr_cbrt, -1},
    [FUNCTION_ERFC] = {"erfc", mpfr_erfc},
    [FUNCTION_LGAMMA] = {"lgamma", log_gamma},
    [FUNCTION_TGAMMA] = {"tgamma", mpfr_gamma},
    [FUNCTION_ASINH] = {"asinh", mpfr_asinh, -1},
    [FUNCTION_ACOSH] = {"acosh", mpfr_acosh, 0, {DOMAIN_ABOVE, 1, false}},
    [FUNCTION_ATANH] = {"atanh", mpfr_atanh, 0, {DOMAIN_CENTRED, -1, true}},
    [FUNCTION_RSQRT] = {"rsqrt", mpfr_rec_sqrt, 0, ABOVE(0)},
    [FUNCTION_SINPI] = {"sinpi", RECENT(mpfr_sinpi)},
    [FUNCTION_COSPI] = {"cospi", RECENT(mpfr_cospi)},
    [FUNCTION_TANPI] = {"tanpi", RECENT(mpfr_tanpi)},
    [FUNCTION_ASINPI] = {"asinpi", RECENT(mpfr_asinpi), 0, UNIT},
    [FUNCTION_ACOSPI] = {"acospi", RECENT(mpfr_acospi), 0, UNIT},
    [FUNCTION_ATANPI] = {"atanpi", RECENT(mpfr_atanpi)},
    [FUNCTION_EXP2M1] = {"exp2m1", RECENT(mpfr_exp2m1)},
    [FUNCTION_EXP10M1] = {"exp10m1", RECENT(mpfr_exp10m1)},
    [FUNCTION_LOG2P1] = {"log2p1", RECENT(mpfr_log2p1), 0, ABOVE(-1)},
    [FUNCTION_LOG10P1] = {"log10p1", RECENT(mpfr_log10p1), 0, ABOVE(-1)},
};

const char *function_name(real_function function)
{
  return functions[function].name;
}

int function_parity(real_function function)
{
  return functions[function].parity;
}

function_domain function_domain_of(real_function function)
{
  return functions[function].domain;
}

int function_evaluate(mpfr_ptr result, real_function function, mpfr_srcptr argument,
                      mpfr_rnd_t mode)
{
  return functions[function].evaluate(result, argument, mode);
}

static bool covers(function_domain domain, mpfr_srcptr low, mpfr_srcptr high)
{
  return domain.kind == DOMAIN_ALL ||
         (mpfr_cmp_si(low, domain.low) >= domain.is_open &&
          (domain.kind == DOMAIN_ABOVE || mpfr_cmp_si(high, -domain.low) <= -domain.is_open));
}

/* floor(2^scale * x) modulo 4, if that floor is the same at both ends. Otherwise -1. */
static int common_cell(mpfr_srcptr low, mpfr_srcptr high, int scale)
{
  mpfr_srcptr ends[] = {low, high};
  mpfr_t cells[2];
  for (int i = 0; i < 2; i++) {
    mpfr_init2(cells[i], mpfr_get_prec(ends[i]) + 2);
    mpfr_mul_2si(cells[i], ends[i], scale, MPFR_RNDN);
    mpfr_floor(cells[i], cells[i]);
  }
  bool is_common = mpfr_number_p(cells[0]) && mpfr_equal_p(cells[0], cells[1]) &&
                   mpfr_fits_slong_p(cells[0], MPFR_RNDN);
  int cell = is_common ? (int)(mpfr_get_si(cells[0], MPFR_RNDN) & 3) : -1;
  mpfr_clears(cells[0], cells[1], NULL);
  return cell;
}

int gamma_sign(mpfr_srcptr low, mpfr_srcptr high)
{
  if (mpfr_sgn(low) > 0)
    return 1;
  int cell = mpfr_integer_p(low) ? -1 : common_cell(low, high, 0);
  return cell < 0 ? 0 : cell % 2 ? -1 : 1;
}

static int digamma_sign(mpfr_srcptr x)
{
  MPFR_DECL_INIT(slope, 2);
  if (mpfr_cmp_ui(x, 2) >= 0)
    return 1;
  mpfr_digamma(slope, x, MPFR_RNDA);
  return mpfr_sgn(slope);
}

/* Between two poles log |gamma| is convex, so its slope has one sign if it has that at both ends.
 */
static int gamma_direction(real_function function, mpfr_srcptr low, mpfr_srcptr high)
{
  int sign = gamma_sign(low, high), slope = sign ? digamma_sign(low) : 0;
  if (!slope || slope != digamma_sign(high))
    return 0;
  return function == FUNCTION_TGAMMA ? sign * slope : slope;
}

static int half_turn_direction(real_function function, mpfr_srcptr low, mpfr_srcptr high)
{
  int quarter = common_cell(low, high, 1);
  if (quarter < 0)
    return 0;
  if (function == FUNCTION_SINPI)
    return quarter == 0 || quarter == 3 ? 1 : -1;
  if (function == FUNCTION_COSPI)
    return quarter < 2 ? -1 : 1;
  // An odd quarter starts at a pole.
  MPFR_DECL_INIT(at_low, 2);
  function_evaluate(at_low, function, low, MPFR_RNDN);
  return mpfr_number_p(at_low) != 0;
}

int function_direction(real_function function, mpfr_srcptr low, mpfr_srcptr high)
{
  if (!covers(functions[function].domain, low, high) || functions[function].evaluate == no_value)
    return 0;
  switch (function) {
  case FUNCTION_SIN:
  case FUNCTION_COS:
  case FUNCTION_TAN: return 0;
  case FUNCTION_COSH: return mpfr_sgn(low) >= 0 ? 1 : -(mpfr_sgn(high) <= 0);
  case FUNCTION_ACOS:
  case FUNCTION_ACOSPI:
  case FUNCTION_ERFC:
  case FUNCTION_RSQRT: return -1;
  case FUNCTION_LGAMMA:
  case FUNCTION_TGAMMA: return gamma_direction(function, low, high);
  case FUNCTION_SINPI:
  case FUNCTION_COSPI:
  case FUNCTION_TANPI: return half_turn_direction(function, low, high);
  default: return 1;
  }
}
