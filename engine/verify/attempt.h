/* The way to the prover. It answers a problem that it has seen from memory or from the cache, and
   lets other threads run while it searches. */
#ifndef GAPPA_VERIFY_ATTEMPT_H
#define GAPPA_VERIFY_ATTEMPT_H

#include <pthread.h>

#include "gappa.h"
#include "witness/witness.h"

typedef struct {
  const gappa_options *options;
  uint64_t budget;
  /* Guards every pool and arena of the verification. A thread holds it except inside a proof. */
  pthread_mutex_t lock;
  map answers;
  arena memory;
} proving;

/* The lock is held from one to the other. */
void proving_init(proving *shared, const gappa_options *options);
void proving_clear(proving *shared);

typedef enum {
  PURPOSE_VERDICT,
  PURPOSE_BOUND,    /* No verdict hangs on it, so the cache may remember a failure. */
  PURPOSE_SCOUTING, /* It only picks what to ask next, so the cache is taken at its word. */
} purpose;

/* One goal's use of the prover. */
typedef struct {
  proving *shared;
  term_pool *pool; /* Must live as long as `shared`. */
  const gappa_pragma *pragma;
  uint64_t steps; /* Of the attempts that came to an end, so that a cache does not change it. */
  double seconds;
  const prop *sampled;    /* If not NULL, what a long attempt samples in place of its formula. */
  witness counterexample; /* If one cut the latest attempt short. */
  purpose purpose;
} attempts;

/* The outcome lives in the pool, and its claims bound the measures of measure_of. */
outcome attempt(attempts *work, const problem *question, uint64_t budget);
/* Whether the hypotheses are shown to contradict each other. */
bool attempt_refute(term_pool *pool, const prop *hypotheses);

#endif
