#include "verify/measure.h"

#include "term/walk.h"

bool term_at(dyadic *result, const witness *inputs, const term *t)
{
  MPFR_DECL_INIT(low, DYADIC_BITS);
  MPFR_DECL_INIT(high, DYADIC_BITS);
  evaluator *point = evaluator_new();
  witness_load(point, inputs);
  bool known = evaluator_enclose(low, high, point, t);
  evaluator_free(point);
  if (known)
    *result = dyadic_from_mpfr(mpfr_cmpabs(low, high) < 0 ? low : high, MPFR_RNDN);
  return known;
}

static void find_variation(void *data, const term *t)
{
  *(bool *)data |=
      t->kind == TERM_VARIABLE || (t->kind == TERM_ROUND && t->rounding.kind != ROUNDING_DIRECTED);
}

/* Whether the term has one value, whatever the inputs and however the machine rounds. */
static bool is_constant(const term *t)
{
  bool varies = false;
  walk terms = {.data = &varies, .visit_term = find_variation};
  walk_term(&terms, t);
  walk_clear(&terms);
  return !varies;
}

/* Leaves the end as it is if the term has no known value. */
static void set_end(dyadic *end, const term *constant, mpfr_rnd_t outward)
{
  MPFR_DECL_INIT(low, DYADIC_BITS);
  MPFR_DECL_INIT(high, DYADIC_BITS);
  evaluator *point = evaluator_new();
  if (is_constant(constant) && evaluator_enclose(low, high, point, constant))
    *end = dyadic_from_mpfr(outward == MPFR_RNDD ? low : high, outward);
  evaluator_free(point);
}

/* Whether t is k * ulp(f). If so, it gives both factors. */
static bool is_ulps(const term **factor, const term **unit, term_pool *pool, const term *t)
{
  bool swapped = t->kind == TERM_MUL && t->left->kind == TERM_ULP;
  if (t->kind == TERM_MUL) {
    *factor = swapped ? t->right : t->left;
    *unit = swapped ? t->left : t->right;
  } else {
    *factor = term_integer(pool, 1);
    *unit = t;
  }
  if (t->kind == TERM_DIV) {
    *factor = term_div(pool, *factor, t->right);
    *unit = t->left;
  }
  return (*unit)->kind == TERM_ULP && (*unit)->grid.min_exponent != NO_MIN_EXPONENT &&
         is_constant(*factor);
}

static measure measure_of_order(term_pool *pool, const term *smaller, const term *larger)
{
  measure what = {MEASURE_VALUE, smaller, .asked = interval_whole()};
  const term *factor = NULL, *unit = NULL;
  if (is_constant(larger)) {
    set_end(&what.asked.high, larger, MPFR_RNDU);
  } else if (is_constant(smaller)) {
    what.measured = larger;
    set_end(&what.asked.low, smaller, MPFR_RNDD);
  } else if (is_ulps(&factor, &unit, pool, larger)) {
    what = (measure){MEASURE_ULP, term_div(pool, smaller, unit), .asked = what.asked};
    set_end(&what.asked.high, factor, MPFR_RNDU);
  } else {
    what = (measure){MEASURE_DIFFERENCE, term_sub(pool, smaller, larger), .asked = what.asked};
    what.asked.high = (dyadic){0};
  }
  return what;
}

measure measure_of(term_pool *pool, const prop *claim)
{
  if (claim->kind == PROP_NOT && claim->left->kind == PROP_LE) {
    measure what = measure_of_order(pool, claim->left->b, claim->left->a);
    what.strict = true;
    return what;
  }
  if (claim->kind == PROP_LE)
    return measure_of_order(pool, claim->a, claim->b);
  if (claim->kind == PROP_EQ)
    return (measure){MEASURE_DIFFERENCE, term_sub(pool, claim->a, claim->b),
                     .asked = interval_from_long(0)};
  measure what = {claim->b ? MEASURE_RELATIVE : MEASURE_VALUE, claim->a, claim->b,
                  .asked = interval_whole()};
  if (claim->kind == PROP_BOUND || claim->kind == PROP_RELATIVE) {
    set_end(&what.asked.low, claim->low, MPFR_RNDD);
    set_end(&what.asked.high, claim->high, MPFR_RNDU);
  } else if (claim->kind != PROP_ENCLOSE) {
    return (measure){MEASURE_NONE, .asked = what.asked};
  }
  if (!claim->b && claim->a->kind == TERM_DIV && claim->a->right->kind == TERM_ULP)
    what.unit = MEASURE_ULP;
  return what;
}

const char *measure_unit_name(measure_unit unit)
{
  static const char *const names[] = {"none", "value", "relative", "ulp", "difference"};
  return names[unit];
}

bool measure_is_symmetric(const measure *what)
{
  const interval *asked = &what->asked;
  if (!what->measured || asked->high.infinite)
    return false;
  const term *top = what->unit == MEASURE_ULP ? what->measured->left : what->measured;
  if (top->kind == TERM_ABS && !what->reference)
    return asked->low.sign <= 0;
  return asked->low.sign == -asked->high.sign && !dyadic_compare_abs(&asked->low, &asked->high);
}

bool measure_estimate(double *result, evaluator *point, const measure *what)
{
  MPFR_DECL_INIT(error, 53);
  mpfr_srcptr value = evaluator_estimate(point, what->measured);
  mpfr_srcptr reference = what->reference ? evaluator_estimate(point, what->reference) : value;
  if (!value || !reference)
    return false;
  if (what->reference) {
    mpfr_sub(error, value, reference, MPFR_RNDN);
    if (!mpfr_zero_p(error))
      mpfr_div(error, error, reference, MPFR_RNDN);
    value = error;
  }
  *result = mpfr_get_d(value, MPFR_RNDZ);
  return true;
}

bool measure_at(dyadic *result, term_pool *pool, const witness *point, const measure *what)
{
  if (!what->reference)
    return what->measured && term_at(result, point, what->measured);
  dyadic reference;
  if (!term_at(result, point, term_sub(pool, what->measured, what->reference)) ||
      !term_at(&reference, point, what->reference))
    return false;
  if (result->sign)
    *result =
        reference.sign ? dyadic_div(result, &reference, MPFR_RNDZ) : dyadic_infinity(result->sign);
  return true;
}
