/* Propositional reasoning. */
#include "kernel/rule.h"

/* The assumption of the current scope, or of the one n[0] levels above it, holds. */
bool rule_assumption(fact *out, kernel *k, const step *s)
{
  if (s->n[0] < 0 || s->n[0] >= k->current->depth)
    return false;
  return conclude_holds(out, k->path.items[k->current->depth - s->n[0]]->assumption);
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

/* By the truth table of the connective p. The conclusion is p (n[0] = 0) or its left (1) or right
   (2) operand, negated if n[1]. */
bool rule_connective(fact *out, kernel *k, const step *s)
{
  const prop *p = s->p;
  if (!p || prop_is_atom(p) || p->kind == PROP_NOT)
    return false;
  const prop *wanted = s->n[0] == 1 ? p->left : s->n[0] == 2 ? p->right : p;
  if (!wanted)
    return false;
  wanted = s->n[1] ? prop_not(k->pool, wanted) : wanted;
  unsigned counterexamples = wanted->kind == PROP_TRUE ? 0 : rows_where(p, wanted, false);
  for (size_t i = 0; i < s->premise_count; i++)
    if (s->premises[i] && s->premises[i]->kind == FACT_HOLDS)
      counterexamples &= rows_where(p, s->premises[i]->holds, true);
  return !counterexamples && conclude_holds(out, wanted);
}

/* p and its negation cannot both hold. */
bool rule_contradiction(fact *out, kernel *k, const step *s)
{
  out->kind = FACT_FALSE;
  return s->p && premise_holds(s, s->p) &&
         (s->p->kind == PROP_FALSE || premise_holds(s, prop_not(k->pool, s->p)));
}

/* Anything follows from a contradiction. */
bool rule_ex_falso(fact *out, kernel *k, const step *s)
{
  (void)k;
  return s->p && s->premise_count && s->premises[0] && s->premises[0]->kind == FACT_FALSE &&
         conclude_holds(out, s->p);
}

/* Two summaries of a term, or two ratios of a pair, are both true. */
bool rule_meet(fact *out, kernel *k, const step *s)
{
  const fact *second = s->premise_count == 2 ? s->premises[1] : NULL;
  if (second && second->kind == FACT_RATIO)
    return conclude_ratio(out, s, second->a, second->b, second->ratio);
  return second && second->kind == FACT_SUMMARY &&
         conclude_summary(out, k, s, second->a, second->summary);
}

/* Two facts, one under an assumption and one under its negation, give their hull. */
bool rule_cases(fact *out, kernel *k, const step *s)
{
  if (s->premise_count != 2 || !s->premises[0] || !s->premises[1])
    return false;
  const fact *first = s->premises[0], *second = s->premises[1];
  if (first->scope->parent != k->current || second->scope->parent != k->current ||
      second->scope->assumption != prop_not(k->pool, first->scope->assumption) ||
      first->kind == FACT_FORM || second->kind == FACT_FORM)
    return false;
  *out = first->kind == FACT_FALSE ? *second : *first;
  if (first->kind == FACT_FALSE || second->kind == FACT_FALSE)
    return true;
  if (first->kind != second->kind || first->a != second->a || first->b != second->b)
    return false;
  if (first->kind == FACT_SUMMARY)
    out->summary = summary_hull(&first->summary, &second->summary);
  if (first->kind == FACT_RATIO)
    out->ratio = interval_hull(&first->ratio, &second->ratio);
  return first->kind != FACT_HOLDS || first->holds == second->holds;
}
