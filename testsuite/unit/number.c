/* Every operation on numbers, intervals and summaries, against exact rationals. */
#include "number/dyadic_truncated.h"
#include "number/series.h"
#include "number/summary_bits.h"
#include "number/summary_rounding.h"
#include "sampling.h"
#include "evaluate/evaluate.h"

enum { TRIALS = 20000, FUNCTION_TRIALS = 150, FINE_BITS = 600 };

static void check_summary(summary found, mpq_srcptr value, const char *what)
{
  bool holds = summary_holds(&found, value);
  CHECK_THAT(holds && summary_settle(&found) && summary_holds(&found, value), "%s misses %g", what,
             mpq_get_d(value));
}

/* MPFR rounds to a precision in five of the directions, which checks the exact rounding itself. */
static void rational_rounding_agrees_with_mpfr(void)
{
  const direction ways[] = {ROUND_NE, ROUND_ZR, ROUND_UP, ROUND_DN, ROUND_AW};
  const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};
  mpq_t value, rounded;
  mpq_inits(value, rounded, NULL);
  mpfr_t expected;
  mpfr_init(expected);
  for (int i = 0; i < TRIALS; i++) {
    int32_t precision = (int32_t)random_between(2, 8);
    mpq_set_si(value, random_between(-999, 999), (unsigned long)random_between(1, 64));
    mpq_canonicalize(value);
    rational_round(rounded, value, (format){precision, NO_MIN_EXPONENT}, ways[i % 5]);
    mpfr_set_prec(expected, precision);
    mpfr_set_q(expected, value, modes[i % 5]);
    CHECK(!mpfr_cmp_q(expected, rounded));
  }
  mpfr_clear(expected);
  mpq_clears(value, rounded, NULL);
}

static void dyadic_rounding_is_exact(void)
{
  mpq_t value;
  mpq_init(value);
  for (int i = 0; i < TRIALS; i++) {
    dyadic x = random_dyadic(10);
    format grid = i % 8 ? random_format() : (format){(int32_t)random_between(60, 260), -300};
    direction way = (direction)random_between(ROUND_ZR, ROUND_NU);
    dyadic_to_rational(value, &x);
    rational_round(value, value, grid, way);
    x = dyadic_round(&x, grid, way);
    CHECK(!dyadic_compare_rational(&x, value));
  }
  mpq_clear(value);
}

static void truncated_operations_keep_their_bound(void)
{
  mpq_t a, b, error, allowed;
  mpq_inits(a, b, error, allowed, NULL);
  for (int i = 0; i < TRIALS; i++) {
    dyadic x = random_dyadic(i % 3 ? 2 : 200), y = random_dyadic(2);
    if (i % 5 == 0)
      y = dyadic_sub(&x, &y, MPFR_RNDN);
    bool exact = true;
    dyadic found =
        i % 2 ? dyadic_mul_truncated(&x, &y, &exact) : dyadic_add_truncated(&x, &y, &exact);
    dyadic_to_rational(a, &x);
    dyadic_to_rational(b, &y);
    dyadic_to_rational(error, &found);
    (i % 2 ? mpq_mul : mpq_add)(allowed, a, b);
    mpq_sub(error, error, allowed);
    mpq_abs(error, error);
    mpq_abs(a, a);
    mpq_abs(b, b);
    (i % 2 ? mpq_mul : mpq_add)(allowed, a, b);
    rational_scale(allowed, allowed, -DYADIC_TRUNCATED_BITS);
    CHECK(exact ? !mpq_sgn(error) : mpq_cmp(error, allowed) <= 0);
  }
  mpq_clears(a, b, error, allowed, NULL);
}

static void intervals_hold_exact_results(void)
{
  mpq_t a, b, c;
  mpq_inits(a, b, c, NULL);
  for (int i = 0; i < TRIALS; i++) {
    random_summary(a);
    random_summary(b);
    interval x = interval_around(a), y = interval_around(b);
    check_summary(summary_of_range(interval_hull(&x, &y)), b, "hull");
    mpq_add(c, a, b);
    check_summary(summary_of_range(interval_add(&x, &y)), c, "add");
    mpq_sub(c, a, b);
    check_summary(summary_of_range(interval_sub(&x, &y)), c, "sub");
    mpq_mul(c, a, b);
    check_summary(summary_of_range(interval_mul(&x, &y)), c, "mul");
    mpq_add(c, c, a);
    mpq_add(c, c, b);
    check_summary(summary_of_range(interval_compose(&x, &y)), c, "compose");
    if (mpq_sgn(b)) {
      mpq_div(c, a, b);
      check_summary(summary_of_range(interval_div(&x, &y)), c, "div");
    }
    mpq_mul(c, a, a);
    check_summary(summary_of_range(interval_square(&x)), c, "square");
    x = interval_around(c);
    mpq_abs(a, a);
    check_summary(summary_of_range(interval_sqrt(&x)), a, "sqrt");
  }
  mpq_clears(a, b, c, NULL);
}

static void summaries_hold_exact_results(void)
{
  mpq_t a, b, c;
  mpq_inits(a, b, c, NULL);
  for (int i = 0; i < TRIALS; i++) {
    summary x = random_summary(a), y = random_summary(b);
    check_summary(summary_hull(&x, &y), a, "hull");
    mpq_add(c, a, b);
    check_summary(summary_add(&x, &y), c, "add");
    mpq_sub(c, a, b);
    check_summary(summary_sub(&x, &y), c, "sub");
    mpq_mul(c, a, b);
    check_summary(summary_mul(&x, &y), c, "mul");
    mpq_mul(c, a, a);
    check_summary(summary_square(&x), c, "square");
    mpq_abs(c, a);
    check_summary(summary_abs(&x), c, "abs");
    if (mpq_sgn(b)) {
      mpq_div(c, a, b);
      check_summary(summary_div(&x, &y), c, "div");
    }
  }
  mpq_clears(a, b, c, NULL);
}

/* The exact value of an operator, from the evaluator, which shares no code with summaries. */
static bool value_of(mpq_ptr result, const term *t)
{
  evaluator *point = evaluator_new();
  evaluator_choose(point, random_bits());
  bool known = evaluator_exact(result, point, t);
  evaluator_free(point);
  return known;
}

static void check_error_model(const summary *x, rounding how, mpq_srcptr value, mpq_srcptr error)
{
  error_model model = summary_error_model(x, how);
  interval point = interval_from_rational(value), tiny = interval_symmetric(model.absolute);
  interval modelled = interval_mul(&point, &model.relative),
           relative = summary_relative_error(x, how);
  check_summary(summary_of_range(interval_add(&modelled, &tiny)), error, "error model");
  if (!relative.low.infinite)
    check_summary(summary_of_range(interval_mul(&point, &relative)), error, "relative error");
}

static void roundings_hold_exact_results(void)
{
  mpq_t a, rounded, error;
  mpq_inits(a, rounded, error, NULL);
  term_pool pool = {0};
  for (int i = 0; i < 3 * TRIALS; i++) {
    summary x = random_summary(a);
    rounding how = random_rounding();
    if (!value_of(rounded, term_round(&pool, how, term_rational(&pool, a))))
      continue;
    summary y = summary_round(&x, how);
    check_summary(y, rounded, "round");
    y = summary_of_range(interval_around(rounded));
    summary_settle(&y);
    check_summary(summary_unround(&y, how), a, "unround");
    mpq_sub(error, rounded, a);
    check_summary(summary_rounding_error(&x, how), error, "error");
    CHECK(!summary_rounds_exactly(&x, how) || !mpq_sgn(error));
    check_error_model(&x, how, a, error);
  }
  term_pool_clear(&pool);
  mpq_clears(a, rounded, error, NULL);
}

static void bit_operations_hold_exact_results(void)
{
  mpq_t a, b, c;
  mpq_inits(a, b, c, NULL);
  term_pool pool = {0};
  for (int i = 0; i < TRIALS; i++) {
    summary x = random_summary(a), y = random_summary(b);
    format grid = random_format();
    const term *left = term_rational(&pool, a), *right = term_rational(&pool, b);
    const struct {
      const term *exact;
      summary found;
    } cases[] = {
        {term_unary(&pool, TERM_POW2, left), summary_pow2(&x)},
        {term_unary(&pool, TERM_EXPONENT, left), summary_exponent(&x)},
        {term_in_format(&pool, TERM_ULP, grid, left), summary_ulp(&x, grid)},
        {term_in_format(&pool, TERM_ENCODE, grid, left), summary_encode(&x, grid)},
        {term_in_format(&pool, TERM_DECODE, grid, left), summary_decode(&x, grid)},
        {term_binary(&pool, TERM_BIT_AND, left, right), summary_bit_and(&x, &y)},
        {term_binary(&pool, TERM_BIT_OR, left, right), summary_bit_or(&x, &y, true)},
        {term_binary(&pool, TERM_BIT_XOR, left, right), summary_bit_or(&x, &y, false)},
    };
    for (size_t j = 0; j < sizeof cases / sizeof *cases; j++)
      if (value_of(c, cases[j].exact))
        check_summary(
            cases[j].found, c,
            (const char *[]){"pow2", "exponent", "ulp", "encode", "decode", "and", "or", "xor"}[j]);
  }
  term_pool_clear(&pool);
  mpq_clears(a, b, c, NULL);
}

/* False outside the function's domain. */
static bool function_value(mpq_ptr result, real_function function, const dyadic *x)
{
  MPFR_DECL_INIT(value, FINE_BITS);
  mpfr_t view;
  function_evaluate(value, function, dyadic_view(view, x), MPFR_RNDN);
  if (mpfr_number_p(value))
    mpfr_get_q(result, value);
  return mpfr_number_p(value);
}

/* Taylor's theorem at a random degree must hold the function's value at a nearby point. */
static void check_series(arb_library *arb, real_function function, dyadic centre, dyadic x,
                         mpq_srcptr value)
{
  interval at_centre[9], over_range[9], here = interval_point(x), middle = interval_point(centre);
  interval range = interval_hull(&here, &middle), offset = interval_sub(&here, &middle);
  int degree = (int)random_between(1, 8);
  if (!series_of_function(over_range, degree + 1, arb, function, &range, 64) ||
      !series_of_function(at_centre, degree, arb, function, &middle, 128))
    return;
  interval sum = over_range[degree];
  while (degree--) {
    sum = interval_mul(&sum, &offset);
    sum = interval_add(&sum, &at_centre[degree]);
  }
  check_summary(summary_of_range(sum), value, function_name(function));
}

static void functions_and_series_hold_exact_results(void)
{
  mpq_t a, value;
  mpq_inits(a, value, NULL);
  arb_library *arb = arb_library_open();
  CHECK(arb != NULL);
  for (int i = 0; i < FUNCTION_TRIALS * FUNCTION_COUNT; i++) {
    real_function function = (real_function)(i % FUNCTION_COUNT);
    dyadic x = random_dyadic(2), step = random_dyadic(3);
    dyadic_to_rational(a, &x);
    interval range = interval_around(a);
    if (!function_value(value, function, &x))
      continue;
    check_summary(summary_of_range(interval_function(function, &range)), value,
                  function_name(function));
    step = dyadic_scale(&step, -4, MPFR_RNDN);
    check_series(arb, function, dyadic_add(&x, &step, MPFR_RNDN), x, value);
  }
  arb_library_close(arb);
  mpq_clears(a, value, NULL);
}

/* erf'(10^6) is about 2^-(10^12), whose exponent does not fit. */
static void series_underflow_outward(void)
{
  arb_library *arb = arb_library_open();
  interval x = interval_from_long(1000000), coefficients[2];
  if (CHECK(series_of_function(coefficients, 2, arb, FUNCTION_ERF, &x, 64)))
    CHECK(coefficients[1].low.sign <= 0 && coefficients[1].high.sign > 0 &&
          coefficients[1].high.exponent < -SUMMARY_EXPONENTS);
  arb_library_close(arb);
}

CHECK_MAIN(TEST(rational_rounding_agrees_with_mpfr), TEST(dyadic_rounding_is_exact),
           TEST(truncated_operations_keep_their_bound), TEST(intervals_hold_exact_results),
           TEST(summaries_hold_exact_results), TEST(roundings_hold_exact_results),
           TEST(bit_operations_hold_exact_results), TEST(functions_and_series_hold_exact_results),
           TEST(series_underflow_outward))
