#include "verify/attempt.h"

#include <string.h>
#include <time.h>

#include "verify/transfer.h"
#include "witness/witness.h"

/* An outcome, said in the terms of the first goal that asked for it. */
typedef struct {
  const uint64_t *words;
  size_t word_count;
  uint64_t budget;
  const term *const *terms;
  outcome result;
} answer;

/* A problem in a pool of its own. */
typedef struct {
  attempts *work;
  term_pool pool;
  transfer copier;
  problem question;
} isolated;

void proving_init(proving *shared, const gappa_options *options)
{
  *shared = (proving){.options = options,
                      .budget = options->budget ? options->budget : PROVER_DEFAULT_BUDGET};
  pthread_mutex_init(&shared->lock, NULL);
  pthread_mutex_lock(&shared->lock);
}

void proving_clear(proving *shared)
{
  pthread_mutex_unlock(&shared->lock);
  pthread_mutex_destroy(&shared->lock);
  arena_clear(&shared->memory);
}

static void isolate(isolated *copy, attempts *work, const problem *question)
{
  *copy = (isolated){.work = work, .copier.to = &copy->pool};
  copy->question = transfer_problem(&copy->copier, question);
}

static void isolated_clear(isolated *copy)
{
  transfer_clear(&copy->copier);
  term_pool_clear(&copy->pool);
}

/* `terms` are those of the result's pool, in the order in which the problem's were copied. */
static outcome bring_home(const isolated *copy, const outcome *result, const term *const *terms)
{
  transfer back = {.to = copy->work->pool};
  for (size_t i = 0; i < copy->copier.sources.count; i++)
    transfer_bind(&back, terms[i], copy->copier.sources.items[i]);
  outcome home = transfer_outcome(&back, result);
  transfer_clear(&back);
  return home;
}

/* The earlier answer to the same problem, or else the free key to store one under. */
static const answer *recall(uint64_t *key, const isolated *copy, uint64_t budget)
{
  const uint64_t *words = copy->copier.words.items;
  size_t count = copy->copier.words.count;
  *key = budget;
  for (size_t i = 0; i < count; i++)
    *key = hash_mix(*key, words[i]);
  for (const answer *known; (known = map_get(&copy->work->shared->answers, *key)); ++*key)
    if (known->budget == budget && known->word_count == count &&
        !memcmp(known->words, words, count * sizeof *words))
      return known;
  return NULL;
}

static void remember(const isolated *copy, uint64_t budget, const outcome *result)
{
  uint64_t key = 0;
  if (recall(&key, copy, budget))
    return;
  arena *memory = &copy->work->shared->memory;
  const transfer *copier = &copy->copier;
  answer *known = ARENA_NEW(memory, answer, 1);
  *known = (answer){
      arena_copy(memory, copier->words.items, copier->words.count * sizeof(uint64_t)),
      copier->words.count, budget,
      arena_copy(memory, copier->sources.items, copier->sources.count * sizeof(const term *)),
      *result};
  map_put(memory, &copy->work->shared->answers, key, known);
}

static double thread_seconds(void)
{
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void show_progress(void *data, uint64_t steps)
{
  const attempts *work = data;
  const gappa_options *options = work->shared->options;
  pthread_mutex_lock(&work->shared->lock);
  options->progress(options->progress_data, work->pragma, work->steps + steps);
  pthread_mutex_unlock(&work->shared->lock);
}

static outcome search(isolated *copy, uint64_t budget)
{
  attempts *work = copy->work;
  prover_options options = {.budget = budget, .progress_data = work};
  if (work->shared->options->progress && work->pragma)
    options.progress = show_progress;
  outcome found;
  pthread_mutex_unlock(&work->shared->lock);
  double start = thread_seconds();
  prover_run(&found, &copy->pool, &copy->question, &options);
  work->seconds += thread_seconds() - start;
  pthread_mutex_lock(&work->shared->lock);
  outcome home = bring_home(copy, &found, copy->copier.copies.items);
  outcome_clear(&found);
  remember(copy, budget, &home);
  return home;
}

outcome attempt(attempts *work, const problem *question, uint64_t budget)
{
  isolated copy;
  isolate(&copy, work, question);
  uint64_t key = 0;
  const answer *known = recall(&key, &copy, budget);
  outcome result = known ? bring_home(&copy, &known->result, known->terms) : search(&copy, budget);
  work->steps += result.steps;
  isolated_clear(&copy);
  return result;
}

bool attempt_refute(term_pool *pool, const prop *hypotheses)
{
  /* One point that meets them is quicker to find than a proof is to fail. */
  enum { SAMPLING_STEPS = 3000 };
  witness_query query = {hypotheses, prop_constant(pool, false), .steps = SAMPLING_STEPS};
  if (witness_search(pool, &query).refuted)
    return false;
  term_pool own = {0};
  transfer copier = {.to = &own};
  bool refuted = prover_refutes(&own, transfer_prop(&copier, hypotheses));
  transfer_clear(&copier);
  term_pool_clear(&own);
  return refuted;
}
