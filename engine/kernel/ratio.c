/* Between ratios and summaries. */
#include "kernel/rule.h"
#include "kernel/shape.h"
#include "number/summary_rounding.h"

static bool conclude_quotient(fact *out, const step *s, const term *a, const term *b,
                              summary quotient)
{
  return summary_settle(&quotient) && conclude_ratio(out, s, a, b, quotient.range);
}

/* a = b * (a / b) where b is not zero, and 0 = b * 0. */
bool rule_ratio_of_summaries(fact *out, kernel *k, const step *s)
{
  if (!s->a || !s->b)
    return false;
  const summary *a = premise_summary(k, s, s->a), *b = premise_summary(k, s, s->b);
  if (interval_is_zero(&a->range) || s->a == s->b)
    return conclude_ratio(out, s, s->a, s->b, interval_from_long(!interval_is_zero(&a->range)));
  return b->nonzero && conclude_quotient(out, s, s->a, s->b, summary_div(a, b));
}

/* The quotient a = x / y with y <> 0 is the ratio of x to y. */
bool rule_ratio_of_quotient(fact *out, kernel *k, const step *s)
{
  return s->a && s->a->kind == TERM_DIV && premise_summary(k, s, s->a->right)->nonzero &&
         conclude_ratio(out, s, s->a->left, s->a->right, premise_summary(k, s, s->a)->range);
}

/* The first premise x = y * r bounds a, which is x, y or x / y. If x is z - y, then a may be z too,
   and z = y * (1 + r) bounds y. */
bool rule_summary_of_ratio(fact *out, kernel *k, const step *s)
{
  const fact *given = s->premise_count ? s->premises[0] : NULL;
  if (!given || given->kind != FACT_RATIO || !s->a)
    return false;
  const term *x = given->a, *y = given->b;
  const summary *reference = premise_summary(k, s, y);
  summary factor = summary_of_range(given->ratio);
  if (s->a->kind == TERM_DIV && s->a->left == x && s->a->right == y)
    return reference->nonzero && conclude_summary(out, k, s, s->a, factor);
  if (x->kind == TERM_SUB && x->right == y && s->a != x) {
    factor.range = interval_add_long(&given->ratio, 1);
    x = x->left;
  }
  summary_settle(&factor);
  if (s->a == x)
    return conclude_summary(out, k, s, x, summary_mul(reference, &factor));
  if (s->a != y)
    return false;
  const summary *product = premise_summary(k, s, x);
  factor.nonzero |= product->nonzero;
  summary found = summary_settle(&factor) ? summary_div(product, &factor) : k->unknown;
  return conclude_summary(out, k, s, y, found);
}

/* x = y * r gives |x| = |y| * |r|. Here a is |x|, and b is |y|, or y if that is not negative. */
bool rule_ratio_of_magnitudes(fact *out, kernel *k, const step *s)
{
  if (!s->a || !s->b || s->a->kind != TERM_ABS)
    return false;
  bool absolute = s->b->kind == TERM_ABS;
  const interval *ratio = premise_ratio(s, s->a->left, absolute ? s->b->left : s->b);
  return ratio && (absolute || premise_summary(k, s, s->b)->range.low.sign >= 0) &&
         conclude_ratio(out, s, s->a, s->b, interval_abs(ratio));
}

/* For the sum a of b and c = b * r: a - b = b * r. */
bool rule_ratio_of_sum(fact *out, kernel *k, const step *s)
{
  const term *sum = s->a;
  if (!sum || !is_sum(sum) || (s->b != sum->left && (s->b != sum->right || sum->kind == TERM_SUB)))
    return false;
  const interval *ratio = premise_ratio(s, s->b == sum->left ? sum->right : sum->left, s->b);
  return ratio && conclude_ratio(out, s, term_sub(k->pool, sum, s->b), s->b,
                                 sum->kind == TERM_SUB ? interval_neg(ratio) : *ratio);
}

/* a - b = b * r gives a = b * (1 + r). */
bool rule_ratio_of_relative(fact *out, kernel *k, const step *s)
{
  const interval *r = s->a && s->b ? premise_relative(k, s, s->a, s->b) : NULL;
  return r && conclude_ratio(out, s, s->a, s->b, interval_add_long(r, 1));
}

/* a = b * (1 + r) with r > -1 gives b = a * (1 - r / (1 + r)), which falls as r grows. */
bool rule_relative_inverse(fact *out, kernel *k, const step *s)
{
  const interval *r = s->a && s->b ? premise_relative(k, s, s->a, s->b) : NULL;
  if (!r || !interval_is_bounded(r))
    return false;
  interval low = interval_point(r->low), high = interval_point(r->high);
  interval above_low = interval_add_long(&low, 1), above_high = interval_add_long(&high, 1);
  if (above_low.low.sign <= 0)
    return false;
  low = interval_div(&low, &above_low);
  high = interval_div(&high, &above_high);
  interval both = interval_hull(&low, &high);
  return conclude_ratio(out, s, term_sub(k->pool, s->b, s->a), s->a, interval_neg(&both));
}

/* The relative error of the rounding a. */
bool rule_relative_rounding(fact *out, kernel *k, const step *s)
{
  if (!s->a || s->a->kind != TERM_ROUND)
    return false;
  interval error = summary_relative_error(premise_summary(k, s, s->a->left), s->a->rounding);
  return !error.low.infinite &&
         conclude_ratio(out, s, rounding_error_of(k->pool, s->a), s->a->left, error);
}

/* To nearest, the rounding a of x is at least as close to x as the member b of the format is. So x
   - b = b * r gives a - x = b * r' with |r'| <= |r|, even among the subnormals. */
bool rule_nearest_candidate(fact *out, kernel *k, const step *s)
{
  if (!s->a || !s->b || s->a->kind != TERM_ROUND || !rounding_is_nearest(s->a->rounding) ||
      !summary_fits(premise_summary(k, s, s->b), s->a->rounding.grid))
    return false;
  const interval *r = premise_relative(k, s, s->a->left, s->b);
  return r && conclude_ratio(out, s, rounding_error_of(k->pool, s->a), s->b,
                             interval_symmetric(interval_magnitude(r)));
}
