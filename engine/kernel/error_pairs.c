/* The paper's rewritings: the absolute or relative error between two terms of like structure, from
   the errors between their operands. If `commuted`, the operands of the reference b are taken in
   the other order. */
#include "kernel/rule.h"

/* a - b = (a - c) + (c - b), for the `middle` c. A difference may be given reversed. */
bool rule_difference_chain(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !s->reference || !s->middle)
    return false;
  summary second = *premise_difference(k, s, s->middle, s->reference);
  summary reversed = summary_neg(premise_difference(k, s, s->reference, s->middle));
  second = summary_meet(&second, &reversed);
  return conclude_summary(out, k, s, term_sub(k->pool, s->subject, s->reference),
                          summary_add(premise_difference(k, s, s->subject, s->middle), &second));
}

typedef struct {
  const term *a1, *a2, *b1, *b2;
} operand_pairs;

static bool pair_operands(operand_pairs *pairs, const step *s)
{
  const term *a = s->subject, *b = s->reference;
  if (!a || !b || a->kind != b->kind || !a->left ||
      (s->commuted && a->kind != TERM_ADD && a->kind != TERM_MUL) ||
      (a->kind == TERM_SELECT && a->condition != b->condition))
    return false;
  *pairs = (operand_pairs){a->left, a->right, s->commuted ? b->right : b->left,
                           s->commuted ? b->left : b->right};
  return true;
}

static interval sum_of_products(const interval *a, const interval *b, const interval *c,
                                const interval *d)
{
  interval first = interval_mul(a, b), second = interval_mul(c, d);
  return interval_add(&first, &second);
}

static interval product_difference(kernel *k, const step *s, const operand_pairs *p,
                                   const interval *d1, const interval *d2)
{
  /* a1 a2 - b1 b2 = d1 a2 + b1 d2 = d1 b2 + a1 d2. */
  interval one = sum_of_products(d1, &premise_summary(k, s, p->a2)->range,
                                 &premise_summary(k, s, p->b1)->range, d2);
  interval other = sum_of_products(d1, &premise_summary(k, s, p->b2)->range,
                                   &premise_summary(k, s, p->a1)->range, d2);
  return interval_intersect(&one, &other);
}

static summary difference(kernel *k, const step *s, const operand_pairs *p)
{
  const summary *d1 = premise_difference(k, s, p->a1, p->b1);
  const summary *d2 = p->a2 ? premise_difference(k, s, p->a2, p->b2) : d1;
  switch (s->subject->kind) {
  case TERM_NEG: return summary_neg(d1);
  case TERM_ABS: return summary_of_range(interval_symmetric(interval_magnitude(&d1->range)));
  case TERM_ADD: return summary_add(d1, d2);
  case TERM_SUB: return summary_sub(d1, d2);
  case TERM_SELECT: return summary_hull(d1, d2);
  case TERM_MUL: return summary_of_range(product_difference(k, s, p, &d1->range, &d2->range));
  case TERM_DIV: {
    /* a1 / a2 - b = (d1 - b d2) / a2. */
    summary scaled = summary_mul(premise_summary(k, s, s->reference), d2),
            top = summary_sub(d1, &scaled);
    return premise_summary(k, s, p->b2)->nonzero ? summary_div(&top, premise_summary(k, s, p->a2))
                                                 : k->unknown;
  }
  case TERM_SQRT: {
    /* a - b = d1 / (a + b). */
    summary sum =
        summary_add(premise_summary(k, s, s->subject), premise_summary(k, s, s->reference));
    bool defined = premise_summary(k, s, p->a1)->range.low.sign >= 0 &&
                   premise_summary(k, s, p->b1)->range.low.sign >= 0;
    return defined && summary_settle(&sum) ? summary_div(d1, &sum) : k->unknown;
  }
  default: return k->unknown;
  }
}

bool rule_difference_of_operands(assertion *out, kernel *k, const step *s)
{
  operand_pairs pairs;
  return pair_operands(&pairs, s) &&
         conclude_summary(out, k, s, term_sub(k->pool, s->subject, s->reference),
                          difference(k, s, &pairs));
}

static bool conclude_relative(assertion *out, kernel *k, const step *s, interval error)
{
  return conclude_ratio(out, s, term_sub(k->pool, s->subject, s->reference), s->reference, error);
}

/* a = c (1 + r1) and c = b (1 + r2) give a = b (1 + r1) (1 + r2). */
bool rule_relative_chain(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !s->reference || !s->middle)
    return false;
  const interval *first = premise_relative(k, s, s->subject, s->middle);
  const interval *second = premise_relative(k, s, s->middle, s->reference);
  return first && second && conclude_relative(out, k, s, interval_compose(first, second));
}

/* The error of a sum is w r1 + (1 - w) r2, where the weight w is b1 / b. It is linear in w, so the
   ends of w's range bound it. Summands of one sign have w in [0, 1], even where both are zero. */
static bool relative_of_sum(interval *result, kernel *k, const step *s, const operand_pairs *p,
                            const interval *r1, const interval *r2)
{
  const summary *first = premise_summary(k, s, p->b1), *whole = premise_summary(k, s, s->reference);
  summary second = *premise_summary(k, s, p->b2);
  second = s->subject->kind == TERM_SUB ? summary_neg(&second) : second;
  interval weight = summary_div(first, whole).range, rest = summary_div(&second, whole).range;
  interval one = interval_from_long(1), unit = interval_between((dyadic){0}, one.high);
  rest = interval_sub(&one, &rest);
  weight = interval_intersect(&weight, &rest);
  if ((first->range.low.sign >= 0 && second.range.low.sign >= 0) ||
      (first->range.high.sign <= 0 && second.range.high.sign <= 0))
    weight = interval_intersect(&weight, &unit);
  if (!interval_is_bounded(&weight) || interval_is_empty(&weight))
    return false;
  for (int i = 0; i < 2; i++) {
    interval w = interval_point(i ? weight.high : weight.low), complement = interval_sub(&one, &w);
    interval at_end = sum_of_products(&w, r1, &complement, r2);
    at_end.low_open = at_end.high_open = false;
    *result = i ? interval_hull(result, &at_end) : at_end;
  }
  return true;
}

static bool relative(interval *result, kernel *k, const step *s, const operand_pairs *p)
{
  const interval *r1 = premise_relative(k, s, p->a1, p->b1);
  const interval *r2 = p->a2 ? premise_relative(k, s, p->a2, p->b2) : r1;
  if (!r1 || !r2)
    return false;
  interval factor = interval_add_long(r2, 1);
  switch (s->subject->kind) {
  case TERM_NEG: *result = *r1; return true;
  case TERM_ABS: *result = *r1; return factor.low.sign >= 0;
  case TERM_SELECT: *result = interval_hull(r1, r2); return true;
  case TERM_MUL: *result = interval_compose(r1, r2); return true;
  case TERM_ADD:
  case TERM_SUB: return relative_of_sum(result, k, s, p, r1, r2);
  case TERM_DIV:
    /* (1 + r1) / (1 + r2) - 1 = (r1 - r2) / (1 + r2). */
    *result = interval_sub(r1, r2);
    *result = interval_div(result, &factor);
    return factor.low.sign > 0 && premise_summary(k, s, p->b2)->nonzero;
  case TERM_SQRT:
    /* sqrt(1 + r) - 1 = r / (1 + sqrt(1 + r)). */
    if (factor.low.sign < 0 || premise_summary(k, s, p->b1)->range.low.sign < 0)
      return false;
    factor = interval_sqrt(&factor);
    factor = interval_add_long(&factor, 1);
    *result = interval_div(r1, &factor);
    return true;
  default: return false;
  }
}

bool rule_relative_of_operands(assertion *out, kernel *k, const step *s)
{
  operand_pairs pairs;
  interval error;
  return pair_operands(&pairs, s) && relative(&error, k, s, &pairs) &&
         conclude_relative(out, k, s, error);
}
