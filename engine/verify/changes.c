/* Finds which of the compiler's changes to the arithmetic are behind a failure, by undoing them. */
#include "verify/explain.h"

#include <string.h>

#include "term/substitute.h"
#include "term/walk.h"
#include "verify/wording.h"
#include "witness/score.h"

enum { MOST_NOTES = 3, MOST_TRIALS = 200, RETRY_BUDGET = PROVER_DEFAULT_BUDGET / 4 };

typedef struct {
  const gappa_change *change;
  bool fused;
  bool cures; /* Undoing it alone makes the counterexample go away. */
  score after;
} suspect;

typedef struct {
  verdict *v;
  VECTOR(suspect) suspects;
  map listed;
  arena *memory;
} inquiry;

typedef struct {
  const goal_set *set;
  const gappa_change *only; /* NULL to undo every fusion. */
  substitution terms;
} unfusing;

static void add_suspect(inquiry *search, const gappa_instruction *instruction)
{
  const gappa_change *change = instruction ? instruction->change : NULL;
  if (!change || map_get(&search->listed, (uintptr_t)change))
    return;
  map_put(search->memory, &search->listed, (uintptr_t)change, change);
  VECTOR_PUSH(search->memory, search->suspects,
              (suspect){change, .fused = (instruction->flags & GAPPA_FUSED) != 0});
}

static void suspect_term(void *data, const term *t)
{
  inquiry *search = data;
  const origin *from = goal_set_origin(search->v->set, t);
  if (from)
    add_suspect(search, from->instruction);
}

/* A rewriting may have removed an operation, and then no term remembers it. */
static void suspect_rewritings(inquiry *search)
{
  const gappa_function *function = search->v->goal->from->function;
  for (uint32_t i = 0; i < function->instruction_count; i++)
    if (function->instructions[i].flags & GAPPA_REWRITTEN)
      add_suspect(search, &function->instructions[i]);
}

static const term *without_signs(const term *t, bool *negative)
{
  for (; t->kind == TERM_NEG; t = t->left)
    *negative = !*negative;
  return t;
}

/* NULL if the term is no product. */
static const term *round_product(term_pool *pool, rounding how, const term *t)
{
  bool negative = false;
  t = without_signs(t, &negative);
  if (t->kind != TERM_MUL)
    return NULL;
  const term *left = without_signs(t->left, &negative), *right = without_signs(t->right, &negative);
  const term *rounded = term_round(pool, how, term_mul(pool, left, right));
  return negative ? term_neg(pool, rounded) : rounded;
}

static void unfuse_term(void *data, const term *t)
{
  unfusing *state = data;
  const origin *from = t->kind == TERM_ROUND ? goal_set_origin(state->set, t) : NULL;
  const gappa_instruction *instruction = from ? from->instruction : NULL;
  if (!instruction || !(instruction->flags & GAPPA_FUSED) ||
      (state->only && instruction->change != state->only) ||
      (t->left->kind != TERM_ADD && t->left->kind != TERM_SUB))
    return;
  term_pool *pool = state->terms.pool;
  const term *left = substitute_term(&state->terms, t->left->left);
  const term *right = substitute_term(&state->terms, t->left->right);
  const term *first = round_product(pool, t->rounding, left);
  const term *second = first ? NULL : round_product(pool, t->rounding, right);
  const term *sum = term_rebuild(pool, t->left, first ? first : left, second ? second : right);
  /* The walk visits operands first, so nothing has been built from this term yet. */
  substitution_bind(&state->terms, t, term_round(pool, t->rounding, sum));
}

static const prop *unfuse(const verdict *v, const prop *p, const gappa_change *only)
{
  unfusing state = {v->set, only, {.pool = &v->set->pool}};
  walk terms = {.data = &state, .visit_term = unfuse_term};
  walk_prop(&terms, p);
  const prop *result = substitute_prop(&state.terms, p);
  walk_clear(&terms);
  substitution_clear(&state.terms);
  return result;
}

static void try_suspects(inquiry *search)
{
  const finding *part = search->v->failure;
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  for (size_t i = 0; i < search->suspects.count; i++) {
    suspect *s = &search->suspects.items[i];
    const prop *claim = part->claim;
    if (s->fused && i < MOST_TRIALS)
      claim = unfuse(search->v, claim, s->change);
    s->cures = part->worst.refuted && evaluator_holds(point, claim) == TRUTH_TRUE;
    s->after = score_of(point, claim);
  }
  evaluator_free(point);
}

static suspect *likeliest(const inquiry *search)
{
  suspect *best = NULL;
  for (size_t i = 0; i < search->suspects.count; i++) {
    suspect *s = &search->suspects.items[i];
    if (s->change && (!best || s->cures > best->cures ||
                      (s->cures == best->cures && score_above(best->after, s->after))))
      best = s;
  }
  return best;
}

typedef enum { UNFUSED_FAILS, UNFUSED_UNKNOWN, UNFUSED_PASSES_INPUT, UNFUSED_HOLDS } unfused_fate;

static unfused_fate retry_unfused(verdict *v)
{
  enum { SAMPLING_STEPS = 400000 };
  term_pool *pool = &v->set->pool;
  const finding *part = v->failure;
  problem question = goal_problem(pool, v->goal);
  if (part->side)
    question.formula = prop_implies(pool, part->given, part->claim);
  question.formula = unfuse(v, question.formula, NULL);
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  truth there = part->worst.refuted ? evaluator_holds(point, question.formula) : TRUTH_UNKNOWN;
  evaluator_free(point);
  witness_query query = {prop_constant(pool, true), question.formula, .steps = SAMPLING_STEPS};
  if (there == TRUTH_FALSE || witness_search(pool, &query).refuted)
    return UNFUSED_FAILS;
  attempts work = v->work;
  uint64_t budget = work.shared->budget < RETRY_BUDGET ? work.shared->budget : RETRY_BUDGET;
  if (!part->side && attempt(&work, &question, budget).status == OUTCOME_PROVED)
    return UNFUSED_HOLDS;
  return there == TRUTH_TRUE ? UNFUSED_PASSES_INPUT : UNFUSED_UNKNOWN;
}

static void explain_remedy(messages *out, const gappa_change *change, unfused_fate fate)
{
  if (!change->remedy)
    return;
  if (fate == UNFUSED_HOLDS)
    NOTE(out, change->location, "the goal holds with '%s'", change->remedy);
  else if (fate == UNFUSED_PASSES_INPUT)
    NOTE(out, change->location, "that input passes with '%s'", change->remedy);
  else if (fate == UNFUSED_FAILS)
    NOTE(out, change->location, "'%s' stops that, but the goal is false with it too",
         change->remedy);
  else
    NOTE(out, change->location, "'%s' stops that", change->remedy);
}

void explain_changes(messages *out, verdict *v)
{
  inquiry search = {v, .memory = &out->memory};
  walk terms = {.data = &search, .visit_term = suspect_term};
  walk_prop(&terms, v->failure->claim);
  walk_clear(&terms);
  suspect_rewritings(&search);
  bool only_fusions = true;
  for (size_t i = 0; i < search.suspects.count; i++)
    only_fusions &= search.suspects.items[i].fused;
  if (!search.suspects.count)
    return;
  try_suspects(&search);
  unfused_fate fate = only_fusions ? retry_unfused(v) : UNFUSED_UNKNOWN;
  /* One note is enough where one change is to blame, or none is. */
  size_t count = likeliest(&search)->cures || fate == UNFUSED_FAILS ? 1 : MOST_NOTES;
  const gappa_change *last = NULL;
  for (suspect *s; count-- && (s = likeliest(&search)); s->change = NULL) {
    if (last && last->remedy && s->change->remedy && strcmp(last->remedy, s->change->remedy) != 0)
      explain_remedy(out, last, fate);
    last = s->change;
    NOTE(out, last->location, "%s", last->what);
  }
  if (last)
    explain_remedy(out, last, fate);
}
