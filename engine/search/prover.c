#include "search/prover.h"

#include <stdlib.h>

#include "kernel/identity.h"
#include "kernel/record.h"
#include "kernel/shape.h"
#include "search/cuts.h"
#include "search/formula.h"
#include "search/survey.h"

/* With more rewriting hints than this, the first attempt goes without: it is usually the quicker.
 */
enum { FEW_HINTS = 4, REFUTATION_BUDGET = 300000, CUT_BUDGET = 500000 };

typedef struct {
  bool use_hints, assume_hint_denominators, is_last;
} attempt;

static void prover_init(prover *p, term_pool *pool, const problem *question,
                        const prover_options *options)
{
  *p = (prover){.pool = pool,
                .kernel = kernel_new(pool, options->record),
                .question = question,
                .options = options,
                .budget = options->budget ? options->budget : PROVER_DEFAULT_BUDGET,
                .formula_terms = pool->count};
  kernel_observe(p->kernel, options->observer, options->observer_data);
  survey_problem(p);
}

static void prover_clear(prover *p)
{
  kernel_free(p->kernel);
  free(p->entries);
  arena_clear(&p->memory);
  arena_clear(&p->case_memory);
}

static bool try_once(outcome *result, prover *p, attempt how)
{
  const prop *formula = p->question->formula;
  term_list assumed = assumed_denominators(p, how.assume_hint_denominators);
  result->claims.count = result->assumed.count = 0;
  for (size_t i = 0; i < assumed.count; i++) {
    VECTOR_PUSH(&result->memory, result->assumed, assumed.items[i]);
    formula =
        prop_implies(p->pool, prop_nonzero(p->pool, assumed.items[assumed.count - 1 - i]), formula);
  }
  p->use_hints = how.use_hints;
  p->explains = how.is_last;
  p->exhausted = false;
  return kernel_proves(prove_formula(p, formula, result), formula);
}

static bool try_with_cut(outcome *result, prover *p)
{
  term_list cut = find_cut(p);
  if (!cut.count)
    return false;
  for (size_t i = 0; i < cut.count; i++)
    entry_of(p, cut.items[i])->cut = entry_of(p, cut.items[i])->opaque = true;
  uint64_t budget = p->budget;
  p->budget = budget / 4 < CUT_BUDGET ? budget / 4 : CUT_BUDGET;
  p->has_cut = true;
  bool proved = try_once(result, p, (attempt){.use_hints = p->question->hint_count > 0});
  p->has_cut = false;
  p->budget = budget;
  for (size_t i = 0; i < p->entry_count; i++)
    p->entries[i] = (term_entry){0};
  survey_problem(p);
  return proved;
}

static size_t count_rewritings(const problem *question)
{
  size_t count = 0;
  for (size_t i = 0; i < question->hint_count; i++)
    count += question->hints[i].kind == HINT_REWRITE;
  return count;
}

void prover_run(outcome *result, term_pool *pool, const problem *question,
                const prover_options *options)
{
  *result = (outcome){0};
  prover p;
  prover_init(&p, pool, question, options);
  kernel_record_formula(p.kernel, question->formula);
  bool proved = try_with_cut(result, &p);
  uint64_t budget = p.budget;
  size_t rewritings = count_rewritings(question);
  bool assumes_more = rewritings <= FEW_HINTS &&
                      assumed_denominators(&p, true).count > assumed_denominators(&p, false).count;
  if (!proved && (rewritings > FEW_HINTS || assumes_more)) {
    p.budget = budget / 2;
    proved = try_once(result, &p, (attempt){.use_hints = rewritings <= FEW_HINTS});
    p.budget = budget;
  }
  proved = proved || try_once(result, &p, (attempt){question->hint_count > 0, true, true});
  result->status = proved ? OUTCOME_PROVED : p.exhausted ? OUTCOME_BUDGET : OUTCOME_UNPROVED;
  result->steps = kernel_work(p.kernel)->steps;
  result->inferences = kernel_work(p.kernel)->inferences;
  result->cases = p.cases;
  const unsigned char *bytes = kernel_recorded(p.kernel, &result->proof_size);
  if (proved && bytes && !result->assumed.count)
    result->proof = arena_copy(&result->memory, bytes, result->proof_size);
  prover_clear(&p);
}

void outcome_clear(outcome *result)
{
  arena_clear(&result->memory);
  *result = (outcome){0};
}

static bool holds(term_pool *pool, const prop *formula, prover_options options)
{
  prover p;
  prover_init(&p, pool, &(problem){.formula = formula}, &options);
  bool proved = kernel_proves(prove_formula(&p, formula, NULL), formula);
  prover_clear(&p);
  return proved;
}

bool prover_refutes(term_pool *pool, const prop *hypotheses)
{
  /* A plain negation would be taken apart as a goal; this makes it a hypothesis. */
  const prop *absurd = prop_le(pool, term_integer(pool, 1), term_integer(pool, 0));
  return holds(pool, prop_implies(pool, hypotheses, absurd),
               (prover_options){.budget = REFUTATION_BUDGET, .split_depth = 16});
}

hint_status prover_check_hint(term_pool *pool, const hint *rewriting)
{
  arena memory = {0};
  uint64_t steps = 0;
  identity found, zero = {.status = IDENTITY_FAILS};
  identity_check(&found, &memory, rewriting->from, rewriting->to, &steps);
  const prop *conditions = rewriting->condition ? rewriting->condition : prop_constant(pool, true);
  for (size_t i = 0; i < found.conditions.count && zero.status != IDENTITY_HOLDS; i++) {
    const term *partial = found.conditions.items[i];
    if (partial->kind == TERM_DIV)
      identity_check(&zero, &memory, partial->right, term_integer(pool, 0), &steps);
    conditions =
        prop_and(pool, conditions,
                 partial->kind == TERM_DIV ? prop_nonzero(pool, partial->right)
                                           : prop_le(pool, term_integer(pool, 0), partial->left));
  }
  arena_clear(&memory);
  if (zero.status == IDENTITY_HOLDS)
    return HINT_ZERO_DENOMINATOR;
  if (found.status != IDENTITY_FAILS)
    return found.status == IDENTITY_HOLDS ? HINT_VALID : HINT_TOO_LARGE;
  /* It may still be an identity by the signs that its preconditions give, or by exact roundings. */
  return holds(pool, prop_implies(pool, conditions, prop_eq(pool, rewriting->from, rewriting->to)),
               (prover_options){.budget = REFUTATION_BUDGET, .split_depth = 8})
             ? HINT_VALID
             : HINT_NOT_IDENTITY;
}
