/* Decides a script, for gappa-check and for gappa_prove_script. Call inside deep_call. */
#ifndef GAPPA_VERIFY_SCRIPT_H
#define GAPPA_VERIFY_SCRIPT_H

#include "witness/witness.h"

/* The answer to one `in ?`, which may stand in several places of the formula. */
typedef struct {
  const prop *query;
  interval range; /* Holds in each of them. */
  bool answered;
  bool pointless; /* Wherever it stands, the hypotheses contradict each other. */
} script_answer;

typedef struct {
  size_t index;
  hint_status status;
} hint_fault;

typedef struct {
  VECTOR(hint_fault) faults; /* If there is one, nothing was tried. */
  bool proved;
  outcome found;
  VECTOR(script_answer) answers; /* In the order in which their terms were made. */
  witness counterexample;
} script_verdict;

/* `cache` is a folder, or NULL. Clear the verdict before the pool. */
void script_decide(script_verdict *result, term_pool *pool, const problem *question,
                   prover_options options, const char *cache);
void script_verdict_clear(script_verdict *result);

#endif
