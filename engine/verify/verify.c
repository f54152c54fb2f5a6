/* gappa_verify: from a unit's functions to goals, verdicts, messages and files. */
#include "base/deep_call.h"
#include "output/certificates.h"
#include "output/dump.h"
#include "output/report.h"
#include "verify/unit.h"

enum { MOST_JOBS = 256 };

static bool has_marker(const gappa_function *function)
{
  for (uint32_t i = 0; i < function->instruction_count; i++)
    if (function->instructions[i].opcode == GAPPA_OP_MARKER)
      return true;
  return false;
}

static void collect_goals(unit_verdicts *all)
{
  for (uint32_t i = 0; i < all->unit->function_count; i++) {
    if (!has_marker(&all->unit->functions[i]))
      continue;
    goal_set *set = ARENA_NEW(&all->memory, goal_set, 1);
    goal_set_build(set, all->unit, &all->unit->functions[i]);
    VECTOR_PUSH(&all->memory, all->sets, set);
    for (size_t j = 0; j < set->goals.count; j++)
      VECTOR_PUSH(&all->memory, all->verdicts, (verdict){.set = set, .goal = set->goals.items[j]});
  }
}

static void decide_some(void *data)
{
  unit_verdicts *all = data;
  pthread_mutex_lock(&all->shared.lock);
  while (all->next_verdict < all->verdicts.count) {
    verdict *v = &all->verdicts.items[all->next_verdict++];
    verdict_decide(v, &all->shared);
    verdict_survey(v);
  }
  pthread_mutex_unlock(&all->shared.lock);
}

static void *help(void *data)
{
  (void)deep_call(decide_some, data);
  return NULL;
}

/* A thread that cannot be started only leaves more work to the others. */
static void decide_all(unit_verdicts *all)
{
  pthread_t helpers[MOST_JOBS];
  size_t wanted = all->shared.options->jobs, started = 0;
  while (started + 1 < wanted && started + 1 < all->verdicts.count && started < MOST_JOBS &&
         !pthread_create(&helpers[started], NULL, help, all))
    started++;
  pthread_mutex_unlock(&all->shared.lock);
  decide_some(all);
  while (started)
    pthread_join(helpers[--started], NULL);
  pthread_mutex_lock(&all->shared.lock);
}

/* Each goal took the earlier ones for granted, so that one fault gives one error. It is proved only
   if they are. A goal in a loop may use later ones, hence the repetition. */
static void mark_conditional(unit_verdicts *all)
{
  map by_goal = {0};
  for (size_t i = 0; i < all->verdicts.count; i++)
    map_put(&all->memory, &by_goal, (uintptr_t)all->verdicts.items[i].goal,
            &all->verdicts.items[i]);
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < all->verdicts.count; i++) {
      verdict *v = &all->verdicts.items[i];
      for (size_t j = 0; j < v->goal->uses.count && !v->blocker; j++) {
        const verdict *used = map_get(&by_goal, (uintptr_t)v->goal->uses.items[j]);
        if (!used || used->status == VERDICT_PROVED)
          continue;
        /* Only an earlier goal may silence a failure, so the first one is always told. */
        if (v->status == VERDICT_PROVED ||
            (used < v && !used->blocker && verdict_follows_from(v, used))) {
          v->status = v->status == VERDICT_PROVED ? VERDICT_CONDITIONAL : VERDICT_UNPROVED;
          v->blocker = used->blocker ? used->blocker : used->goal;
          changed = true;
        }
      }
    }
  }
}

typedef struct {
  const gappa_unit *unit;
  const gappa_options *options;
  messages *out;
} request;

static void verify(void *data)
{
  const request *asked = data;
  const gappa_options *options = asked->options;
  unit_verdicts all = {.unit = asked->unit, .out = asked->out};
  proving_init(&all.shared, options);
  collect_goals(&all);
  unit_group(&all);
  /* Before the proofs, so that a goal that takes too long can be studied meanwhile. */
  if (options->dump_directory)
    dump_goals(&all, options->dump_directory);
  decide_all(&all);
  mark_conditional(&all);
  unit_tell(&all);
  if (options->progress)
    options->progress(options->progress_data, NULL, 0);
  if (options->coq_directory)
    certificates_write(&all, options->coq_directory);
  if (options->report_directory)
    report_write(&all, options->report_directory);
  proving_clear(&all.shared);
  for (size_t i = 0; i < all.sets.count; i++)
    goal_set_clear(all.sets.items[i]);
  arena_clear(&all.memory);
}

gappa_result *gappa_verify(const gappa_unit *unit, const gappa_options *options)
{
  const gappa_options defaults = {0};
  request asked = {unit, options ? options : &defaults, messages_new(options && options->warn)};
  if (!deep_call(verify, &asked))
    messages_refuse_thread(asked.out, unit->source);
  return messages_finish(asked.out);
}
