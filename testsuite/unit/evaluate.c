/* The evaluator against plain rationals, the host's own arithmetic and known identities. */
#include "check.h"

#include <math.h>

#include "evaluate/evaluate.h"

static const format binary64 = {53, -1074};

static void set_double(evaluator *point, const term *variable, double value)
{
  mpq_t exact;
  mpq_init(exact);
  mpq_set_d(exact, value);
  evaluator_set(point, variable, exact);
  mpq_clear(exact);
}

static bool equals_double(evaluator *point, const term *t, double expected)
{
  mpq_t value, wanted;
  mpq_inits(value, wanted, NULL);
  mpq_set_d(wanted, expected);
  bool equal = evaluator_exact(value, point, t) && mpq_equal(value, wanted);
  mpq_clears(value, wanted, NULL);
  return equal;
}

static double random_double(void)
{
  double scale = random_between(0, 3) ? (double)random_between(-60, 60) : -1040;
  return ldexp(random_fraction() - 0.5, (int)scale);
}

static void roundings_match_rationals(void)
{
  term_pool pool = {0};
  evaluator *point = evaluator_new();
  const term *x = term_variable(&pool, "x", FORMAT_REALS);
  mpq_t value, expected, found;
  mpq_inits(value, expected, found, NULL);
  for (int i = 0; i < 20000; i++) {
    format grid = {random_bool() ? (int32_t)random_between(2, 9) : NO_PRECISION,
                   (int32_t)random_between(-8, 3)};
    direction way = (direction)random_between(ROUND_ZR, ROUND_NU);
    mpq_set_si(value, random_between(-600, 600), random_bool() ? 64 : 48);
    mpq_canonicalize(value);
    evaluator_set(point, x, value);
    rational_round(expected, value, grid, way);
    const term *rounded = term_round(&pool, (rounding){ROUNDING_DIRECTED, way, grid, 0}, x);
    CHECK(evaluator_exact(found, point, rounded) && mpq_equal(found, expected));
  }
  mpq_clears(value, expected, found, NULL);
  evaluator_free(point);
  term_pool_clear(&pool);
}

static void binary64_matches_the_host(void)
{
  term_pool pool = {0};
  evaluator *point = evaluator_new();
  const term *x = term_variable(&pool, "x", binary64), *y = term_variable(&pool, "y", binary64);
  rounding nearest = {ROUNDING_DIRECTED, ROUND_NE, binary64, 0};
  const term *root = term_unary(&pool, TERM_SQRT, term_abs(&pool, x));
  const term *rank = term_in_format(&pool, TERM_ENCODE, binary64, x);
  const term *next =
      term_in_format(&pool, TERM_DECODE, binary64, term_add(&pool, rank, term_integer(&pool, 1)));
  for (int i = 0; i < 3000; i++) {
    double a = random_double(), b = random_double();
    set_double(point, x, a);
    set_double(point, y, b);
    CHECK(equals_double(point, term_round(&pool, nearest, term_add(&pool, x, y)), a + b));
    CHECK(equals_double(point, term_round(&pool, nearest, term_mul(&pool, x, y)), a * b));
    CHECK(isinf(a / b) ||
          equals_double(point, term_round(&pool, nearest, term_div(&pool, x, y)), a / b));
    CHECK(equals_double(point, term_round(&pool, nearest, root), sqrt(fabs(a))));
    CHECK(equals_double(point, next, nextafter(fabs(a), INFINITY)));
    CHECK(equals_double(point, term_in_format(&pool, TERM_ULP, binary64, x),
                        nextafter(fabs(a), INFINITY) - fabs(a)));
    CHECK(equals_double(point, term_unary(&pool, TERM_EXPONENT, x), logb(a)));
  }
  evaluator_free(point);
  term_pool_clear(&pool);
}

static void answers_are_exact_or_absent(void)
{
  term_pool pool = {0};
  evaluator *point = evaluator_new();
  const term *one = term_integer(&pool, 1), *three = term_integer(&pool, 3);
  const term *third = term_div(&pool, one, three), *zero = term_integer(&pool, 0);
  const term *root = term_unary(&pool, TERM_SQRT, three), *tiny = term_dyadic(&pool, 1, -900);
  const term *sine = term_function(&pool, FUNCTION_SIN, tiny);
  const term *invalid = term_function(&pool, FUNCTION_LOG, zero);
  CHECK(evaluator_holds(point, prop_eq(&pool, term_mul(&pool, third, three), one)) == TRUTH_TRUE);
  CHECK(evaluator_holds(point, prop_eq(&pool, term_mul(&pool, root, root), three)) ==
        TRUTH_UNKNOWN);
  CHECK(evaluator_holds(point, prop_le(&pool, tiny, sine)) == TRUTH_FALSE);
  CHECK(evaluator_glance(point, prop_le(&pool, tiny, sine)) == TRUTH_UNKNOWN);
  CHECK(evaluator_holds(point, prop_le(&pool, invalid, one)) == TRUTH_UNKNOWN);
  CHECK(evaluator_holds(point, prop_fix(&pool, third, -70)) == TRUTH_FALSE);
  CHECK(evaluator_holds(point, prop_flt(&pool, three, 2)) == TRUTH_TRUE);
  CHECK(evaluator_holds(point, prop_flt(&pool, three, 1)) == TRUTH_FALSE);
  CHECK(evaluator_holds(point, prop_relative(&pool, zero, zero, third, one)) == TRUTH_TRUE);
  CHECK(evaluator_holds(point, prop_relative(&pool, tiny, zero, zero, one)) == TRUTH_FALSE);
  CHECK(equals_double(point, term_div(&pool, one, zero), 0));
  evaluator_free(point);
  term_pool_clear(&pool);
}

static void unknown_roundings_take_both_sides(void)
{
  term_pool pool = {0};
  evaluator *point = evaluator_new();
  rounding faithful = {ROUNDING_FAITHFUL, ROUND_NE, FORMAT_INTEGERS, term_new_instance(&pool)};
  const term *rounded = term_round(&pool, faithful, term_dyadic(&pool, 9, -2));
  int below = 0, above = 0;
  for (uint64_t seed = 0; seed < 100; seed++) {
    evaluator_choose(point, seed);
    below += equals_double(point, rounded, 2);
    above += equals_double(point, rounded, 3);
  }
  CHECK(below > 10 && above > 10 && below + above == 100);
  evaluator_free(point);
  term_pool_clear(&pool);
}

CHECK_MAIN(TEST(roundings_match_rationals), TEST(binary64_matches_the_host),
           TEST(answers_are_exact_or_absent), TEST(unknown_roundings_take_both_sides))
