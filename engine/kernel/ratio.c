/* Between ratios and summaries. */
#include "kernel/rule.h"
#include "kernel/shape.h"
#include "number/summary_rounding.h"

static bool conclude_quotient(assertion *out, const step *s, const term *a, const term *b,
                              summary quotient)
{
  return summary_settle(&quotient) && conclude_ratio(out, s, a, b, quotient.range);
}

/* a = b * (a / b) where b is not zero, and 0 = b * 0. */
bool rule_ratio_of_summaries(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !s->reference)
    return false;
  const summary *a = premise_summary(k, s, s->subject), *b = premise_summary(k, s, s->reference);
  if (interval_is_zero(&a->range) || s->subject == s->reference)
    return conclude_ratio(out, s, s->subject, s->reference,
                          interval_from_long(!interval_is_zero(&a->range)));
  return b->nonzero && conclude_quotient(out, s, s->subject, s->reference, summary_div(a, b));
}

/* The quotient a = x / y with y <> 0 is the ratio of x to y. */
bool rule_ratio_of_quotient(assertion *out, kernel *k, const step *s)
{
  return s->subject && s->subject->kind == TERM_DIV &&
         premise_summary(k, s, s->subject->right)->nonzero &&
         conclude_ratio(out, s, s->subject->left, s->subject->right,
                        premise_summary(k, s, s->subject)->range);
}

/* The first premise x = y * r bounds a, which is x, y or x / y. If x is z - y, then a may be z too,
   and z = y * (1 + r) bounds y. */
bool rule_summary_of_ratio(assertion *out, kernel *k, const step *s)
{
  const fact *given = s->premise_count ? s->premises[0] : NULL;
  if (!fact_is(given, FACT_RATIO) || !s->subject)
    return false;
  const term *x = said(given)->a, *y = said(given)->b;
  const summary *reference = premise_summary(k, s, y);
  summary factor = summary_of_range(said(given)->ratio);
  if (s->subject->kind == TERM_DIV && s->subject->left == x && s->subject->right == y)
    return reference->nonzero && conclude_summary(out, k, s, s->subject, factor);
  if (x->kind == TERM_SUB && x->right == y && s->subject != x) {
    factor.range = interval_add_long(&said(given)->ratio, 1);
    x = x->left;
  }
  summary_settle(&factor);
  if (s->subject == x)
    return conclude_summary(out, k, s, x, summary_mul(reference, &factor));
  if (s->subject != y)
    return false;
  const summary *product = premise_summary(k, s, x);
  factor.nonzero |= product->nonzero;
  summary found = summary_settle(&factor) ? summary_div(product, &factor) : k->unknown;
  return conclude_summary(out, k, s, y, found);
}

/* x = y * r gives |x| = |y| * |r|. Here a is |x|, and b is |y|, or y if that is not negative. */
bool rule_ratio_of_magnitudes(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !s->reference || s->subject->kind != TERM_ABS)
    return false;
  bool absolute = s->reference->kind == TERM_ABS;
  const interval *ratio =
      premise_ratio(s, s->subject->left, absolute ? s->reference->left : s->reference);
  return ratio && (absolute || premise_summary(k, s, s->reference)->range.low.sign >= 0) &&
         conclude_ratio(out, s, s->subject, s->reference, interval_abs(ratio));
}

/* For the sum a of b and c = b * r: a - b = b * r. */
bool rule_ratio_of_sum(assertion *out, kernel *k, const step *s)
{
  const term *sum = s->subject;
  if (!sum || !is_sum(sum) ||
      (s->reference != sum->left && (s->reference != sum->right || sum->kind == TERM_SUB)))
    return false;
  const interval *ratio =
      premise_ratio(s, s->reference == sum->left ? sum->right : sum->left, s->reference);
  return ratio && conclude_ratio(out, s, term_sub(k->pool, sum, s->reference), s->reference,
                                 sum->kind == TERM_SUB ? interval_neg(ratio) : *ratio);
}

/* a - b = b * r gives a = b * (1 + r). */
bool rule_ratio_of_relative(assertion *out, kernel *k, const step *s)
{
  const interval *r =
      s->subject && s->reference ? premise_relative(k, s, s->subject, s->reference) : NULL;
  return r && conclude_ratio(out, s, s->subject, s->reference, interval_add_long(r, 1));
}

/* a = b * (1 + r) with r > -1 gives b = a * (1 - r / (1 + r)), which falls as r grows. */
bool rule_relative_inverse(assertion *out, kernel *k, const step *s)
{
  const interval *r =
      s->subject && s->reference ? premise_relative(k, s, s->subject, s->reference) : NULL;
  if (!r || !interval_is_bounded(r))
    return false;
  interval low = interval_point(r->low), high = interval_point(r->high);
  interval above_low = interval_add_long(&low, 1), above_high = interval_add_long(&high, 1);
  if (above_low.low.sign <= 0)
    return false;
  low = interval_div(&low, &above_low);
  high = interval_div(&high, &above_high);
  interval both = interval_hull(&low, &high);
  return conclude_ratio(out, s, term_sub(k->pool, s->reference, s->subject), s->subject,
                        interval_neg(&both));
}

/* The relative error of the rounding a. */
bool rule_relative_rounding(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || s->subject->kind != TERM_ROUND)
    return false;
  interval error =
      summary_relative_error(premise_summary(k, s, s->subject->left), s->subject->rounding);
  return !error.low.infinite &&
         conclude_ratio(out, s, rounding_error_of(k->pool, s->subject), s->subject->left, error);
}

/* To nearest, the rounding a of x is at least as close to x as the member b of the format is. So x
   - b = b * r gives a - x = b * r' with |r'| <= |r|, even among the subnormals. */
bool rule_nearest_candidate(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !s->reference || s->subject->kind != TERM_ROUND ||
      !rounding_is_nearest(s->subject->rounding) ||
      !summary_fits(premise_summary(k, s, s->reference), s->subject->rounding.grid))
    return false;
  const interval *r = premise_relative(k, s, s->subject->left, s->reference);
  return r && conclude_ratio(out, s, rounding_error_of(k->pool, s->subject), s->reference,
                             interval_symmetric(interval_magnitude(r)));
}
