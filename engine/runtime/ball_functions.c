/* The real functions, by argument reduction and a series whose tail widens the result. A reduction
   may pick any integer: the series itself tests that its argument is small. Near a zero at the
   origin, the argument is a factor, so the relative accuracy holds there. */
#include "runtime/ball.h"

/* The sum of c[n] * z^n for |z| <= reach / 256, where c[0] = 1 and
   c[n] = c[n - 1] * (above[0] * n + above[1]) / (below[0] * n^2 + below[1] * n + below[2]).
   Beyond the first `terms` terms, each is at most half the one before. */
typedef struct {
  int above[2], below[3];
  int reach, terms;
} ball_series;

/* expm1(z) / z. The first term left out is at most 2^-30 / 31! < 2^-142. */
static const ball_series EXPM1 = {{0, 1}, {0, 1, 1}, 128, 30};
/* sin(r) / r, of z = -r^2: 2.5^21 / 43! < 2^-147. */
static const ball_series SINE = {{0, 1}, {4, 2, 0}, 640, 21};
/* atanh(r) / r of z = r^2, and atan(r) / r of z = -r^2: (11/256)^30 / 61 < 2^-142. */
static const ball_series ATANH = {{2, -1}, {0, 2, 1}, 11, 30};
/* erf(x) * exp(x^2) * sqrt(pi) / (2 * x), of z = x^2: 2^-96 of the sum. */
static const ball_series ERF = {{0, 2}, {0, 2, 1}, 49 * 256, 150};

static const ball *sum_series(ball_pool *pool, const ball_series *series, const ball *z)
{
  const ball **coefficients = ARENA_NEW(pool->memory, const ball *, (size_t)series->terms);
  mpq_t coefficient, ratio;
  mpq_inits(coefficient, ratio, NULL);
  mpq_set_ui(coefficient, 1, 1);
  for (long n = 1; n <= series->terms; n++) {
    coefficients[n - 1] = ball_rational(pool, coefficient);
    mpq_set_si(ratio, series->above[0] * n + series->above[1],
               (unsigned long)((series->below[0] * n + series->below[1]) * n + series->below[2]));
    mpq_canonicalize(ratio);
    mpq_mul(coefficient, coefficient, ratio);
  }
  // The tail is below twice its first term, so it joins Horner's scheme as one more coefficient.
  const ball *sum = ball_apply(pool, BALL_OP_WIDEN, ball_integer(pool, 0),
                               ball_scale(pool, ball_rational(pool, coefficient), 1));
  mpq_clears(coefficient, ratio, NULL);
  for (int n = series->terms - 1; n >= 0; n--)
    sum = ball_add(pool, ball_mul(pool, sum, z), coefficients[n]);
  return ball_select(pool, ball_le(pool, ball_abs(pool, z), ball_dyadic(pool, series->reach, -8)),
                     sum, ball_unknown(pool));
}

static const ball *constant(ball_pool *pool, int (*compute)(mpfr_ptr, mpfr_rnd_t))
{
  mpfr_t value;
  mpfr_init2(value, BALL_CONSTANT_BITS);
  compute(value, MPFR_RNDN);
  const ball *result = ball_irrational(pool, value);
  mpfr_clear(value);
  return result;
}

static int compute_log_10(mpfr_ptr result, mpfr_rnd_t mode)
{
  return mpfr_log_ui(result, 10, mode);
}

const ball *ball_pi(ball_pool *pool)
{
  return constant(pool, mpfr_const_pi);
}

static const ball *plus(ball_pool *pool, const ball *x, long integer)
{
  return ball_add(pool, x, ball_integer(pool, integer));
}

static const ball *square(ball_pool *pool, const ball *x)
{
  return ball_mul(pool, x, x);
}

static const ball *nearest_integer(ball_pool *pool, const ball *x)
{
  const ball *whole = ball_apply(pool, BALL_OP_MIDPOINT_INTEGER, x, NULL);
  const ball *twice_the_rest = ball_scale(pool, ball_sub(pool, x, whole), 1);
  // Truncated again, the sum is an exact integer however large it is.
  return ball_apply(
      pool, BALL_OP_MIDPOINT_INTEGER,
      ball_add(pool, whole, ball_apply(pool, BALL_OP_MIDPOINT_INTEGER, twice_the_rest, NULL)),
      NULL);
}

/* 2^k * exp(r) - less. */
static const ball *reduced_exp(ball_pool *pool, const ball *k, const ball *r, long less)
{
  const ball *scale = ball_pow2(pool, k);
  const ball *excess = ball_mul(pool, r, sum_series(pool, &EXPM1, r));
  return ball_add(pool, ball_mul(pool, scale, excess), plus(pool, scale, -less));
}

/* exp(x) - less. */
static const ball *exponential(ball_pool *pool, const ball *x, long less)
{
  const ball *log_2 = constant(pool, mpfr_const_log2);
  // Any estimate of 1 / log(2) will do.
  const ball *k = nearest_integer(pool, ball_mul(pool, x, ball_dyadic(pool, 1549082005, -30)));
  return reduced_exp(pool, k, ball_sub(pool, x, ball_mul(pool, k, log_2)), less);
}

static const ball *binary_exponential(ball_pool *pool, const ball *x)
{
  const ball *k = nearest_integer(pool, x);
  return reduced_exp(pool, k, ball_mul(pool, ball_sub(pool, x, k), constant(pool, mpfr_const_log2)),
                     0);
}

typedef struct {
  const ball *exponent, *rest;
} split_logarithm;

/* log(x + more) = e * log(2) + 2 * atanh((x + more - 2^e) / (x + more + 2^e)). */
static split_logarithm split_log(ball_pool *pool, const ball *x, long more)
{
  const ball *centred = ball_mul(pool, plus(pool, x, more), ball_dyadic(pool, 181, -7));
  const ball *e = ball_apply(pool, BALL_OP_MIDPOINT_BINADE, centred, NULL);
  const ball *power = ball_pow2(pool, e);
  const ball *r = ball_div(pool, ball_add(pool, x, plus(pool, ball_neg(pool, power), more)),
                           ball_add(pool, x, plus(pool, power, more)));
  const ball *rest =
      ball_mul(pool, ball_scale(pool, r, 1), sum_series(pool, &ATANH, square(pool, r)));
  const ball *is_positive = ball_lt(pool, ball_integer(pool, -more), x);
  return (split_logarithm){e, ball_select(pool, is_positive, rest, ball_unknown(pool))};
}

static const ball *logarithm(ball_pool *pool, const ball *x, long more)
{
  split_logarithm parts = split_log(pool, x, more);
  return ball_add(pool, ball_mul(pool, parts.exponent, constant(pool, mpfr_const_log2)),
                  parts.rest);
}

static const ball *binary_logarithm(ball_pool *pool, const ball *x)
{
  split_logarithm parts = split_log(pool, x, 0);
  return ball_add(pool, parts.exponent,
                  ball_div(pool, parts.rest, constant(pool, mpfr_const_log2)));
}

/* sin(x) = (-1)^k * sin(x - k * pi). */
static const ball *sine(ball_pool *pool, const ball *x)
{
  const ball *k = nearest_integer(pool, ball_div(pool, x, ball_pi(pool)));
  const ball *r = ball_sub(pool, x, ball_mul(pool, k, ball_pi(pool)));
  const ball *value = ball_mul(pool, r, sum_series(pool, &SINE, ball_neg(pool, square(pool, r))));
  const ball *half = ball_scale(pool, k, -1);
  const ball *even = ball_is_zero(
      pool, ball_sub(pool, half, ball_apply(pool, BALL_OP_MIDPOINT_INTEGER, half, NULL)));
  return ball_select(pool, even, value, ball_neg(pool, value));
}

/* 1 - 2 * sin(x / 2)^2, which is exact at zero. */
static const ball *cosine(ball_pool *pool, const ball *x)
{
  const ball *drop = ball_scale(pool, square(pool, sine(pool, ball_scale(pool, x, -1))), 1);
  return plus(pool, ball_neg(pool, drop), 1);
}

/* The tangent of half the angle whose tangent is x, or with `sign` -1 whose sine is. */
static const ball *halve_angle(ball_pool *pool, const ball *x, long sign)
{
  const ball *under = plus(pool, ball_mul(pool, ball_integer(pool, sign), square(pool, x)), 1);
  return ball_div(pool, x, plus(pool, ball_sqrt(pool, under), 1));
}

static const ball *arctangent(ball_pool *pool, const ball *x)
{
  const ball *r = halve_angle(pool, halve_angle(pool, halve_angle(pool, x, 1), 1), 1);
  return ball_mul(pool, ball_scale(pool, r, 3),
                  sum_series(pool, &ATANH, ball_neg(pool, square(pool, r))));
}

static const ball *arcsine(ball_pool *pool, const ball *x)
{
  return ball_scale(pool, arctangent(pool, halve_angle(pool, x, -1)), 1);
}

static const ball *with_sign_of(ball_pool *pool, const ball *x, const ball *magnitude)
{
  return ball_select(pool, ball_le(pool, ball_integer(pool, 0), x), magnitude,
                     ball_neg(pool, magnitude));
}

/* With m = expm1(|x|), sinh(|x|) = (m + m / (m + 1)) / 2. */
static const ball *hyperbolic_sine(ball_pool *pool, const ball *x)
{
  const ball *m = exponential(pool, ball_abs(pool, x), 1);
  const ball *sum = ball_add(pool, m, ball_div(pool, m, plus(pool, m, 1)));
  return with_sign_of(pool, x, ball_scale(pool, sum, -1));
}

static const ball *hyperbolic_cosine(ball_pool *pool, const ball *x)
{
  const ball *e = exponential(pool, x, 0);
  return ball_scale(pool, ball_add(pool, e, ball_div(pool, ball_integer(pool, 1), e)), -1);
}

/* An odd function that is within 2^gap of 1 beyond `edge`, and `inside` up to there. */
static const ball *saturating(ball_pool *pool, const ball *x, const ball *inside, long edge,
                              long gap)
{
  const ball *limit =
      ball_apply(pool, BALL_OP_WIDEN, ball_integer(pool, 1), ball_dyadic(pool, 1, gap));
  return ball_select(pool, ball_le(pool, ball_abs(pool, x), ball_integer(pool, edge)), inside,
                     with_sign_of(pool, x, limit));
}

static const ball *hyperbolic_tangent(ball_pool *pool, const ball *x)
{
  const ball *m = exponential(pool, ball_scale(pool, x, 1), 1);
  return saturating(pool, x, ball_div(pool, m, plus(pool, m, 2)), 70, -200);
}

static const ball *error_function(ball_pool *pool, const ball *x)
{
  const ball *z = square(pool, x);
  const ball *weight = ball_div(pool, exponential(pool, ball_neg(pool, z), 0),
                                ball_scale(pool, ball_sqrt(pool, ball_pi(pool)), -1));
  return saturating(pool, x, ball_mul(pool, ball_mul(pool, x, weight), sum_series(pool, &ERF, z)),
                    7, -74);
}

static const ball *cube_root(ball_pool *pool, const ball *x)
{
  const ball *third = ball_div(pool, logarithm(pool, ball_abs(pool, x), 0), ball_integer(pool, 3));
  return ball_select(pool, ball_is_zero(pool, x), x,
                     with_sign_of(pool, x, exponential(pool, third, 0)));
}

const ball *ball_function(ball_pool *pool, real_function function, const ball *x)
{
  switch (function) {
  case FUNCTION_EXP: return exponential(pool, x, 0);
  case FUNCTION_EXP2: return binary_exponential(pool, x);
  case FUNCTION_EXP10:
    return exponential(pool, ball_mul(pool, x, constant(pool, compute_log_10)), 0);
  case FUNCTION_EXPM1: return exponential(pool, x, 1);
  case FUNCTION_LOG: return logarithm(pool, x, 0);
  case FUNCTION_LOG2: return binary_logarithm(pool, x);
  case FUNCTION_LOG10: return ball_div(pool, logarithm(pool, x, 0), constant(pool, compute_log_10));
  case FUNCTION_LOG1P: return logarithm(pool, x, 1);
  case FUNCTION_SIN: return sine(pool, x);
  case FUNCTION_COS: return cosine(pool, x);
  case FUNCTION_TAN: return ball_div(pool, sine(pool, x), cosine(pool, x));
  case FUNCTION_ASIN: return arcsine(pool, x);
  case FUNCTION_ACOS: return ball_sub(pool, ball_scale(pool, ball_pi(pool), -1), arcsine(pool, x));
  case FUNCTION_ATAN: return arctangent(pool, x);
  case FUNCTION_SINH: return hyperbolic_sine(pool, x);
  case FUNCTION_COSH: return hyperbolic_cosine(pool, x);
  case FUNCTION_TANH: return hyperbolic_tangent(pool, x);
  case FUNCTION_ERF: return error_function(pool, x);
  case FUNCTION_ERFC: return plus(pool, ball_neg(pool, error_function(pool, x)), 1);
  case FUNCTION_CBRT: return cube_root(pool, x);
  default: return NULL;
  }
}
