/* A guard such as |x| < 700 \/ x in [700, 710] would double a sweep through a table. Before a long
   sweep it is replaced by the hull of what it says of the inputs, and split only as a last resort.
 */
#include "search/cases/case.h"
#include "search/analysis/hypotheses.h"

enum { LONG_SWEEP = 1024, NESTING_LIMIT = 4, INPUT_LIMIT = 4 };

/* How many combinations of table entries the claim depends on. */
static double sweep_length(analysis *a, const cone *found)
{
  map seen = {0};
  double length = 1;
  for (size_t i = 0; i < found->choices.count; i++) {
    const term *read = found->choices.items[i];
    if (read->kind == TERM_TABLE && !map_get(&seen, read->left->id)) {
      map_put(a->memory, &seen, read->left->id, read);
      length *= (double)read->table->count;
    }
  }
  return length;
}

static const prop *open_disjunction(const analysis *a)
{
  for (size_t i = 0; i < a->pass.open_clauses.count; i++)
    if (said(a->pass.open_clauses.items[i])->holds->kind == PROP_OR)
      return said(a->pass.open_clauses.items[i])->holds;
  return NULL;
}

static const fact *hull_over_clauses(prover *p, const proof_case *c, const term *input)
{
  analysis a;
  open_case(&a, p, c);
  const fact *own = summary_fact(&a, input);
  const prop *clause = c->depth < NESTING_LIMIT ? open_disjunction(&a) : NULL;
  if (a.contradiction || !clause)
    return kernel_keep(p->kernel, a.contradiction ? a.contradiction : own);
  const fact *halves[2];
  for (int side = 0; side < 2; side++) {
    const prop *assumption = side ? prop_not(p->pool, clause->left) : clause->left;
    proof_case half = {.scope = kernel_open(p->kernel, c->scope, assumption),
                       .depth = c->depth + 1};
    halves[side] = hull_over_clauses(p, &half, input);
  }
  return join_halves(p, c, halves[0], halves[1]);
}

bool postpone_clauses(prover *p, const proof_case *root)
{
  if (!root->options.count || !root->options.items[0].by_clause)
    return false;
  analysis a;
  open_case(&a, p, root);
  size_t last = root->count - 1;
  while (!is_open(root, last))
    last--;
  cone found = cone_of(&a, &root->results[last]);
  const prop *clause = open_disjunction(&a);
  if (!clause || sweep_length(&a, &found) < LONG_SWEEP)
    return false;
  term_list inputs = {0};
  for (size_t i = 0; i < found.subjects.count && inputs.count < INPUT_LIMIT; i++)
    if (is_input(p, found.subjects.items[i]))
      VECTOR_PUSH(&p->memory, inputs, found.subjects.items[i]);
  for (size_t i = 0; i < inputs.count; i++) {
    const fact *lemma = hull_over_clauses(p, root, inputs.items[i]);
    if (lemma)
      VECTOR_PUSH(&p->memory, p->given, lemma);
  }
  p->postponed = clause;
  return true;
}
