#include "coq/certificate.h"

#include <string.h>

#include "coq/statement.h"
#include "kernel/replay.h"
#include "term/walk.h"

/* The ends of `in ?`. Coq's error forms may differ a little from the kernel's, so after any of
   those the ends move out by a part of the width. */
enum { ENCLOSURE_BITS = 60, FORM_ENCLOSURE_BITS = 12 };

#define TRANSLATION_ENTRY(constant, function, upward) translate_##function,
static piece (*const translations[])(writer *, const step *) = {RULE_LIST(TRANSLATION_ENTRY)};

/* A fact belongs to the scope of its innermost premise, where other cases can share it. */
static const scope *needed_scope(const writer *w, const step *s)
{
  const scope *where = said(w->conclusion)->scope;
  if (s->rule == RULE_CASES)
    return where;
  for (long up = s->rule == RULE_ASSUMPTION ? s->levels_up : where->depth; up; up--)
    where = where->parent;
  for (size_t i = 0; i < s->premise_count; i++)
    if (scope_of(w, s->premises[i])->depth > where->depth)
      where = scope_of(w, s->premises[i]);
  return where;
}

typedef struct {
  writer w;
  bool uses_forms;
  map answers; /* The interval found for each `in ?`. */
  const prop *formula;
  const char *last; /* Its proof, in the root scope. */
} translation;

static bool translate_step(void *data, kernel *k, const step *s, const fact *conclusion)
{
  translation *job = data;
  writer *w = &job->w;
  w->k = k;
  w->s = s;
  w->conclusion = conclusion;
  w->where = needed_scope(w, s);
  w->module = NULL;
  w->refused = false;
  writer_conclude(w, translations[s->rule](w, s));
  if (said(conclusion)->kind == FACT_HOLDS && said(conclusion)->holds == job->formula &&
      !w->where->parent)
    job->last = use(w, conclusion).proof;
  return true;
}

/* Each case has its own answer to `in ?`, and the theorem states their hull. */
static bool survey_step(void *data, kernel *k, const step *s, const fact *conclusion)
{
  translation *job = data;
  job->uses_forms |= said(conclusion)->kind == FACT_FORM;
  if (s->rule != RULE_ATOM_CHECK || s->proposition->kind != PROP_ENCLOSE)
    return true;
  const interval *earlier = map_get(&job->answers, s->proposition->id);
  interval found = s->proposition->b ? *premise_relative(k, s, s->proposition->a, s->proposition->b)
                                     : premise_summary(k, s, s->proposition->a)->range;
  found = earlier ? interval_hull(earlier, &found) : found;
  map_put(job->w.memory, &job->answers, s->proposition->id,
          arena_copy(job->w.memory, &found, sizeof found));
  return true;
}

static const term *outward(writer *w, const dyadic *end, format grid, direction way)
{
  mpq_t value;
  mpq_init(value);
  dyadic_to_rational(value, end);
  rational_round(value, value, grid, way);
  const term *result = term_rational(w->pool, value);
  mpq_clear(value);
  return result;
}

static void answer_enclosure(void *data, const prop *asked)
{
  translation *job = data;
  writer *w = &job->w;
  if (asked->kind != PROP_ENCLOSE)
    return;
  /* With no answer, the hypotheses contradict each other. */
  const interval *found = map_get(&job->answers, asked->id);
  interval ends = found ? *found : interval_from_long(0);
  dyadic width = interval_width(&ends);
  format grid = {ENCLOSURE_BITS, NO_MIN_EXPONENT};
  if (job->uses_forms && width.sign)
    grid = (format){NO_PRECISION, width.exponent - FORM_ENCLOSURE_BITS};
  const term *low = outward(w, &ends.low, grid, ROUND_DN),
             *high = outward(w, &ends.high, grid, ROUND_UP);
  map_put(w->memory, &w->enclosures, asked->id,
          asked->b ? prop_relative(w->pool, asked->a, asked->b, low, high)
                   : prop_bound(w->pool, asked->a, low, high));
}

/* The values of the symbols whose number is first + step * i, as a function of i. */
static const char *symbol_tree(writer *w, size_t first, size_t stride)
{
  if (first + stride > w->symbols.count)
    return "0";
  const char *own = w->symbols.items[first + stride - 1];
  const char *even = symbol_tree(w, first, 2 * stride),
             *odd = symbol_tree(w, first + stride, 2 * stride);
  return TEXT("match i' with xH => %s | xO i' => %s | xI i' => %s end", own, even, odd);
}

static certificate translate(arena *memory, term_pool *pool, const prop *formula,
                             const outcome *found, const char *title)
{
  translation job = {.formula = formula};
  writer *w = &job.w;
  writer_init(w, memory, pool);
  if (!replay_filtered(pool, formula, found->proof, found->proof_size, UINT64_MAX, survey_step,
                       &job))
    return (certificate){.obstacle = "the recorded proof does not replay"};
  walk answering = {.data = &job, .visit_prop = answer_enclosure};
  walk_prop(&answering, formula);
  walk_clear(&answering);
  statement claim = state_formula(w, formula);
  if (claim.obstacle)
    return (certificate){.obstacle = claim.obstacle};
  w->environment = document_add(&w->file, PART_LAST_VALUE, 'e', "");
  (void)replay_filtered(pool, formula, found->proof, found->proof_size, UINT64_MAX, translate_step,
                        &job);
  w->environment->text = TEXT("(i' : positive) : R := %s", symbol_tree(w, 0, 1));
  certificate result = {0};
  const char *theorem = TEXT("\nTheorem goal :\n  %s.\nProof. exact (%s %s%s). Qed.\n", claim.text,
                             claim.opening, job.last, claim.closing);
  result.text = document_write(&w->file, title, theorem, &result.obstacle);
  return result;
}

certificate certificate_of(arena *memory, term_pool *pool, const problem *question,
                           prover_options options, const char *title)
{
  options.record = true;
  options.unconstrained = options.trust_hint_denominators = false;
  outcome found;
  prover_run(&found, pool, question, &options);
  arena scratch = {0};
  certificate result = {.obstacle = "the proof is too large to record"};
  if (found.status != OUTCOME_PROVED)
    result.obstacle = "the proof assumes that a denominator is not zero";
  else if (found.proof)
    result = translate(&scratch, pool, question->formula, &found, title);
  const char **kept = result.text ? &result.text : &result.obstacle;
  *kept = arena_string(memory, *kept, strlen(*kept));
  arena_clear(&scratch);
  outcome_clear(&found);
  return result;
}
