/* Proof by trying every input. */
#include "evaluate/sweep.h"
#include "kernel/atom.h"
#include "kernel/rule.h"
#include "term/walk.h"

/* They bound the time and the memory that a stored proof can ask for. */
enum { MOST_STEPS = 1 << 26, MOST_TERMS = 1 << 13 };

static void find_function(void *data, const term *t)
{
  *(bool *)data |= t->kind == TERM_FUNCTION;
}

static bool can_sweep(kernel *k, const prop *p)
{
  bool has_function = false;
  walk terms = {.data = &has_function, .visit_term = find_function};
  walk_prop(&terms, p);
  size_t size = terms.seen.count;
  walk_clear(&terms);
  k->work.steps += size;
  return size <= MOST_TERMS && (!has_function || form_context_arb(&k->forms));
}

static bool add_axis(sweep_axis *axes, size_t *count, const assertion *given)
{
  for (size_t i = 0; i < *count; i++)
    if (axes[i].input == given->a)
      return false;
  return *count < SWEEP_MOST_AXES && !given->a->ground &&
         sweep_axis_of(&axes[(*count)++], given->a, &given->summary);
}

/* Each premise that is a summary leaves its term finitely many values. If, for every choice of
   those, p is true or a premise that is a proposition is false, then p. The true values are among
   those choices, even if the terms depend on each other. */
bool rule_evaluation(assertion *out, kernel *k, const step *s)
{
  k->last_sweep = (sweep_result){.status = SWEEP_UNFINISHED};
  if (!s->proposition || prop_asks_enclosure(literal_atom(s->proposition)) || s->most_steps <= 0)
    return false;
  sweep_axis axes[SWEEP_MOST_AXES];
  size_t axis_count = 0;
  const prop *given = prop_constant(k->pool, true);
  for (size_t i = 0; i < s->premise_count; i++) {
    const fact *known = s->premises[i];
    if (fact_is(known, FACT_SUMMARY) && !add_axis(axes, &axis_count, said(known)))
      return false;
    if (fact_is(known, FACT_HOLDS))
      given = prop_and(k->pool, given, said(known)->holds);
  }
  const prop *whole = prop_implies(k->pool, given, s->proposition);
  if (!can_sweep(k, whole))
    return false;
  k->last_sweep = sweep(whole, axes, axis_count, k->forms.arb,
                        (uint64_t)(s->most_steps < MOST_STEPS ? s->most_steps : MOST_STEPS));
  k->work.steps += k->last_sweep.steps;
  k->work.evaluations += k->last_sweep.status == SWEEP_HOLDS;
  return k->last_sweep.status == SWEEP_HOLDS && conclude_holds(out, s->proposition);
}

const sweep_result *kernel_last_sweep(const kernel *k)
{
  return &k->last_sweep;
}
