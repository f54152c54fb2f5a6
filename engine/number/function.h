/* The real functions of one argument. */
#ifndef GAPPA_NUMBER_FUNCTION_H
#define GAPPA_NUMBER_FUNCTION_H

#include <mpfr.h>
#include <stdbool.h>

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
  FUNCTION_ERFC,
  FUNCTION_LGAMMA, /* log |gamma|. */
  FUNCTION_TGAMMA,
  /* From here on each is defined by those above: see term/definition.h. */
  FUNCTION_ASINH,
  FUNCTION_ACOSH,
  FUNCTION_ATANH,
  FUNCTION_RSQRT,
  FUNCTION_SINPI,
  FUNCTION_COSPI,
  FUNCTION_TANPI,
  FUNCTION_ASINPI,
  FUNCTION_ACOSPI,
  FUNCTION_ATANPI,
  FUNCTION_EXP2M1,
  FUNCTION_EXP10M1,
  FUNCTION_LOG2P1,
  FUNCTION_LOG10P1,
  FUNCTION_COUNT,
} real_function;

/* Without the poles of the tangents and of the gamma function: the numbers from `low` upward, or
   those from `low` to `-low`. */
typedef struct {
  enum { DOMAIN_ALL, DOMAIN_ABOVE, DOMAIN_CENTRED } kind;
  int low;
  bool is_open;
} function_domain;

static inline bool function_is_defined(real_function function)
{
  return function >= FUNCTION_ASINH;
}

const char *function_name(real_function function);
function_domain function_domain_of(real_function function);
/* 1 or -1 if f(-x) is f(x) or -f(x) for every real x. 0 if not, or if that follows from its
   definition. */
int function_parity(real_function function);
/* 1 if the function has a value on all of [low, high] and rises there, -1 if it falls, and 0 if
   neither is known, as for sin, cos and tan. */
int function_direction(real_function function, mpfr_srcptr low, mpfr_srcptr high);
/* The sign of the gamma function on [low, high], or 0 if a pole may lie there. */
int gamma_sign(mpfr_srcptr low, mpfr_srcptr high);
/* The correctly rounded value, with MPFR's ternary result. A NaN outside the domain. */
int function_evaluate(mpfr_ptr result, real_function function, mpfr_srcptr argument,
                      mpfr_rnd_t mode);

#endif
