#include "verify/verdict.h"

#include "term/walk.h"
#include "witness/conjunct.h"

enum { LEAST_SAMPLING = 400000, MOST_SAMPLING = 6000000, MOST_SAMPLED_FINDINGS = 24 };

/* The side goals, or the conclusion. */
typedef struct {
  problem question;
  const prop *sampled;
  finding_list findings;
  outcome_status status;
} stage;

const char *verdict_status_name(verdict_status status)
{
  static const char *const names[] = {"proved",      "conditional", "budget", "unproved",
                                      "unsupported", "vacuous",     "false"};
  return names[status];
}

/* Whether it is |t| <= the largest number of a format, a run of ones just below 2^(2^k). */
static bool asks_finiteness(const prop *claim)
{
  if (claim->kind != PROP_LE || claim->a->kind != TERM_ABS || claim->b->kind != TERM_CONSTANT ||
      mpz_cmp_ui(mpq_denref(claim->b->value), 1) != 0 || mpq_sgn(claim->b->value) <= 0)
    return false;
  mpz_srcptr largest = mpq_numref(claim->b->value);
  size_t width = mpz_sizeinbase(largest, 2), zeros = mpz_scan1(largest, 0);
  return width >= 16 && !(width & (width - 1)) && zeros >= 5 && zeros + 8 <= width &&
         mpz_popcount(largest) + zeros == width;
}

static void add_findings(finding_list *list, term_pool *pool, conjunct whole, const prop *lemmas,
                         const side_goal *side)
{
  conjunct_list parts = conjuncts_of(pool, whole.hypotheses, whole.claim);
  for (size_t i = 0; i < parts.count; i++) {
    conjunct part = parts.items[i];
    VECTOR_PUSH(&pool->memory, *list,
                (finding){part.hypotheses, lemmas, part.claim, side, measure_of(pool, part.claim),
                          .finiteness = !side && asks_finiteness(part.claim),
                          .best = interval_whole()});
  }
}

/* One claim may occur under several guards. The outcome lists them in order, but may have merged
   some, so a finding counts as proved only if every claim like it is. */
static void absorb(stage *part, const outcome *result, arena *memory)
{
  map by_claim = {0};
  for (size_t i = 0; i < result->claims.count; i++) {
    const outcome_claim *said = &result->claims.items[i];
    outcome_claim *merged = map_get(&by_claim, said->claim->id);
    outcome_claim before = merged ? *merged : *said;
    if (!merged || (merged->proved && !said->proved)) {
      merged = arena_copy(memory, said, sizeof *said);
      map_put(memory, &by_claim, said->claim->id, merged);
    }
    if (!said->vacuous)
      merged->best = before.vacuous ? said->best : interval_hull(&before.best, &said->best);
    merged->vacuous = before.vacuous && said->vacuous;
  }
  part->status = result->status;
  for (size_t i = 0; i < part->findings.count; i++) {
    finding *f = &part->findings.items[i];
    f->by = map_get(&by_claim, f->claim->id);
    f->proved = result->status == OUTCOME_PROVED || (f->by && f->by->proved);
    f->dead = f->by && f->by->vacuous;
    if (f->by && !f->dead)
      f->best = interval_intersect(&f->best, &f->by->best);
  }
}

/* An earlier goal that holds excludes no input, and one that fails must not. But only a lemma says
   anything of a loop's state. */
static bool needs_lemmas(const goal *g)
{
  for (size_t i = 0; i < g->unknowns.count; i++)
    if (g->unknowns.items[i]->kind == UNKNOWN_LOOP)
      return true;
  return false;
}

static stage conclusion_stage(const verdict *v)
{
  const goal *g = v->goal;
  term_pool *pool = &v->set->pool;
  const prop *given = prop_constant(pool, true), *lemmas = given;
  bool apart = !needs_lemmas(g);
  for (size_t i = 0; i < g->hypotheses.count + g->premises.count; i++) {
    const goal_hypothesis *h = i < g->hypotheses.count
                                   ? &g->hypotheses.items[i]
                                   : &g->premises.items[i - g->hypotheses.count];
    const prop **all = apart && h->lemma && h->kind == HYPOTHESIS_LEMMA ? &lemmas : &given;
    *all = prop_and(pool, *all, h->formula);
  }
  given = prop_and(pool, given, g->path);
  stage part = {goal_problem(pool, g), .sampled = prop_implies(pool, given, g->conclusion)};
  add_findings(&part.findings, pool, (conjunct){given, g->conclusion}, lemmas, NULL);
  return part;
}

static void list_sides(stage *sides, const verdict *v)
{
  term_pool *pool = &v->set->pool;
  const prop *hypotheses = goal_hypotheses(pool, v->goal);
  for (size_t i = 0; i < v->goal->sides.count; i++) {
    const side_goal *side = &v->goal->sides.items[i];
    conjunct whole = {prop_and(pool, hypotheses, side->guard), side->claim};
    add_findings(&sides->findings, pool, whole, prop_constant(pool, true), side);
  }
}

static void try_to_prove(stage *part, verdict *v)
{
  if (part->question.formula->kind == PROP_TRUE) {
    absorb(part, &(outcome){.status = OUTCOME_PROVED}, &v->set->pool.memory);
    return;
  }
  v->work.sampled = part->sampled;
  outcome result = attempt(&v->work, &part->question, v->work.shared->budget);
  v->work.sampled = NULL;
  /* Side goals are many, and need findings only if one fails. */
  if (result.status != OUTCOME_PROVED && !part->findings.count)
    list_sides(part, v);
  absorb(part, &result, &v->set->pool.memory);
}

static bool breaks(const finding *f, const witness *inputs, const prop *given)
{
  evaluator *point = evaluator_new();
  witness_load(point, inputs);
  bool broken = evaluator_holds(point, given) == TRUTH_TRUE &&
                evaluator_holds(point, f->claim) == TRUTH_FALSE;
  evaluator_free(point);
  return broken;
}

/* Terms have the machine's values only up to the first side goal that fails, so that is the fault
   to blame. NULL if the counterexample stands as it is. */
static finding *earlier_fault(const stage *sides, const finding *f)
{
  for (finding *side = sides->findings.items;
       side != f && side < sides->findings.items + sides->findings.count; side++)
    if (!side->proved && breaks(side, &f->worst, side->given)) {
      side->worst = f->worst;
      return side;
    }
  return NULL;
}

static finding *find_counterexample(const verdict *v, const stage *part)
{
  uint64_t steps = v->work.shared->budget;
  steps = steps < LEAST_SAMPLING ? LEAST_SAMPLING : steps > MOST_SAMPLING ? MOST_SAMPLING : steps;
  const witness *known = &v->work.counterexample;
  size_t open = 0;
  for (size_t i = 0; i < part->findings.count; i++) {
    finding *f = &part->findings.items[i];
    open += !f->proved;
    if (known->refuted && breaks(f, known, f->given)) {
      f->proved = false;
      f->worst = *known;
      return f;
    }
  }
  open = open < MOST_SAMPLED_FINDINGS ? open : MOST_SAMPLED_FINDINGS;
  for (size_t i = 0, tried = 0; tried < open; i++) {
    finding *f = &part->findings.items[i];
    if (f->proved)
      continue;
    /* The first is the likeliest cause of the others. */
    witness_query query = {f->given, f->claim, .steps = tried++ ? steps / open : steps};
    if (f->by) {
      query.focus = f->by->worst_case.items;
      query.focus_count = f->by->worst_case.count;
    }
    f->worst = witness_search(&v->set->pool, &query);
    if (f->worst.refuted)
      return f;
  }
  return NULL;
}

/* Proves the stage, or else looks for an input that breaks it. Returns whether there is one. */
static bool settle(verdict *v, stage *part, const stage *sides)
{
  try_to_prove(part, v);
  finding *broken = part->status == OUTCOME_PROVED ? NULL : find_counterexample(v, part);
  if (!broken)
    return false;
  finding *cause = earlier_fault(sides, broken);
  v->failure = cause ? cause : broken;
  return true;
}

static bool is_spurious(const verdict *v, const term *variable)
{
  const goal_unknown *unknown = goal_set_unknown(v->set, variable);
  return unknown && unknown->kind > UNKNOWN_LET;
}

static const prop *path_of(const verdict *v, const finding *f)
{
  return f->side ? f->side->guard : v->goal->path;
}

witness finding_essentials(const verdict *v, const finding *part)
{
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  evaluator_holds(point, path_of(v, part));
  evaluator_holds(point, part->side ? part->claim : v->goal->conclusion);
  if (part->what.measured)
    evaluator_estimate(point, part->what.measured);
  walk mentioned = {0};
  walk_prop(&mentioned, path_of(v, part));
  walk_prop(&mentioned, part->claim);
  witness kept = {.choice = part->worst.choice};
  for (size_t i = 0; i < part->worst.inputs.count; i++) {
    witness_input input = part->worst.inputs.items[i];
    if (evaluator_has_read(point, input.variable) ||
        (!is_spurious(v, input.variable) && walk_has_seen(&mentioned, input.variable)))
      VECTOR_PUSH(&v->set->pool.memory, kept.inputs, input);
  }
  walk_clear(&mentioned);
  evaluator_free(point);
  return kept;
}

/* An unknown that may be spurious does no harm if the claim fails whatever its value. */
static const goal_unknown *find_doubt(const verdict *v)
{
  const finding *f = v->failure;
  witness used = v->goal->inductive ? f->worst : finding_essentials(v, f);
  witness certain = {.choice = used.choice};
  const goal_unknown *doubt = NULL;
  for (size_t i = 0; i < used.inputs.count; i++) {
    const term *variable = used.inputs.items[i].variable;
    const goal_unknown *unknown = goal_set_unknown(v->set, variable);
    if (!is_spurious(v, variable))
      VECTOR_PUSH(&v->set->pool.memory, certain.inputs, used.inputs.items[i]);
    else if (!doubt || doubt->kind == UNKNOWN_CHOICE || unknown->kind == UNKNOWN_UNSUPPORTED)
      doubt = unknown;
  }
  return doubt && (v->goal->inductive || !breaks(f, &certain, path_of(v, f))) ? doubt : NULL;
}

static void judge_counterexample(verdict *v)
{
  witness other_spills = v->failure->worst;
  other_spills.choice ^= MACHINE_SPILLS;
  v->depends_on_spills = !breaks(v->failure, &other_spills, v->failure->given);
  v->doubt = find_doubt(v);
  v->status = v->doubt || v->depends_on_spills ? VERDICT_UNPROVED : VERDICT_FALSE;
  if (v->doubt && v->doubt->kind == UNKNOWN_UNSUPPORTED)
    v->status = VERDICT_UNSUPPORTED;
}

static void judge_unproved(verdict *v, const stage *part)
{
  v->status = part->status == OUTCOME_BUDGET ? VERDICT_BUDGET : VERDICT_UNPROVED;
  for (size_t i = 0; i < part->findings.count && !v->failure; i++)
    if (!part->findings.items[i].proved)
      v->failure = &part->findings.items[i];
  for (size_t i = 0; i < v->goal->unknowns.count; i++)
    if (v->goal->unknowns.items[i]->kind == UNKNOWN_UNSUPPORTED) {
      v->doubt = v->goal->unknowns.items[i];
      v->status = VERDICT_UNSUPPORTED;
      return;
    }
}

/* A goal that holds for want of any input is fine on a dead path, but not if what is trusted
   contradicts itself. */
static bool rests_on_contradiction(const verdict *v)
{
  for (size_t i = 0; i < v->findings.count; i++)
    if (!v->findings.items[i].dead)
      return false;
  term_pool *pool = &v->set->pool;
  const prop *trusted = prop_constant(pool, true);
  for (size_t i = 0; i < v->goal->hypotheses.count; i++)
    if (!v->goal->hypotheses.items[i].lemma)
      trusted = prop_and(pool, trusted, v->goal->hypotheses.items[i].formula);
  return v->findings.count && !v->goal->specialised && attempt_refute(pool, trusted);
}

bool verdict_follows_from(const verdict *v, const verdict *earlier)
{
  const finding *fault = earlier->failure;
  if (!fault || !fault->side || !v->failure)
    return false;
  return !v->failure->worst.refuted || breaks(fault, &v->failure->worst, fault->given);
}

void verdict_decide(verdict *v, proving *shared)
{
  v->work = (attempts){shared, &v->set->pool, .pragma = verdict_marker(v)->pragma};
  if (v->goal->unsupported) {
    v->status = VERDICT_UNSUPPORTED;
    return;
  }
  stage sides = {.question = goal_side_problem(&v->set->pool, v->goal, 0, v->goal->sides.count)};
  stage conclusion = conclusion_stage(v);
  v->findings = conclusion.findings;
  if (settle(v, &sides, &sides) || settle(v, &conclusion, &sides))
    judge_counterexample(v);
  else if (sides.status != OUTCOME_PROVED || conclusion.status != OUTCOME_PROVED)
    judge_unproved(v, sides.status != OUTCOME_PROVED ? &sides : &conclusion);
  else
    v->status = rests_on_contradiction(v) ? VERDICT_VACUOUS : VERDICT_PROVED;
}
