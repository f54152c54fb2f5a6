/* Tells where a claim is hardest, and what its error is made of. */
#include <stdlib.h>

#include "kernel/form.h"
#include "kernel/shape.h"
#include "search/cases/case.h"
#include "search/analysis/forms.h"
#include "search/analysis/hypotheses.h"
#include "term/walk.h"

typedef struct {
  analysis *a;
  outcome_claim *report;
  arena *memory;
} explanation;

static void add_range(const explanation *e, const term *t)
{
  VECTOR_PUSH(e->memory, e->report->worst_case, (outcome_range){t, summary_of(e->a, t)->range});
}

static void add_input(void *data, const term *t)
{
  const explanation *e = data;
  if (is_input(e->a->prover, t))
    add_range(e, t);
}

/* The user's term behind a term of the error form: its rounding, or the hypothesis that bounds it.
 */
static const term *source_of(analysis *a, const monomial *power)
{
  const form_context *context = kernel_forms(a->kernel);
  for (int i = 0; i < monomial_length(power); i++) {
    const symbol *v = symbol_of(context, power->factors[i]);
    if (v->primary)
      continue;
    const term *rounded = is_rounding_error(v->source) ? v->source->left : v->source;
    return node_of(a, rounded)->origin ? node_of(a, rounded)->origin : rounded;
  }
  return NULL;
}

static int by_share(const void *left, const void *right)
{
  double first = ((const outcome_share *)left)->share,
         second = ((const outcome_share *)right)->share;
  return first > second ? -1 : first < second;
}

static void add_share(const explanation *e, const term *source, double share)
{
  size_t i = 0;
  while (i < e->report->shares.count && e->report->shares.items[i].source != source)
    i++;
  if (i == e->report->shares.count)
    VECTOR_PUSH(e->memory, e->report->shares, (outcome_share){source, 0});
  e->report->shares.items[i].share += share;
}

static void add_shares(const explanation *e, const form *error)
{
  if (magnitude_is_zero(error->size))
    return;
  const term *common = source_of(e->a, &error->scale);
  double total = magnitude_over(error->size, error->size.exponent);
  for (size_t i = 0; i < error->count; i++) {
    const term *source = source_of(e->a, &error->terms[i].power);
    add_share(e, source ? source : common,
              magnitude_over(error->terms[i].size, error->size.exponent) / total);
  }
  if (e->report->shares.count)
    qsort(e->report->shares.items, e->report->shares.count, sizeof(outcome_share), by_share);
}

void explain(outcome_claim *report, arena *memory, prover *p, const proof_case *where, claim *c)
{
  analysis a;
  explanation e = {&a, report, memory};
  open_case(&a, p, where);
  assessment result = assess(&a, c, false);
  if (a.contradiction)
    return;
  walk inputs = {.data = &e, .visit_term = add_input};
  walk_prop(&inputs, c->literal);
  for (size_t i = 0; i < a.given.literals.count; i++)
    walk_prop(&inputs, said(a.given.literals.items[i])->holds);
  walk_clear(&inputs);
  map listed = {0};
  for (const proof_case *above = where; above->parent; above = above->parent) {
    const prop *atom = literal_atom(above->origin.condition);
    const term *subject = atom->kind == PROP_LE && atom->b->ground ? atom->a : NULL;
    if (subject && !is_input(p, subject) && !map_get(&listed, subject->id)) {
      map_put(a.memory, &listed, subject->id, subject);
      add_range(&e, subject);
    }
  }
  if (!c->settings.bits || !result.error)
    return;
  plan_definitions(&a, result.error);
  a.plan.keeps_zeros = reference_may_vanish(&a, &result);
  a.forms = &c->settings;
  reapply_hypotheses(&a);
  result = assess(&a, c, true);
  /* An error in ulps was taken before its last rounding, which belongs in the budget. */
  if (result.reference && result.reference->kind == TERM_ULP)
    tighten_from_top(&a, result.error);
  if (a.pass.last_error_form)
    add_shares(&e, said(a.pass.last_error_form)->form);
}
