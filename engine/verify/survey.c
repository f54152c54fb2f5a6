/* A proof stops once it is inside the bound asked for. Readers of a report want to know how much
   room there is, so this asks for the best bound, and for the worst error that sampling finds. */
#include "verify/verdict.h"

#include <math.h>

#include "term/walk.h"

enum { SURVEY_SAMPLING = 150000, MOST_SURVEYED_FINDINGS = 16, PLOT_COLUMNS = 150 };

typedef struct {
  finding *part;
  VECTOR(plot_point) samples;
  arena memory;
} plotter;

static void tighten(verdict *v, finding *part, uint64_t budget)
{
  term_pool *pool = &v->set->pool;
  const prop *best = prop_enclose(pool, part->what.measured, part->what.reference);
  problem question = {prop_implies(pool, part->given, best), v->goal->hints.items,
                      v->goal->hints.count};
  outcome result = attempt(&v->work, &question, budget);
  if (result.claims.count != 1 || result.claims.items[0].vacuous)
    return;
  part->best = interval_intersect(&part->best, &result.claims.items[0].best);
  if (result.claims.items[0].shares.count)
    part->by = &result.claims.items[0];
}

/* The first input that the measure depends on, a floating-point one if there is any. */
static const goal_unknown *choose_axis(const verdict *v, const measure *what)
{
  walk terms = {0};
  walk_term(&terms, what->measured);
  walk_term(&terms, what->reference);
  const goal_unknown *axis = NULL;
  for (size_t i = 0; i < v->goal->unknowns.count; i++) {
    const goal_unknown *unknown = v->goal->unknowns.items[i];
    if (unknown->kind == UNKNOWN_CHOICE || !walk_has_seen(&terms, unknown->variable))
      continue;
    if (!axis || unknown->is_float > axis->is_float ||
        (unknown->is_float == axis->is_float &&
         (unsigned)unknown->parameter < (unsigned)axis->parameter))
      axis = unknown;
  }
  walk_clear(&terms);
  return axis;
}

static void observe(void *data, evaluator *point)
{
  plotter *plot = data;
  plot_point sample = {mpfr_get_d(evaluator_estimate(point, plot->part->axis->variable), MPFR_RNDN),
                       0};
  if (measure_estimate(&sample.error, point, &plot->part->what) && isfinite(sample.input))
    VECTOR_PUSH(&plot->memory, plot->samples, sample);
}

/* Keeps the least and the greatest error in each column of a linear or a logarithmic axis. */
static void thin_out(const plotter *plot, arena *memory)
{
  double low = INFINITY, high = -INFINITY;
  for (size_t i = 0; i < plot->samples.count; i++) {
    low = fmin(low, plot->samples.items[i].input);
    high = fmax(high, plot->samples.items[i].input);
  }
  bool logarithmic = plot->part->logarithmic = low > 0 && high > 1e4 * low;
  const plot_point *kept[PLOT_COLUMNS + 1][2] = {{NULL}};
  for (size_t i = 0; i < plot->samples.count; i++) {
    const plot_point *sample = &plot->samples.items[i];
    double place = logarithmic ? (log(sample->input) - log(low)) / (log(high) - log(low))
                               : (sample->input / 2 - low / 2) / (high / 2 - low / 2);
    const plot_point **column = kept[place > 0 ? (int)(fmin(place, 1) * PLOT_COLUMNS) : 0];
    if (!column[0] || sample->error < column[0]->error)
      column[0] = sample;
    if (!column[1] || sample->error > column[1]->error)
      column[1] = sample;
  }
  for (int i = 0; i <= PLOT_COLUMNS; i++)
    for (int j = 0; kept[i][0] && j < 1 + (kept[i][0] != kept[i][1]); j++)
      VECTOR_PUSH(memory, plot->part->plot, *kept[i][j]);
}

static void sample(verdict *v, finding *part)
{
  term_pool *pool = &v->set->pool;
  plotter plot = {.part = part};
  part->axis = choose_axis(v, &part->what);
  witness_query query = {part->given, part->claim, .steps = SURVEY_SAMPLING,
                         .observe = part->axis ? observe : NULL, .data = &plot};
  /* A search stops soon after a counterexample, and a plot should cover the whole range. */
  if (!part->proved)
    query.claim = prop_enclose(pool, part->what.measured, part->what.reference);
  witness worst = witness_search(pool, &query);
  if (!part->worst.samples) {
    part->worst = worst;
  }
  thin_out(&plot, &pool->memory);
  arena_clear(&plot.memory);
}

void verdict_survey(verdict *v)
{
  const proving *shared = v->work.shared;
  bool wanted = shared->options->verbose || shared->options->report_directory;
  attempts proof = v->work;
  uint64_t budget = PROVER_DEFAULT_BUDGET / 32 + 4 * proof.steps;
  for (size_t i = 0; i < v->findings.count && i < MOST_SURVEYED_FINDINGS; i++) {
    finding *part = &v->findings.items[i];
    if (!part->what.measured || part->dead || part->finiteness || !(wanted || part == v->failure))
      continue;
    bool settled = part->claim->kind == PROP_ENCLOSE || interval_is_point(&part->best) ||
                   (part->proved && part->claim->kind == PROP_EQ);
    if (!settled && v->status != VERDICT_BUDGET)
      tighten(v, part, budget < shared->budget ? budget : shared->budget);
    if (shared->options->report_directory && !(part->proved && part->claim->kind == PROP_EQ))
      sample(v, part);
  }
  v->work = proof;
}
