/* The user's rewriting and approximation hints. Splitting hints are in splits.c. */
#include "search/analysis/error_bounds.h"
#include "search/analysis/hypotheses.h"

static void apply_rewriting(analysis *a, const hint *rewriting)
{
  if (rewriting->condition && !is_true(evaluate(a, rewriting->condition), rewriting->condition))
    return;
  const fact *equal = field_equal(a, rewriting->from, rewriting->to);
  const term *from = rewriting->from, *to = rewriting->to;
  if (!equal)
    return;
  sharpen(a, to);
  /* The two sides may have one representative, which hides the spelling that the hint gives. */
  sharpen_as_spelt(a, to);
  stored_summary(a, to);
  const fact *own = summary_fact(a, from);
  constrain(
      a, DERIVE(a, RULE_TRANSPORT, .subject = from, PREMISES(node_of(a, to)->summary, equal, own)));
}

/* A rewriting of an error also says which two terms are close. */
static void note_partners(analysis *a, const hint *given)
{
  const term *x = given->from, *y = given->to;
  if (given->kind == HINT_REWRITE) {
    const term *error = x->kind == TERM_DIV ? x->left : x;
    if (error->kind != TERM_SUB)
      return;
    x = error->left;
    y = error->right;
  }
  add_partners(a, representative(a, x), representative(a, y));
}

void apply_hints(analysis *a)
{
  const problem *question = a->prover->question;
  for (size_t i = 0; i < question->hint_count; i++)
    if (question->hints[i].kind != HINT_SPLIT)
      note_partners(a, &question->hints[i]);
  for (size_t i = 0; i < question->hint_count && !a->contradiction; i++)
    if (question->hints[i].kind == HINT_REWRITE)
      apply_rewriting(a, &question->hints[i]);
}
