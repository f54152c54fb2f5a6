#include "number/function.h"

static const struct {
  const char *name;
  int (*evaluate)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
} functions[FUNCTION_COUNT] = {
    [FUNCTION_EXP] = {"exp", mpfr_exp},       [FUNCTION_EXP2] = {"exp2", mpfr_exp2},
    [FUNCTION_EXP10] = {"exp10", mpfr_exp10}, [FUNCTION_EXPM1] = {"expm1", mpfr_expm1},
    [FUNCTION_LOG] = {"log", mpfr_log},       [FUNCTION_LOG2] = {"log2", mpfr_log2},
    [FUNCTION_LOG10] = {"log10", mpfr_log10}, [FUNCTION_LOG1P] = {"log1p", mpfr_log1p},
    [FUNCTION_SIN] = {"sin", mpfr_sin},       [FUNCTION_COS] = {"cos", mpfr_cos},
    [FUNCTION_TAN] = {"tan", mpfr_tan},       [FUNCTION_ASIN] = {"asin", mpfr_asin},
    [FUNCTION_ACOS] = {"acos", mpfr_acos},    [FUNCTION_ATAN] = {"atan", mpfr_atan},
    [FUNCTION_SINH] = {"sinh", mpfr_sinh},    [FUNCTION_COSH] = {"cosh", mpfr_cosh},
    [FUNCTION_TANH] = {"tanh", mpfr_tanh},    [FUNCTION_ERF] = {"erf", mpfr_erf},
    [FUNCTION_CBRT] = {"cbrt", mpfr_cbrt},
};

const char *function_name(real_function function)
{
  return functions[function].name;
}

int function_evaluate(mpfr_ptr result, real_function function, mpfr_srcptr argument,
                      mpfr_rnd_t mode)
{
  return functions[function].evaluate(result, argument, mode);
}
