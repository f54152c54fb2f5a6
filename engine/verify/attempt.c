#include "verify/attempt.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "verify/measure.h"
#include "verify/stored.h"
#include "search/transfer.h"

enum {
  FIRST_PAUSE = 1000000,
  STEPS_PER_WORD = 2,         /* To copy a problem. */
  MOST_REMEMBERED = 32 << 20, /* Bytes of problems, for one budget. */
};

/* An outcome, said in the terms of the first goal that asked for it. */
typedef struct {
  const uint64_t *words;
  size_t word_count;
  uint64_t limit;
  const term *const *terms;
  outcome result;
} answer;

/* A problem in a pool of its own. */
typedef struct {
  attempts *work;
  term_pool pool;
  transfer copier;
  problem question;
  const prop *sampled; /* In the pool of `work`, like `broken`. */
  uint64_t next_pause;
  witness broken;
  bool unchecked; /* The outcome is the cache's word alone. */
  uint32_t size;  /* The terms with a greater id are the prover's. */
} isolated;

void proving_init(proving *shared, const gappa_options *options)
{
  *shared =
      (proving){.options = options, .budget = options->budget ? options->budget : DEFAULT_BUDGET};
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
  *copy = (isolated){.work = work, .copier.to = &copy->pool, .next_pause = FIRST_PAUSE};
  copy->question = transfer_problem(&copy->copier, question);
  copy->size = copy->pool.count;
  copy->sampled = work->sampled ? work->sampled : question->formula;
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

static uint64_t problem_hash(const isolated *copy, uint64_t limit)
{
  uint64_t hash = hash_mix(limit, copy->work->only_failures);
  for (size_t i = 0; i < copy->copier.words.count; i++)
    hash = hash_mix(hash, copy->copier.words.items[i]);
  return hash;
}

/* The earlier answer to the same problem, or else the free key to store one under. */
static const answer *recall(uint64_t *key, const isolated *copy, uint64_t limit)
{
  const uint64_t *words = copy->copier.words.items;
  size_t count = copy->copier.words.count;
  *key = problem_hash(copy, limit);
  for (const answer *known; (known = map_get(&copy->work->shared->answers, *key)); ++*key)
    if (known->limit == limit && known->word_count == count &&
        !memcmp(known->words, words, count * sizeof *words))
      return known;
  return NULL;
}

static void remember(const isolated *copy, uint64_t limit, const outcome *result)
{
  uint64_t key = 0;
  if (recall(&key, copy, limit))
    return;
  arena *memory = &copy->work->shared->memory;
  const transfer *copier = &copy->copier;
  answer *known = ARENA_NEW(memory, answer, 1);
  *known = (answer){
      arena_copy(memory, copier->words.items, copier->words.count * sizeof(uint64_t)),
      copier->words.count, limit,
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

/* Most goals are true and quick. A proof that goes on pauses for a short search for a
   counterexample, and later for a longer one, which spares a false goal the whole budget. */
static void on_progress(void *data, uint64_t steps)
{
  enum { SAMPLING_SHARE = 5, PAUSE_GROWTH = 16 };
  isolated *copy = data;
  const attempts *work = copy->work;
  const gappa_options *options = work->shared->options;
  bool pauses = steps >= copy->next_pause && !copy->broken.refuted;
  if (!pauses && !(options->progress && work->pragma))
    return;
  pthread_mutex_lock(&work->shared->lock);
  if (pauses) {
    witness_query query = {prop_constant(work->pool, true), copy->sampled,
                           .steps = copy->next_pause / SAMPLING_SHARE};
    copy->broken = witness_search(work->pool, &query);
    copy->next_pause *= PAUSE_GROWTH;
  }
  if (options->progress && work->pragma)
    options->progress(options->progress_data, work->pragma, work->steps + steps);
  pthread_mutex_unlock(&work->shared->lock);
}

/* Says the best bound in the terms of measure_of, or forgets it. */
static void restate(outcome_claim *said, term_pool *pool)
{
  measure what = measure_of(pool, said->claim);
  const term *mine = what.measured, *theirs = said->measured;
  bool comparable = mine && theirs && what.reference == said->reference;
  bool plain = comparable && !what.reference;
  if (plain && mine->kind == TERM_ABS && mine->left == theirs)
    said->best = interval_abs(&said->best);
  else if (plain && mine != theirs && mine->kind == TERM_SUB && theirs->kind == TERM_SUB &&
           mine->left == theirs->right && mine->right == theirs->left)
    said->best = interval_neg(&said->best);
  else if (!comparable || mine != theirs)
    said->best = interval_whole();
  said->best.low_open = said->best.high_open = false;
  said->measured = mine;
  said->reference = what.reference;
}

/* Keeps only what can be told in the problem's own terms, as an entry of the cache does. Without
   one of its roundings a budget would mislead. */
static void restate_shares(outcome_claim *said, uint32_t problem_size)
{
  size_t kept = 0;
  for (size_t i = 0; i < said->shares.count; i++) {
    outcome_share entry = said->shares.items[i];
    bool foreign = entry.source && entry.source->id > problem_size;
    if (foreign && entry.source->kind == TERM_ROUND && entry.share >= 0.02) {
      said->shares.count = 0;
      return;
    }
    entry.share = entry.share > 0 ? floor(fmin(entry.share, 1) * 0x1p20) * 0x1p-20 : 0;
    if (!foreign || entry.source->kind != TERM_ROUND)
      said->shares.items[kept++] = (outcome_share){foreign ? NULL : entry.source, entry.share};
  }
  said->shares.count = kept;
}

/* Call without the lock. */
static void solve(outcome *found, isolated *copy, uint64_t limit)
{
  attempts *work = copy->work;
  const gappa_options *asked = work->shared->options;
  const transfer *copier = &copy->copier;
  uint64_t tag = work->purpose == PURPOSE_VERDICT ? limit : ~limit;
  cache_slot slot = {asked->cache_directory,
                     cache_key_of(copier->words.items, copier->words.count, tag),
                     &copy->pool,
                     copy->question.formula,
                     work->purpose != PURPOSE_VERDICT,
                     work->purpose == PURPOSE_SCOUTING};
  if (slot.folder && stored_load(found, &slot, work->shared->budget)) {
    copy->unchecked = slot.unchecked || found->status != OUTCOME_PROVED;
    for (size_t i = 0; i < found->claims.count; i++)
      restate(&found->claims.items[i], &copy->pool);
    return;
  }
  prover_options options = {.budget = limit,
                            .evaluates = work->purpose == PURPOSE_VERDICT,
                            .record = slot.folder != NULL,
                            .explain_enclosures = asked->report_directory || slot.folder,
                            .progress = on_progress,
                            .progress_data = copy,
                            .abandon = &copy->broken.refuted};
  prover_run(found, &copy->pool, &copy->question, &options);
  for (size_t i = 0; i < found->claims.count; i++) {
    restate(&found->claims.items[i], &copy->pool);
    restate_shares(&found->claims.items[i], copy->size);
  }
  if (slot.folder)
    stored_save(&slot, found);
}

static outcome search(isolated *copy, uint64_t limit, bool remembers)
{
  attempts *work = copy->work;
  outcome found;
  pthread_mutex_unlock(&work->shared->lock);
  double start = thread_seconds();
  solve(&found, copy, limit);
  work->seconds += thread_seconds() - start;
  pthread_mutex_lock(&work->shared->lock);
  if (found.missing_library)
    work->shared->missing_library = found.missing_library;
  if (work->only_failures && found.status == OUTCOME_PROVED)
    found.claims.count = 0;
  outcome home = bring_home(copy, &found, copy->copier.copies.items);
  outcome_clear(&found);
  if (copy->broken.refuted)
    work->counterexample = copy->broken;
  else if (remembers && !copy->unchecked)
    remember(copy, limit, &home);
  return home;
}

/* What a goal pays does not depend on the cache, nor on which thread came to a problem first. So a
   remembered answer is free only for the goal that has paid for it, and a failure, whose steps the
   cache does not keep, costs its whole limit unless a verdict hangs on it. */
outcome attempt(attempts *work, const problem *question, uint64_t limit)
{
  budget *funds = work->funds;
  account *payer = work->purpose == PURPOSE_VERDICT ? &funds->proofs : &funds->remarks;
  work->counterexample = (witness){0};
  if (!account_left(payer))
    return (outcome){.status = OUTCOME_BUDGET};
  isolated copy;
  isolate(&copy, work, question);
  uint64_t key = 0, hash = problem_hash(&copy, limit);
  size_t words = copy.copier.words.count;
  bool paid = map_get(&funds->paid, hash);
  bool remembers = paid || funds->paid_bytes < MOST_REMEMBERED;
  const answer *known = recall(&key, &copy, limit);
  outcome result =
      known ? bring_home(&copy, &known->result, known->terms) : search(&copy, limit, remembers);
  work->steps += result.status == OUTCOME_BUDGET ? 0 : result.steps;
  bool counted = result.status == OUTCOME_PROVED || work->purpose == PURPOSE_VERDICT;
  payer->spent += STEPS_PER_WORD * words + (paid ? 0 : counted ? result.steps : limit);
  if (remembers && !paid && counted && !copy.broken.refuted) {
    map_put(&work->shared->memory, &funds->paid, hash, funds);
    funds->paid_bytes += (words + copy.copier.sources.count) * sizeof(uint64_t);
  }
  isolated_clear(&copy);
  return result;
}

witness attempt_sample(term_pool *pool, account *payer, witness_query query)
{
  query.steps = least_of(query.steps, account_left(payer));
  witness found = query.steps ? witness_search(pool, &query) : (witness){0};
  payer->spent += found.steps;
  return found;
}

bool attempt_refute(term_pool *pool, account *payer, const prop *hypotheses)
{
  /* One point that meets them is quicker to find than a proof is to fail. */
  enum { SAMPLING_STEPS = 3000, PROVING_STEPS = 300000 };
  witness_query query = {hypotheses, prop_constant(pool, false), .steps = SAMPLING_STEPS};
  if (!account_left(payer) || attempt_sample(pool, payer, query).refuted)
    return false;
  term_pool own = {0};
  transfer copier = {.to = &own};
  bool refuted = prover_refutes(&own, transfer_prop(&copier, hypotheses));
  payer->spent += PROVING_STEPS;
  transfer_clear(&copier);
  term_pool_clear(&own);
  return refuted;
}
