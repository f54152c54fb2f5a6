/* The real functions of one argument. */
#ifndef GAPPA_NUMBER_FUNCTION_H
#define GAPPA_NUMBER_FUNCTION_H

#include <mpfr.h>

typedef enum {
  FUNCTION_EXP,
  FUNCTION_EXP2,
  FUNCTION_EXP10,
  FUNCTION_EXPM1,
  FUNCTION_LOG,
  FUNCTION_LOG2,
  FUNCTION_LOG10,
  FUNCTION_LOG1P,
  FUNCTION_SIN,
  FUNCTION_COS,
  FUNCTION_TAN,
  FUNCTION_ASIN,
  FUNCTION_ACOS,
  FUNCTION_ATAN,
  FUNCTION_SINH,
  FUNCTION_COSH,
  FUNCTION_TANH,
  FUNCTION_ERF,
  FUNCTION_CBRT,
  FUNCTION_COUNT,
} real_function;

const char *function_name(real_function function);
/* The correctly rounded value, with MPFR's ternary result. A NaN outside the domain. */
int function_evaluate(mpfr_ptr result, real_function function, mpfr_srcptr argument,
                      mpfr_rnd_t mode);

#endif
