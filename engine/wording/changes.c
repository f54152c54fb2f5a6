/* Finds which of the compiler's changes to the arithmetic are behind a failure, by undoing them. */
#include "wording/explain.h"

#include <math.h>
#include <string.h>

#include "base/files.h"
#include "term/substitute.h"
#include "term/walk.h"
#include "wording/phrases.h"
#include "witness/score.h"

enum { MOST_NOTES = 3, MOST_TRIALS = 100 };

typedef struct {
  const gappa_change *change;
  const term *product; /* That was fused, into one use or several; NULL for another change. */
  bool suffices;       /* With no other fusion, the claim still fails. */
  score alone;
} suspect;

typedef struct {
  verdict *v;
  VECTOR(suspect) suspects;
  evaluator *point; /* At the worst sample, whose path is the one to look at; or NULL. */
  evaluator *paths; /* The same point, for questions that must not count as reading a term. */
  map listed;
  arena *memory;
} inquiry;

typedef struct {
  const goal_set *set;
  const term *spared; /* The product that stays fused, or NULL. */
  substitution terms;
} unfusing;

static const term *without_signs(const term *t, bool *negative)
{
  for (; t->kind == TERM_NEG; t = t->left)
    *negative = !*negative;
  return t;
}

/* The operand of a fused rounding's sum that holds the product, or NULL. */
static const term *fused_operand(const goal_set *set, const term *t)
{
  const origin *from = t->kind == TERM_ROUND ? goal_set_origin(set, t) : NULL;
  if (!from || !(from->instruction->flags & GAPPA_FUSED) ||
      (t->left->kind != TERM_ADD && t->left->kind != TERM_SUB))
    return NULL;
  bool negative = false;
  if (without_signs(t->left->left, &negative)->kind == TERM_MUL)
    return t->left->left;
  return without_signs(t->left->right, &negative)->kind == TERM_MUL ? t->left->right : NULL;
}

/* The product with no signs, so that its uses look alike. */
static const term *bare_product(term_pool *pool, const term *operand, bool *negative)
{
  const term *product = without_signs(operand, negative);
  const term *left = without_signs(product->left, negative);
  return term_mul(pool, left, without_signs(product->right, negative));
}

static void add_suspect(inquiry *search, const gappa_change *change, const term *product)
{
  if (!change)
    return;
  uint64_t key = product ? product->id : hash_string(change->location.line, change->what);
  if (map_get(&search->listed, key))
    return;
  map_put(search->memory, &search->listed, key, change);
  VECTOR_PUSH(search->memory, search->suspects, (suspect){change, .product = product});
}

static void suspect_term(void *data, const term *t)
{
  inquiry *search = data;
  goal_set *set = search->v->set;
  const origin *from = origin_at(set, search->paths, t);
  const term *operand = fused_operand(set, t);
  bool negative = false;
  if (search->point && !evaluator_has_read(search->point, t))
    return;
  if (from && (operand || !(from->instruction->flags & GAPPA_FUSED)))
    add_suspect(search, from->instruction->change,
                operand ? bare_product(&set->pool, operand, &negative) : NULL);
}

static void suspect_operands(inquiry *search)
{
  const finding *part = search->v->failure;
  if (part->worst.samples) {
    search->point = evaluator_new();
    search->paths = evaluator_new();
    witness_load(search->point, &part->worst);
    witness_load(search->paths, &part->worst);
    evaluator_holds(search->point, part->claim);
    if (part->what.measured)
      evaluator_estimate(search->point, part->what.measured);
  }
  walk terms = {.data = search, .visit_term = suspect_term};
  walk_prop(&terms, part->claim);
  walk_clear(&terms);
  evaluator_free(search->point);
  evaluator_free(search->paths);
}

/* A rewriting may have removed an operation, and then no term remembers it. */
static void suspect_rewritings(inquiry *search)
{
  const gappa_function *function = search->v->goal->from->function;
  for (uint32_t i = 0; i < function->instruction_count; i++)
    if (function->instructions[i].flags & GAPPA_REWRITTEN)
      add_suspect(search, function->instructions[i].change, NULL);
}

static void unfuse_term(void *data, const term *t)
{
  unfusing *state = data;
  term_pool *pool = state->terms.pool;
  const term *operand = fused_operand(state->set, t);
  bool negative = false;
  const term *product = operand ? bare_product(pool, operand, &negative) : NULL;
  if (!product || product == state->spared)
    return;
  const term *rounded = term_round(pool, t->rounding, substitute_term(&state->terms, product));
  rounded = negative ? term_neg(pool, rounded) : rounded;
  bool first = operand == t->left->left;
  const term *other = substitute_term(&state->terms, first ? t->left->right : t->left->left);
  const term *sum = term_rebuild(pool, t->left, first ? rounded : other, first ? other : rounded);
  /* The walk visits operands first, so nothing has been built from this term yet. */
  substitution_bind(&state->terms, t, term_round(pool, t->rounding, sum));
}

static const prop *unfuse(const verdict *v, const prop *p, const term *spared)
{
  unfusing state = {v->set, spared, {.pool = &v->set->pool}};
  walk terms = {.data = &state, .visit_term = unfuse_term};
  walk_prop(&terms, p);
  const prop *result = substitute_prop(&state.terms, p);
  walk_clear(&terms);
  substitution_clear(&state.terms);
  return result;
}

static void try_suspects(inquiry *search)
{
  enum { SAMPLING_STEPS = 30000, REBUILDING_FACTOR = 50 };
  const finding *part = search->v->failure;
  term_pool *pool = &search->v->set->pool;
  account *payer = &search->v->funds->remarks;
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  for (size_t i = 0; i < search->suspects.count; i++) {
    suspect *s = &search->suspects.items[i];
    s->alone = (score){-INFINITY, 0};
    if (!s->product || i >= MOST_TRIALS || !account_left(payer))
      continue;
    uint64_t before = evaluator_steps(point);
    const prop *formula =
        unfuse(search->v, prop_implies(pool, part->given, part->claim), s->product);
    witness_query query = {prop_constant(pool, true), formula, .steps = SAMPLING_STEPS};
    s->suffices = (evaluator_holds(point, formula) == TRUTH_FALSE ||
                   attempt_sample(pool, payer, query).refuted);
    s->alone = score_of(point, unfuse(search->v, part->claim, s->product));
    payer->spent += REBUILDING_FACTOR * (evaluator_steps(point) - before);
  }
  evaluator_free(point);
}

static bool is_likelier(const suspect *a, const suspect *b)
{
  if (a->suffices != b->suffices)
    return a->suffices;
  if (!a->change->location.file != !b->change->location.file)
    return a->change->location.file;
  return score_above(a->alone, b->alone);
}

static suspect *likeliest(const inquiry *search)
{
  suspect *best = NULL;
  for (size_t i = 0; i < search->suspects.count; i++) {
    suspect *s = &search->suspects.items[i];
    if (s->change && (!best || is_likelier(s, best)))
      best = s;
  }
  return best;
}

typedef enum { UNFUSED_NO_BETTER, UNFUSED_PASSES_INPUT, UNFUSED_HOLDS } unfused_fate;

static unfused_fate retry_unfused(verdict *v)
{
  enum { SAMPLING_STEPS = 400000 };
  term_pool *pool = &v->set->pool;
  const finding *part = v->failure;
  problem question = goal_problem(pool, v->goal);
  const prop *reached = unfuse(v, prop_implies(pool, part->given, part->claim), NULL);
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  truth there = part->worst.refuted ? evaluator_holds(point, reached) : TRUTH_UNKNOWN;
  evaluator_free(point);
  witness_query query = {prop_constant(pool, true), reached, .steps = SAMPLING_STEPS};
  if (there == TRUTH_FALSE || attempt_sample(pool, &v->funds->remarks, query).refuted)
    return UNFUSED_NO_BETTER;
  question.formula = unfuse(v, question.formula, NULL);
  attempts work = v->work;
  work.purpose = PURPOSE_BOUND;
  /* Most of what is left, since a failure is charged in full and the suspects are yet to be tried.
   */
  uint64_t limit = least_of(v->funds->steps, account_left(&v->funds->remarks) / 4 * 3);
  if (!part->side && limit && attempt(&work, &question, limit).status == OUTCOME_PROVED)
    return UNFUSED_HOLDS;
  return there == TRUTH_TRUE ? UNFUSED_PASSES_INPUT : UNFUSED_NO_BETTER;
}

static void explain_remedy(messages *out, const gappa_change *change, unfused_fate fate)
{
  if (!change->remedy)
    return;
  if (fate == UNFUSED_HOLDS)
    NOTE(out, change->location, "the goal holds with '%s'", change->remedy);
  else if (fate == UNFUSED_PASSES_INPUT)
    NOTE(out, change->location, "that input passes with '%s'", change->remedy);
  else
    NOTE(out, change->location, "'%s' stops that", change->remedy);
}

void explain_changes(messages *out, verdict *v)
{
  inquiry search = {v, .memory = &out->memory};
  suspect_operands(&search);
  suspect_rewritings(&search);
  if (!search.suspects.count)
    return;
  bool has_fusion = false;
  for (size_t i = 0; i < search.suspects.count; i++)
    has_fusion |= search.suspects.items[i].product != NULL;
  /* Nearly all code has a fused product, so one is named only if undoing it is seen to help. */
  unfused_fate fate = has_fusion ? retry_unfused(v) : UNFUSED_NO_BETTER;
  size_t kept = 0;
  for (size_t i = 0; i < search.suspects.count; i++)
    if ((search.suspects.items[i].product != NULL) == (fate != UNFUSED_NO_BETTER))
      search.suspects.items[kept++] = search.suspects.items[i];
  search.suspects.count = kept;
  if (!kept)
    return;
  try_suspects(&search);
  bool found_culprit = likeliest(&search)->suffices;
  size_t count = MOST_NOTES;
  gappa_change last = {.what = NULL};
  for (suspect *s; count && (s = likeliest(&search)); s->change = NULL) {
    /* Copies of one statement need one note. */
    uint64_t key = ~hash_string(s->change->location.line, s->change->what);
    if (map_get(&search.listed, key))
      continue;
    if (last.what && (s->suffices != found_culprit || !s->change->location.file))
      break;
    if (last.remedy && s->change->remedy && strcmp(last.remedy, s->change->remedy) != 0)
      explain_remedy(out, &last, fate);
    last = *s->change;
    map_put(search.memory, &search.listed, key, s);
    count--;
    if (!last.location.file)
      last.location = origin_location(v->goal->from);
    NOTE(out, last.location, "%s", last.what);
  }
  explain_remedy(out, &last, fate);
}
