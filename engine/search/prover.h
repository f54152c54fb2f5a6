/* The prover. It searches for a proof, and reports only what the kernel accepted. */
#ifndef GAPPA_SEARCH_PROVER_H
#define GAPPA_SEARCH_PROVER_H

#include "kernel/kernel.h"
#include "term/problem.h"

#define PROVER_DEFAULT_BUDGET 100000000

typedef struct {
  uint64_t budget;              /* In steps; zero for the default. */
  int split_depth;              /* The most splits on the way to one case; zero for the default. */
  bool no_auto_split;           /* Bisect only what a hint names. */
  bool unconstrained;           /* Assume, and list, that denominators are not zero. */
  bool trust_hint_denominators; /* Assume, and list, the same of those in rewriting hints. */

  bool record;                                  /* Keep the proof. */
  void (*progress)(void *data, uint64_t steps); /* Called now and then, if not NULL. */
  void *progress_data;
  const bool *abandon;       /* Once `progress` sets it, the budget is spent. May be NULL. */
  bool explain_enclosures;   /* Fill in `worst_case` and `shares` for `in ?` too. */
  kernel_observer *observer; /* For tests; may be NULL. */
  void *observer_data;
} prover_options;

typedef enum { OUTCOME_PROVED, OUTCOME_UNPROVED, OUTCOME_BUDGET } outcome_status;

/* The range of a variable, or of a term that was split, in the case where a proof failed. */
typedef struct {
  const term *subject;
  interval range;
} outcome_range;

/* One source's part of an error bound. */
typedef struct {
  const term *source; /* A rounding or an assumed bound of the formula; NULL for the approximation
                         error, which is what remains with no rounding. */
  double share;       /* Of the whole bound, from 0 to 1. */
} outcome_share;

/* One conjunct of the conclusion. */
typedef struct {
  const prop *claim;
  bool proved;
  bool vacuous; /* Proved because its hypotheses contradict each other. */
  /* The best enclosure proved of what the claim bounds: of `measured`, or of the relative error
     `measured -/ reference`. For `|e| <= k * ulp(f)`, `measured` is `|e| / ulp(f)`; for another
     comparison with no constant side, the difference. NULL if the claim bounds nothing. */
  const term *measured, *reference;
  interval best;
  VECTOR(outcome_range) worst_case; /* On failure. */
  VECTOR(outcome_share) shares;     /* On failure, largest first. */
} outcome_claim;

typedef struct {
  outcome_status status;
  VECTOR(outcome_claim) claims; /* In the formula's order. */
  VECTOR(const term *) assumed; /* Taken to be non-zero, under the two options above. */
  uint64_t steps, cases, inferences;
  const unsigned char
      *proof; /* With `record`, if proved: bytes for kernel/replay.h. May be NULL. */
  size_t proof_size;
  arena memory;
} outcome;

/* Call inside deep_call. Rewriting hints that are no identities are ignored. */
void prover_run(outcome *result, term_pool *pool, const problem *question,
                const prover_options *options);
void outcome_clear(outcome *result);

/* Whether the hypotheses can be shown to contradict each other, with a small effort. */
bool prover_refutes(term_pool *pool, const prop *hypotheses);

typedef enum { HINT_VALID, HINT_NOT_IDENTITY, HINT_ZERO_DENOMINATOR, HINT_TOO_LARGE } hint_status;

/* Whether a rewriting hint is an identity wherever its denominators are not zero. */
hint_status prover_check_hint(term_pool *pool, const hint *rewriting);

#endif
