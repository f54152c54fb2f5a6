/* The run-time evaluator's real functions contain MPFR's values, and are as tight as documented. */
#include <math.h>

#include "check.h"
#include "runtime/ball.h"

enum { POINTS = 40, REFERENCE_BITS = 400 };

static double random_argument(int round)
{
  static const double edges[] = {0, 1, -1, 7, -7.5, 0x1p-1074, 0x1.921fb54442d18p0, 71, 1e15};
  if (round < (int)(sizeof edges / sizeof *edges))
    return edges[round];
  return ldexp(2 * random_fraction() - 1,
               (int)(random_bool() ? random_between(-2, 4) : random_between(-300, 10)));
}

/* log2 of the width that is allowed. */
static long tolerance(real_function function, double x, mpfr_srcptr value)
{
  long size = mpfr_zero_p(value) ? 0 : mpfr_get_exp(value);
  if (function == FUNCTION_ERF || function == FUNCTION_ERFC)
    return (function == FUNCTION_ERF ? size : 0) - 70;
  // A reduction by pi leaves an absolute error.
  bool is_reduced =
      function == FUNCTION_SIN || function == FUNCTION_COS || function == FUNCTION_TAN;
  return is_reduced && fabs(x) > 1 ? (size > 0 ? 2 * size : 0) - 120 : size - 120;
}

static void check_point(real_function function, double x)
{
  arena memory = {0};
  ball_pool pool = {.memory = &memory};
  mpq_t argument, low, high;
  mpfr_t value;
  mpq_inits(argument, low, high, NULL);
  mpfr_init2(value, REFERENCE_BITS);
  mpq_set_d(argument, x);
  mpfr_set_d(value, x, MPFR_RNDN);
  function_evaluate(value, function, value, MPFR_RNDN);
  const ball *result = ball_function(&pool, function, ball_rational(&pool, argument));
  const char *name = function_name(function);
  bool is_known = result && ball_enclose(low, high, &memory, result);
  if (!mpfr_number_p(value) || !result) {
    CHECK_THAT(!is_known, "%s(%a) has a value", name, x);
  } else if (!is_known) {
    CHECK_THAT(fabs(x) > 1e5, "%s(%a) is unknown", name, x);
  } else {
    CHECK_THAT(mpfr_cmp_q(value, low) >= 0 && mpfr_cmp_q(value, high) <= 0, "%s(%a) is outside",
               name, x);
    mpq_sub(high, high, low);
    CHECK_THAT(!mpq_sgn(high) || rational_exponent(high) < tolerance(function, x, value),
               "%s(%a) is 2^%ld wide", name, x, mpq_sgn(high) ? rational_exponent(high) : 0);
  }
  mpq_clears(argument, low, high, NULL);
  mpfr_clear(value);
  arena_clear(&memory);
}

static void functions_are_enclosed_tightly(void)
{
  for (real_function function = 0; function < FUNCTION_COUNT; function++)
    for (int round = 0; round < POINTS; round++)
      check_point(function, random_argument(round));
}

CHECK_MAIN(TEST(functions_are_enclosed_tightly))
