#include "term/definition.h"

static const term *log_of(term_pool *pool, long base)
{
  return term_function(pool, FUNCTION_LOG, term_integer(pool, base));
}

/* log(x + sqrt(x^2 + 1)), or with TERM_SUB the same of x^2 - 1. */
static const term *area_function(term_pool *pool, const term *x, term_kind kind)
{
  const term *under = term_binary(pool, kind, term_mul(pool, x, x), term_integer(pool, 1));
  return term_function(pool, FUNCTION_LOG, term_add(pool, x, term_unary(pool, TERM_SQRT, under)));
}

static const term *area_tangent(term_pool *pool, const term *x)
{
  const term *twice = term_sub(pool, term_function(pool, FUNCTION_LOG1P, x),
                               term_function(pool, FUNCTION_LOG1P, term_neg(pool, x)));
  return term_div(pool, twice, term_integer(pool, 2));
}

static const term *of_product(term_pool *pool, real_function function, const term *factor,
                              const term *x)
{
  return term_function(pool, function, term_mul(pool, factor, x));
}

static const term *in_units(term_pool *pool, real_function function, const term *unit,
                            const term *x)
{
  return term_div(pool, term_function(pool, function, x), unit);
}

const term *term_definition(term_pool *pool, real_function function, const term *x)
{
  switch (function) {
  case FUNCTION_ASINH: return area_function(pool, x, TERM_ADD);
  case FUNCTION_ACOSH: return area_function(pool, x, TERM_SUB);
  case FUNCTION_ATANH: return area_tangent(pool, x);
  case FUNCTION_RSQRT: return term_div(pool, term_integer(pool, 1), term_unary(pool, TERM_SQRT, x));
  case FUNCTION_SINPI: return of_product(pool, FUNCTION_SIN, term_pi(pool), x);
  case FUNCTION_COSPI: return of_product(pool, FUNCTION_COS, term_pi(pool), x);
  case FUNCTION_TANPI: return of_product(pool, FUNCTION_TAN, term_pi(pool), x);
  case FUNCTION_ASINPI: return in_units(pool, FUNCTION_ASIN, term_pi(pool), x);
  case FUNCTION_ACOSPI: return in_units(pool, FUNCTION_ACOS, term_pi(pool), x);
  case FUNCTION_ATANPI: return in_units(pool, FUNCTION_ATAN, term_pi(pool), x);
  case FUNCTION_EXP2M1: return of_product(pool, FUNCTION_EXPM1, log_of(pool, 2), x);
  case FUNCTION_EXP10M1: return of_product(pool, FUNCTION_EXPM1, log_of(pool, 10), x);
  case FUNCTION_LOG2P1: return in_units(pool, FUNCTION_LOG1P, log_of(pool, 2), x);
  case FUNCTION_LOG10P1: return in_units(pool, FUNCTION_LOG1P, log_of(pool, 10), x);
  default: return NULL;
  }
}

static const prop *is_no_integer(term_pool *pool, const term *x)
{
  return prop_not(pool, prop_eq(pool, term_floor(pool, x), x));
}

const prop *prop_in_domain(term_pool *pool, real_function function, const term *x)
{
  if (function == FUNCTION_TAN)
    return prop_nonzero(pool, term_function(pool, FUNCTION_COS, x));
  if (function == FUNCTION_TANPI)
    return is_no_integer(pool, term_add(pool, x, term_dyadic(pool, 1, -1)));
  if (function == FUNCTION_LGAMMA || function == FUNCTION_TGAMMA)
    return prop_or(pool, prop_lt(pool, term_integer(pool, 0), x), is_no_integer(pool, x));
  function_domain domain = function_domain_of(function);
  if (domain.kind == DOMAIN_ALL)
    return prop_constant(pool, true);
  const term *low = term_integer(pool, domain.low), *high = term_integer(pool, -domain.low);
  if (domain.kind == DOMAIN_CENTRED && !domain.is_open)
    return prop_bound(pool, x, low, high);
  const prop *above = (domain.is_open ? prop_lt : prop_le)(pool, low, x);
  return domain.kind == DOMAIN_CENTRED ? prop_and(pool, above, prop_lt(pool, x, high)) : above;
}

const term *term_hypot(term_pool *pool, const term *x, const term *y)
{
  return term_unary(pool, TERM_SQRT, term_add(pool, term_mul(pool, x, x), term_mul(pool, y, y)));
}

const term *term_fmod(term_pool *pool, const term *x, const term *y)
{
  rounding truncation = {.direction = ROUND_ZR, .grid = FORMAT_INTEGERS};
  return term_sub(pool, x, term_mul(pool, term_round(pool, truncation, term_div(pool, x, y)), y));
}

/* The angle in units of which `half_turn` make pi. The quotient must have a value even where it is
   not used, or a pragma would ask that x is not zero. */
static const term *angle(term_pool *pool, const term *y, const term *x, real_function arctangent,
                         const term *half_turn)
{
  const term *zero = term_integer(pool, 0);
  const prop *is_right = prop_lt(pool, zero, x), *is_left = prop_lt(pool, x, zero);
  const term *divisor =
      term_select(pool, is_right, x, term_select(pool, is_left, x, term_integer(pool, 1)));
  const term *principal = term_function(pool, arctangent, term_div(pool, y, divisor));
  const term *turn =
      term_select(pool, prop_lt(pool, y, zero), term_neg(pool, half_turn), half_turn);
  const term *upright =
      term_select(pool, prop_eq(pool, y, zero), zero, term_div(pool, turn, term_integer(pool, 2)));
  return term_select(pool, is_right, principal,
                     term_select(pool, is_left, term_add(pool, principal, turn), upright));
}

const term *term_atan2(term_pool *pool, const term *y, const term *x)
{
  return angle(pool, y, x, FUNCTION_ATAN, term_pi(pool));
}

const term *term_atan2pi(term_pool *pool, const term *y, const term *x)
{
  return angle(pool, y, x, FUNCTION_ATANPI, term_integer(pool, 1));
}
