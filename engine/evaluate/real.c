#include "evaluate/real.h"

#include <stdlib.h>

enum {
  RATIONAL_BITS_LIMIT = 1 << 18,
  /* Reducing a larger argument of a periodic function takes too long. */
  ARGUMENT_EXPONENT_LIMIT = 1 << 15,
};

typedef int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static void init_end(mpfr_ptr end, arena *memory, mpfr_prec_t precision)
{
  void *limbs = arena_reserve(memory, mpfr_custom_get_size(precision));
  mpfr_custom_init_set(end, MPFR_ZERO_KIND, 0, precision, limbs);
}

void real_init(real *x, arena *memory, mpfr_prec_t precision, bool keep_rationals)
{
  *x = (real){.state = REAL_UNKNOWN};
  init_end(x->low, memory, precision);
  init_end(x->high, memory, precision);
  if (keep_rationals) {
    x->rational = arena_reserve(memory, sizeof(mpq_t));
    mpq_init(x->rational);
  }
}

void real_clear(real *x)
{
  if (x->rational)
    mpq_clear(x->rational);
}

/* Sets the state from the two ends. */
static void close_range(real *x)
{
  if (!mpfr_number_p(x->low) || !mpfr_number_p(x->high))
    x->state = REAL_UNKNOWN;
  else
    x->state = mpfr_equal_p(x->low, x->high) ? REAL_POINT : REAL_RANGE;
}

/* Sets the rest from a low end that was rounded down, with MPFR's ternary result. */
static void close_rounded(real *x, int inexact)
{
  if (!inexact) {
    x->state = mpfr_number_p(x->low) ? REAL_POINT : REAL_UNKNOWN;
    return;
  }
  mpfr_set(x->high, x->low, MPFR_RNDN);
  mpfr_nextabove(x->high);
  close_range(x);
}

void real_set(real *result, const real *x)
{
  result->state = x->state;
  mpfr_set(result->low, x->low, MPFR_RNDD);
  mpfr_set(result->high, real_high(x), MPFR_RNDU);
  if (x->state == REAL_RATIONAL)
    mpq_set(result->rational, x->rational);
}

void real_set_long(real *result, long significand, long exponent)
{
  close_rounded(result, mpfr_set_si_2exp(result->low, significand, exponent, MPFR_RNDD));
}

void real_set_rational(real *result, mpq_srcptr value)
{
  mp_bitcnt_t twos = mpz_scan1(mpq_denref(value), 0);
  bool dyadic = twos + 1 == mpz_sizeinbase(mpq_denref(value), 2);
  close_rounded(result,
                dyadic ? mpfr_set_z_2exp(result->low, mpq_numref(value), -(long)twos, MPFR_RNDD)
                       : mpfr_set_q(result->low, value, MPFR_RNDD));
  if (result->state != REAL_RANGE || !result->rational)
    return;
  if ((mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value))) * GMP_NUMB_BITS <=
      RATIONAL_BITS_LIMIT) {
    mpq_set(result->rational, value);
    result->state = REAL_RATIONAL;
  }
}

void real_set_pi(real *result)
{
  close_rounded(result, mpfr_const_pi(result->low, MPFR_RNDD));
}

bool real_is_zero(const real *x)
{
  return x->state == REAL_POINT && mpfr_zero_p(x->low);
}

bool real_to_rational(mpq_ptr result, const real *x)
{
  if (x->state == REAL_RATIONAL) {
    mpq_set(result, x->rational);
    return true;
  }
  if (x->state != REAL_POINT ||
      (!mpfr_zero_p(x->low) && labs(mpfr_get_exp(x->low)) > RATIONAL_BITS_LIMIT))
    return false;
  mpfr_get_q(result, x->low);
  return true;
}

void real_neg(real *result, const real *x)
{
  result->state = x->state;
  mpfr_neg(result->low, real_high(x), MPFR_RNDD);
  mpfr_neg(result->high, x->low, MPFR_RNDU);
  if (x->state == REAL_RATIONAL)
    mpq_neg(result->rational, x->rational);
}

void real_abs(real *result, const real *x)
{
  if (mpfr_sgn(x->low) >= 0) {
    real_set(result, x);
  } else if (mpfr_sgn(real_high(x)) <= 0) {
    real_neg(result, x);
  } else {
    mpfr_abs(result->high, mpfr_cmpabs(x->low, x->high) > 0 ? x->low : x->high, MPFR_RNDU);
    mpfr_set_zero(result->low, 1);
    close_range(result);
  }
}

void real_sqrt(real *result, const real *x)
{
  if (x->state == REAL_POINT) {
    close_rounded(result, mpfr_sqrt(result->low, x->low, MPFR_RNDD));
  } else if (x->state == REAL_RATIONAL && mpz_perfect_square_p(mpq_numref(x->rational)) &&
             mpz_perfect_square_p(mpq_denref(x->rational))) {
    mpz_sqrt(mpq_numref(result->rational), mpq_numref(x->rational));
    mpz_sqrt(mpq_denref(result->rational), mpq_denref(x->rational));
    real_set_rational(result, result->rational);
  } else {
    mpfr_sqrt(result->low, x->low, MPFR_RNDD);
    mpfr_sqrt(result->high, x->high, MPFR_RNDU);
    close_range(result);
  }
}

/* For an operation that is monotone in each operand, whose extremes are therefore at corners. */
static void over_corners(real *result, operation apply, const real *a, const real *b)
{
  if (a->state == REAL_POINT && b->state == REAL_POINT) {
    close_rounded(result, apply(result->low, a->low, b->low, MPFR_RNDD));
    return;
  }
  MPFR_DECL_INIT(corner, REAL_PRECISION_LIMIT);
  mpfr_custom_init_set(corner, MPFR_ZERO_KIND, 0, mpfr_get_prec(result->low),
                       mpfr_custom_get_significand(corner));
  mpfr_set_inf(result->low, 1);
  mpfr_set_inf(result->high, -1);
  for (int i = 0; i <= (a->state != REAL_POINT); i++)
    for (int j = 0; j <= (b->state != REAL_POINT); j++) {
      int inexact = apply(corner, i ? a->high : a->low, j ? b->high : b->low, MPFR_RNDD);
      mpfr_min(result->low, result->low, corner, MPFR_RNDD);
      if (inexact)
        mpfr_nextabove(corner);
      mpfr_max(result->high, result->high, corner, MPFR_RNDU);
    }
  close_range(result);
}

static void rational_arithmetic(real *result, term_kind kind, const real *a, const real *b)
{
  mpq_t left, right;
  mpq_inits(left, right, NULL);
  if (real_to_rational(left, a) && real_to_rational(right, b)) {
    switch (kind) {
    case TERM_ADD: mpq_add(left, left, right); break;
    case TERM_SUB: mpq_sub(left, left, right); break;
    case TERM_MUL: mpq_mul(left, left, right); break;
    default: mpq_div(left, left, right); break;
    }
    real_set_rational(result, left);
  }
  mpq_clears(left, right, NULL);
}

static bool may_be_zero(const real *x)
{
  return mpfr_sgn(x->low) <= 0 && mpfr_sgn(real_high(x)) >= 0;
}

void real_arithmetic(real *result, term_kind kind, const real *a, const real *b)
{
  if ((kind == TERM_SUB && a == b) || (kind == TERM_DIV && (real_is_zero(a) || real_is_zero(b)))) {
    real_set_long(result, 0, 0);
    return;
  }
  if (kind == TERM_DIV && may_be_zero(b)) {
    result->state = REAL_UNKNOWN;
    return;
  }
  static const operation operations[] = {
      [TERM_ADD] = mpfr_add, [TERM_SUB] = mpfr_sub, [TERM_MUL] = mpfr_mul, [TERM_DIV] = mpfr_div};
  over_corners(result, operations[kind], a, b);
  if (result->state == REAL_RANGE && result->rational)
    rational_arithmetic(result, kind, a, b);
}

void real_pow(real *result, const real *base, const real *exponent)
{
  if (mpfr_sgn(base->low) > 0)
    over_corners(result, mpfr_pow, base, exponent);
  else
    result->state = REAL_UNKNOWN;
}

/* Sine and cosine move no faster than their argument, or than four times it in half turns. */
static void wave_of_range(real *result, real_function function, const real *x)
{
  MPFR_DECL_INIT(width, 32);
  mpfr_sub(width, x->high, x->low, MPFR_RNDU);
  mpfr_mul_ui(width, width, function_is_defined(function) ? 4 : 1, MPFR_RNDU);
  close_rounded(result, function_evaluate(result->low, function, x->low, MPFR_RNDD));
  mpfr_add(result->high, real_high(result), width, MPFR_RNDU);
  mpfr_sub(result->low, result->low, width, MPFR_RNDD);
  close_range(result);
}

static void monotone_of_range(real *result, real_function function, const real *x)
{
  int way = function == FUNCTION_TAN ? 1 : function_direction(function, x->low, x->high);
  bool falls = way < 0;
  if (!way) {
    result->state = REAL_UNKNOWN;
    return;
  }
  function_evaluate(result->low, function, falls ? x->high : x->low, MPFR_RNDD);
  function_evaluate(result->high, function, falls ? x->low : x->high, MPFR_RNDU);
  close_range(result);
  MPFR_DECL_INIT(width, 32);
  mpfr_sub(width, x->high, x->low, MPFR_RNDU);
  /* A short range that holds a pole of the tangent has its images in the wrong order. */
  bool pole = function == FUNCTION_TAN &&
              (mpfr_cmp_ui(width, 1) > 0 || mpfr_greater_p(result->low, result->high));
  if (pole)
    result->state = REAL_UNKNOWN;
}

void real_function_of(real *result, real_function function, const real *x)
{
  bool wave = function == FUNCTION_SIN || function == FUNCTION_COS;
  if ((wave || function == FUNCTION_TAN) && !mpfr_zero_p(x->low) &&
      mpfr_get_exp(x->low) > ARGUMENT_EXPONENT_LIMIT)
    result->state = REAL_UNKNOWN;
  else if (x->state == REAL_POINT)
    close_rounded(result, function_evaluate(result->low, function, x->low, MPFR_RNDD));
  else if (wave || function == FUNCTION_SINPI || function == FUNCTION_COSPI)
    wave_of_range(result, function, x);
  else
    monotone_of_range(result, function, x);
}

/* Exact, since rounding never lengthens a significand. */
static void round_end(mpfr_ptr result, mpfr_srcptr x, format grid, direction way)
{
  mpfr_set(result, x, MPFR_RNDN);
  if (mpfr_zero_p(x))
    return;
  long unit = (long)mpfr_get_exp(x) - grid.precision;
  unit = unit > grid.min_exponent ? unit : grid.min_exponent;
  long lowest_bit = (long)mpfr_get_exp(x) - (long)mpfr_min_prec(x);
  if (lowest_bit >= unit)
    return;
  bool negative = mpfr_sgn(x) < 0;
  mpfr_mul_2si(result, result, -unit, MPFR_RNDN);
  if (way == ROUND_NE) {
    mpfr_roundeven(result, result);
  } else {
    MPFR_DECL_INIT(fraction, 2);
    mpfr_frac(fraction, result, MPFR_RNDZ);
    int half = lowest_bit == unit - 1 ? 0 : mpfr_get_exp(fraction) == 0 ? 1 : -1;
    mpfr_trunc(result, result);
    bool odd = !mpfr_zero_p(result) && mpfr_get_exp(result) == mpfr_min_prec(result);
    if (direction_increments(way, negative, odd, half))
      mpfr_add_si(result, result, negative ? -1 : 1, MPFR_RNDN);
  }
  mpfr_mul_2si(result, result, unit, MPFR_RNDN);
}

void real_round(real *result, const real *x, format grid, direction way)
{
  round_end(result->low, x->low, grid, way);
  if (x->state == REAL_POINT) {
    close_rounded(result, 0);
    return;
  }
  round_end(result->high, x->high, grid, way);
  close_range(result);
  if (result->state == REAL_RANGE && x->state == REAL_RATIONAL) {
    rational_round(result->rational, x->rational, grid, way);
    real_set_rational(result, result->rational);
  }
}

void real_include(real *result, const real *x)
{
  if (result->state == REAL_UNKNOWN)
    return;
  mpfr_max(result->high, real_high(result), real_high(x), MPFR_RNDU);
  mpfr_min(result->low, result->low, x->low, MPFR_RNDD);
  close_range(result);
}

bool real_exponent(long *result, const real *x)
{
  if (may_be_zero(x))
    return false;
  if (x->state == REAL_RATIONAL) {
    *result = rational_exponent(x->rational);
    return true;
  }
  *result = mpfr_get_exp(x->low) - 1;
  return mpfr_get_exp(x->low) == mpfr_get_exp(real_high(x));
}

truth real_le(const real *a, const real *b)
{
  if (a == b)
    return TRUTH_TRUE;
  if (a->state == REAL_UNKNOWN || b->state == REAL_UNKNOWN)
    return TRUTH_UNKNOWN;
  if (mpfr_lessequal_p(real_high(a), b->low))
    return TRUTH_TRUE;
  if (mpfr_greater_p(a->low, real_high(b)))
    return TRUTH_FALSE;
  if (a->state == REAL_RANGE || b->state == REAL_RANGE)
    return TRUTH_UNKNOWN;
  int order = a->state == REAL_POINT   ? mpfr_cmp_q(a->low, b->rational)
              : b->state == REAL_POINT ? -mpfr_cmp_q(b->low, a->rational)
                                       : mpq_cmp(a->rational, b->rational);
  return order <= 0 ? TRUTH_TRUE : TRUTH_FALSE;
}

truth real_in_grid(const real *x, format grid)
{
  if (x->state == REAL_UNKNOWN)
    return TRUTH_UNKNOWN;
  if (x->state == REAL_RATIONAL) {
    mpq_t rounded;
    mpq_init(rounded);
    rational_round(rounded, x->rational, grid, ROUND_ZR);
    bool same = mpq_equal(rounded, x->rational);
    mpq_clear(rounded);
    return same ? TRUTH_TRUE : TRUTH_FALSE;
  }
  MPFR_DECL_INIT(member, REAL_PRECISION_LIMIT);
  mpfr_custom_init_set(member, MPFR_ZERO_KIND, 0, mpfr_get_prec(x->low),
                       mpfr_custom_get_significand(member));
  round_end(member, x->low, grid, ROUND_UP);
  if (mpfr_greater_p(member, real_high(x)))
    return TRUTH_FALSE;
  return x->state == REAL_POINT ? TRUTH_TRUE : TRUTH_UNKNOWN;
}
