/* From atoms to numerical facts, and back. */
#include "kernel/atom.h"

#include "kernel/rule.h"

/* An inequality as `small <= big`, or `small < big` if it is negated. */
static void order_sides(const prop *literal, const term **small, const term **big)
{
  const prop *atom = literal_atom(literal);
  *small = atom == literal ? atom->a : atom->b;
  *big = atom == literal ? atom->b : atom->a;
}

literal_view view_difference(term_pool *pool, const prop *literal)
{
  const prop *atom = literal_atom(literal);
  bool negated = atom != literal;
  if (atom->kind == PROP_BOUND && !negated)
    return (literal_view){
        .kind = VIEW_BETWEEN, .measured = atom->a, .low = atom->low, .high = atom->high};
  if (atom->kind != PROP_LE && atom->kind != PROP_EQ)
    return (literal_view){.kind = VIEW_NONE};
  const term *small = atom->a, *big = atom->b;
  if (atom->kind == PROP_LE)
    order_sides(literal, &small, &big);
  literal_view view = {.kind = VIEW_BETWEEN, .measured = small, .high = big, .strict = negated};
  if (small->ground && !big->ground)
    view = (literal_view){.kind = VIEW_BETWEEN, .measured = big, .low = small, .strict = negated};
  else if (!big->ground) {
    view.measured = term_sub(pool, small, big);
    view.high = term_integer(pool, 0);
  }
  if (atom->kind == PROP_EQ) {
    view.kind = negated ? VIEW_APART : VIEW_BETWEEN;
    view.low = view.high = view.low ? view.low : view.high;
  }
  return view;
}

literal_view view_literal(term_pool *pool, const prop *literal)
{
  if (literal->kind == PROP_RELATIVE)
    return (literal_view){.kind = VIEW_RATIO,
                          .measured = term_sub(pool, literal->a, literal->b),
                          .reference = literal->b,
                          .low = literal->low,
                          .high = literal->high};
  const term *small = NULL, *big = NULL;
  if (literal_atom(literal)->kind == PROP_LE)
    order_sides(literal, &small, &big);
  if (!small || small->kind != TERM_ABS || small->ground || big->ground)
    return view_difference(pool, literal);
  const term *factor = term_integer(pool, 1);
  if (big->kind == TERM_MUL && (big->left->ground || big->right->ground)) {
    factor = big->left->ground ? big->left : big->right;
    big = big->left->ground ? big->right : big->left;
  }
  return (literal_view){.kind = VIEW_RATIO,
                        .measured = small->left,
                        .reference = big->kind == TERM_ABS ? big->left : big,
                        .high = factor,
                        .strict = literal->kind == PROP_NOT,
                        .symmetric = true,
                        .needs_sign = big->kind != TERM_ABS};
}

literal_view view_claim(term_pool *pool, const prop *claim)
{
  if (claim->kind != PROP_ENCLOSE)
    return view_literal(pool, claim);
  return (literal_view){.kind = claim->b ? VIEW_RATIO : VIEW_BETWEEN,
                        .measured = claim->b ? term_sub(pool, claim->a, claim->b) : claim->a,
                        .reference = claim->b};
}

/* The numbers that may lie between the ends (`outer`), or those that surely do. */
static interval between_ends(kernel *k, const step *s, const literal_view *view, bool outer)
{
  interval result = interval_whole();
  if (view->low) {
    const interval *end = &premise_summary(k, s, view->low)->range;
    result.low = outer ? end->low : end->high;
    result.low_open = view->strict;
  }
  if (view->high) {
    const interval *end = &premise_summary(k, s, view->high)->range;
    result.high = outer ? end->high : end->low;
    result.high_open = view->strict;
  }
  if (view->symmetric) {
    result.low = dyadic_neg(&result.high);
    result.low_open = result.high_open;
  }
  return result;
}

static summary apart_from(const summary *x, const interval *excluded)
{
  summary result = *x;
  if (interval_is_point(excluded)) {
    result.nonzero |= interval_is_zero(excluded);
    result.range.low_open |= !dyadic_compare(&x->range.low, &excluded->low);
    result.range.high_open |= !dyadic_compare(&x->range.high, &excluded->low);
  }
  return result;
}

/* What the literal p, a premise, says of the term a: the term that it measures, or one side. */
bool rule_atom_to_summary(assertion *out, kernel *k, const step *s)
{
  if (!s->proposition || !s->subject || !premise_holds(s, s->proposition))
    return false;
  const prop *atom = literal_atom(s->proposition);
  if (s->proposition->kind == PROP_FIX || s->proposition->kind == PROP_FLT) {
    if (atom->bits <= -SUMMARY_EXPONENTS || atom->bits >= SUMMARY_EXPONENTS)
      return false;
    if (atom->kind == PROP_FLT && atom->bits < 1)
      return conclude_summary(out, k, s, atom->a, summary_of_range(interval_from_long(0)));
    return conclude_member(out, k, s, atom->a,
                           atom->kind == PROP_FIX ? (format){NO_PRECISION, atom->bits}
                                                  : (format){atom->bits, NO_MIN_EXPONENT});
  }
  literal_view view = view_difference(k->pool, s->proposition);
  if (view.kind == VIEW_NONE)
    return false;
  if (s->subject != view.measured) {
    if (atom->kind == PROP_BOUND || (s->subject != atom->a && s->subject != atom->b))
      return false;
    const term *other = s->subject == atom->a ? atom->b : atom->a;
    bool is_small = (s->subject == atom->a) == (atom == s->proposition);
    view.low = atom->kind == PROP_EQ || !is_small ? other : NULL;
    view.high = atom->kind == PROP_EQ || is_small ? other : NULL;
  }
  if (view.kind == VIEW_APART)
    return conclude_summary(
        out, k, s, s->subject,
        apart_from(premise_summary(k, s, s->subject), &premise_summary(k, s, view.low)->range));
  return conclude_summary(out, k, s, s->subject, summary_of_range(between_ends(k, s, &view, true)));
}

/* |a| <= c * |b| or |a| <= c * b with c > 0 gives a = b * r with |r| <= c; `a -/ b` says as much.
 */
bool rule_atom_to_ratio(assertion *out, kernel *k, const step *s)
{
  if (!s->proposition || !premise_holds(s, s->proposition))
    return false;
  literal_view view = view_literal(k->pool, s->proposition);
  if (view.kind != VIEW_RATIO ||
      (view.symmetric && !summary_is_positive(premise_summary(k, s, view.high))))
    return false;
  interval ratio = between_ends(k, s, &view, true);
  out->kind = FACT_FALSE;
  return interval_is_empty(&ratio) || conclude_ratio(out, s, view.measured, view.reference, ratio);
}

bool rule_atom_to_equal(assertion *out, kernel *k, const step *s)
{
  (void)k;
  return s->proposition && s->proposition->kind == PROP_EQ && premise_holds(s, s->proposition) &&
         conclude_equal(out, s->proposition->a, s->proposition->b);
}

/* What is not in [low, high] is below low or above high. */
bool rule_outside_bound(assertion *out, kernel *k, const step *s)
{
  const prop *p = s->proposition;
  return p && p->kind == PROP_BOUND && premise_holds(s, prop_not(k->pool, p)) &&
         conclude_holds(out, prop_or(k->pool, prop_lt(k->pool, p->a, p->low),
                                     prop_lt(k->pool, p->high, p->a)));
}

static bool disjoint(const interval *a, const interval *b)
{
  interval common = interval_intersect(a, b);
  return interval_is_empty(&common);
}

/* An infinite end on the wrong side stands for an end of which nothing is known. */
static bool surely_between(kernel *k, const step *s, const literal_view *view, const interval *x)
{
  interval inner = between_ends(k, s, view, false);
  return !(inner.low.infinite && inner.low.sign > 0) &&
         !(inner.high.infinite && inner.high.sign < 0) && interval_contains(&inner, x);
}

static bool is_ordered(const step *s, const term *small, const term *big, bool strict)
{
  if (small && big && premise_equal(s, small, big))
    return !strict;
  return small && big && small->kind == TERM_CONSTANT && big->kind == TERM_CONSTANT &&
         mpq_cmp(small->value, big->value) < 0;
}

static bool check_difference(kernel *k, const step *s, const literal_view *view)
{
  if (view->kind == VIEW_NONE)
    return false;
  const summary *x = premise_summary(k, s, view->measured);
  if (view->kind == VIEW_APART) {
    const interval *excluded = &premise_summary(k, s, view->low)->range;
    dyadic most = interval_magnitude(excluded);
    return (x->nonzero && !most.sign) || dyadic_compare(&most, &x->least) < 0 ||
           disjoint(&x->range, excluded);
  }

  if (surely_between(k, s, view, &x->range))
    return true;
  /* A term that equals an end, or a constant, needs no enclosure. */
  const term *value = view->measured;
  for (size_t i = 0; i < s->premise_count; i++)
    if (fact_is(s->premises[i], FACT_EQUAL) && said(s->premises[i])->a == view->measured)
      value = said(s->premises[i])->b;
  return (!view->low || is_ordered(s, view->low, value, view->strict)) &&
         (!view->high || is_ordered(s, value, view->high, view->strict));
}

static bool check_ratio(kernel *k, const step *s, const literal_view *view)
{
  const interval *ratio =
      view->kind == VIEW_RATIO ? premise_ratio(s, view->measured, view->reference) : NULL;
  if (!ratio)
    return false;
  const summary *reference = premise_summary(k, s, view->reference);
  if ((view->strict && !reference->nonzero) || (view->needs_sign && reference->range.low.sign < 0))
    return false;
  return surely_between(k, s, view, ratio);
}

/* An enclosure is asked for, and any finite one answers. */
static bool check_enclosure(kernel *k, const step *s, const prop *p)
{
  const interval *found = p->b ? premise_ratio(s, term_sub(k->pool, p->a, p->b), p->b)
                               : &premise_summary(k, s, p->a)->range;
  return found && interval_is_bounded(found);
}

static bool refutes(kernel *k, const step *s, const prop *atom)
{
  literal_view view = view_literal(k->pool, atom);
  if (atom->kind != PROP_BOUND && atom->kind != PROP_RELATIVE)
    return false;
  interval outer = between_ends(k, s, &view, true);
  if (atom->kind == PROP_BOUND)
    return disjoint(&premise_summary(k, s, atom->a)->range, &outer);
  const interval *ratio = premise_ratio(s, view.measured, view.reference);
  return ratio && premise_summary(k, s, view.reference)->nonzero && disjoint(ratio, &outer);
}

static bool literal_follows(kernel *k, const step *s, const prop *literal)
{
  const prop *atom = literal_atom(literal);
  const summary *x = premise_summary(k, s, atom->a);
  switch (literal->kind) {
  case PROP_FIX:
    return interval_is_zero(&x->range) ||
           (x->grid.min_exponent >= atom->bits && x->grid.min_exponent != NO_MIN_EXPONENT);
  case PROP_FLT:
    return interval_is_zero(&x->range) ||
           (x->grid.precision <= atom->bits && x->grid.precision != NO_PRECISION);
  case PROP_ENCLOSE: return check_enclosure(k, s, atom);
  case PROP_EQ:
  case PROP_LE:
    if (premise_equal(s, atom->a, atom->b))
      return true;
    break;
  default: break;
  }
  literal_view difference = view_difference(k->pool, literal),
               view = view_literal(k->pool, literal);
  return check_difference(k, s, &difference) || check_ratio(k, s, &view) ||
         (atom != literal && refutes(k, s, atom));
}

/* The literal p follows from the summaries, ratios and equalities among the premises. */
bool rule_atom_check(assertion *out, kernel *k, const step *s)
{
  return s->proposition && prop_is_atom(literal_atom(s->proposition)) &&
         literal_follows(k, s, s->proposition) && conclude_holds(out, s->proposition);
}

/* A comparison implies the comparison p of the same terms with ends that are no tighter. Ends are
   compared exactly, so that a decimal bound implies itself. */
bool rule_atom_weaken(assertion *out, kernel *k, const step *s)
{
  if (!s->proposition || !s->premise_count || !fact_is(s->premises[0], FACT_HOLDS))
    return false;
  literal_view given = view_literal(k->pool, said(s->premises[0])->holds),
               wanted = view_literal(k->pool, s->proposition);
  bool tightens = wanted.strict && !given.strict;
  return given.kind == wanted.kind && (given.kind == VIEW_BETWEEN || given.kind == VIEW_RATIO) &&
         !given.symmetric && !wanted.symmetric && given.measured == wanted.measured &&
         given.reference == wanted.reference &&
         (!wanted.low || is_ordered(s, wanted.low, given.low, tightens)) &&
         (!wanted.high || is_ordered(s, given.high, wanted.high, tightens)) &&
         conclude_holds(out, s->proposition);
}
