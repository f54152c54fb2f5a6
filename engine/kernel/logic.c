/* Propositional reasoning. */
#include "kernel/rule.h"

/* The assumption of the current scope, or of the one `levels_up` levels above it, holds. */
bool rule_assumption(assertion *out, kernel *k, const step *s)
{
  if (s->levels_up < 0 || s->levels_up >= k->current->depth)
    return false;
  return conclude_holds(out, k->path.items[k->current->depth - s->levels_up]->assumption);
}

static bool truth_of(const prop *p, bool left, bool right)
{
  switch (p->kind) {
  case PROP_AND: return left && right;
  case PROP_OR: return left || right;
  case PROP_IMPLIES: return !left || right;
  default: return p->kind == PROP_TRUE;
  }
}

static bool opposed(const prop *p, const prop *q)
{
  return (p->kind == PROP_NOT && p->left == q) || (q->kind == PROP_NOT && q->left == p);
}

/* The rows of p's truth table, one a bit, in which the literal has this value. */
static unsigned rows_where(const prop *p, const prop *literal, bool value)
{
  const prop *parts[] = {p, p->left, p->right};
  unsigned rows = 0;
  for (unsigned row = 0; row < 4; row++) {
    bool truths[] = {truth_of(p, row & 1, row & 2), row & 1, row & 2}, possible = true;
    for (size_t i = 0; i < 3 && parts[i]; i++)
      if (literal == parts[i] || opposed(literal, parts[i]))
        possible = possible && (truths[i] == (literal == parts[i])) == value;
    rows |= (unsigned)possible << row;
  }
  return rows;
}

/* By the truth table of the connective p. The conclusion is p (`part` 0) or its left (1) or right
   (2) operand, negated if `negated`. */
bool rule_connective(assertion *out, kernel *k, const step *s)
{
  const prop *p = s->proposition;
  if (!p || prop_is_atom(p) || p->kind == PROP_NOT)
    return false;
  const prop *wanted = s->part == 1 ? p->left : s->part == 2 ? p->right : p;
  if (!wanted)
    return false;
  wanted = s->negated ? prop_not(k->pool, wanted) : wanted;
  unsigned counterexamples = wanted->kind == PROP_TRUE ? 0 : rows_where(p, wanted, false);
  for (size_t i = 0; i < s->premise_count; i++)
    if (fact_is(s->premises[i], FACT_HOLDS))
      counterexamples &= rows_where(p, said(s->premises[i])->holds, true);
  return !counterexamples && conclude_holds(out, wanted);
}

/* p and its negation cannot both hold. */
bool rule_contradiction(assertion *out, kernel *k, const step *s)
{
  out->kind = FACT_FALSE;
  return s->proposition && premise_holds(s, s->proposition) &&
         (s->proposition->kind == PROP_FALSE ||
          premise_holds(s, prop_not(k->pool, s->proposition)));
}

/* Anything follows from a contradiction. */
bool rule_ex_falso(assertion *out, kernel *k, const step *s)
{
  (void)k;
  return s->proposition && s->premise_count && fact_is(s->premises[0], FACT_FALSE) &&
         conclude_holds(out, s->proposition);
}

/* Two summaries of a term, or two ratios of a pair, are both true. */
bool rule_meet(assertion *out, kernel *k, const step *s)
{
  const fact *second = s->premise_count == 2 ? s->premises[1] : NULL;
  if (fact_is(second, FACT_RATIO))
    return conclude_ratio(out, s, said(second)->a, said(second)->b, said(second)->ratio);
  return fact_is(second, FACT_SUMMARY) &&
         conclude_summary(out, k, s, said(second)->a, said(second)->summary);
}

static bool can_join(const fact *given)
{
  return !fact_is(given, FACT_FORM) && !fact_is(given, FACT_SCALED);
}

/* Two facts, one under an assumption and one under its negation, give their hull. */
bool rule_cases(assertion *out, kernel *k, const step *s)
{
  if (s->premise_count != 2 || !s->premises[0] || !s->premises[1])
    return false;
  const fact *first = s->premises[0], *second = s->premises[1];
  if (said(first)->scope->parent != k->current || said(second)->scope->parent != k->current ||
      said(second)->scope->assumption != prop_not(k->pool, said(first)->scope->assumption) ||
      !can_join(first) || !can_join(second))
    return false;
  *out = *said(said(first)->kind == FACT_FALSE ? second : first);
  if (said(first)->kind == FACT_FALSE || said(second)->kind == FACT_FALSE)
    return true;
  if (said(first)->kind != said(second)->kind || said(first)->a != said(second)->a ||
      said(first)->b != said(second)->b)
    return false;
  if (said(first)->kind == FACT_SUMMARY)
    out->summary = summary_hull(&said(first)->summary, &said(second)->summary);
  if (said(first)->kind == FACT_RATIO)
    out->ratio = interval_hull(&said(first)->ratio, &said(second)->ratio);
  return said(first)->kind != FACT_HOLDS || said(first)->holds == said(second)->holds;
}
