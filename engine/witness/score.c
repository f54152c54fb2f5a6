#include "witness/score.h"

#include <math.h>

#include "witness/draw.h"

enum { CONNECTIVE_DEPTH = 6 };

static const score hopeless = {-INFINITY, -INFINITY};

static score opposite(score a)
{
  return isinf(a.excess) ? hopeless : (score){-a.excess, -a.ratio};
}

static score of_order(mpfr_srcptr a, mpfr_srcptr b)
{
  if (!a || !b)
    return hopeless;
  MPFR_DECL_INIT(excess, 53);
  MPFR_DECL_INIT(ratio, 53);
  MPFR_DECL_INIT(size, 53);
  mpfr_abs(size, b, MPFR_RNDN);
  if (mpfr_zero_p(b))
    mpfr_set_ui(size, 1, MPFR_RNDN);
  mpfr_sub(excess, a, b, MPFR_RNDN);
  mpfr_div(excess, excess, size, MPFR_RNDN);
  mpfr_div(ratio, a, size, MPFR_RNDN);
  return (score){mpfr_get_d(excess, MPFR_RNDZ), mpfr_get_d(ratio, MPFR_RNDZ)};
}

/* The atom's first term, or its relative error against the second. */
static mpfr_srcptr measure(mpfr_ptr error, evaluator *point, const prop *p)
{
  mpfr_srcptr a = evaluator_estimate(point, p->a);
  if (!p->b || !a)
    return a;
  mpfr_srcptr b = evaluator_estimate(point, p->b);
  if (!b)
    return NULL;
  mpfr_sub(error, a, b, MPFR_RNDN);
  if (p->kind != PROP_EQ && !mpfr_zero_p(error))
    mpfr_div(error, error, b, MPFR_RNDN);
  return error;
}

/* Climbs away from the middle, so that an end at zero does not attract every search. */
static score of_bound(evaluator *point, const prop *p)
{
  DRAW_NUMBER(error);
  DRAW_NUMBER(middle);
  DRAW_NUMBER(radius);
  mpfr_srcptr value = measure(error, point, p);
  mpfr_srcptr low = evaluator_estimate(point, p->low), high = evaluator_estimate(point, p->high);
  if (!value || !low || !high)
    return hopeless;
  mpfr_sub(radius, high, low, MPFR_RNDN);
  mpfr_div_2ui(radius, radius, 1, MPFR_RNDN);
  mpfr_add(middle, low, radius, MPFR_RNDN);
  mpfr_sub(error, value, middle, MPFR_RNDN);
  mpfr_abs(error, error, MPFR_RNDN);
  return of_order(error, radius);
}

static score of_magnitude(evaluator *point, const prop *p)
{
  DRAW_NUMBER(error);
  mpfr_srcptr value = measure(error, point, p);
  return value ? (score){0, fabs(mpfr_get_d(value, MPFR_RNDZ))} : hopeless;
}

static score score_toward(evaluator *point, const prop *p, bool falsity, int depth)
{
  if (p->kind == PROP_NOT)
    return score_toward(point, p->left, !falsity, depth);
  if (p->left && depth < CONNECTIVE_DEPTH) {
    score a = score_toward(point, p->left, falsity != (p->kind == PROP_IMPLIES), depth + 1);
    score b = score_toward(point, p->right, falsity, depth + 1);
    bool either = (p->kind == PROP_AND) == falsity;
    return score_above(a, b) == either ? a : b;
  }
  score plain;
  if (p->kind == PROP_LE) {
    plain = of_order(evaluator_estimate(point, p->a), evaluator_estimate(point, p->b));
  } else if (p->kind == PROP_BOUND || p->kind == PROP_RELATIVE) {
    plain = of_bound(point, p);
  } else if (p->kind == PROP_ENCLOSE) {
    plain = of_magnitude(point, p);
  } else if (p->kind == PROP_EQ && !falsity) {
    plain = of_magnitude(point, p);
    plain.excess = plain.ratio;
  } else {
    plain = (score){evaluator_glance(point, p) == TRUTH_FALSE ? 1 : -1, 0};
  }
  return falsity ? plain : opposite(plain);
}

score score_of(evaluator *point, const prop *claim)
{
  return score_toward(point, claim, true, 0);
}
