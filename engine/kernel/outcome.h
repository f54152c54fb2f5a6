/* The kernel's answer to a formula. Search offers it facts, and it alone says what they prove. */
#ifndef GAPPA_KERNEL_OUTCOME_H
#define GAPPA_KERNEL_OUTCOME_H

#include "kernel/kernel.h"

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

/* One conjunct of the conclusion, or an enclosure in a disjunction. What is said of it holds under
   its guards: the left sides of the implications around it, and the negations of its alternatives.
 */
typedef struct {
  const prop *claim;
  bool proved;
  bool vacuous; /* Proved because its guards contradict each other. */
  /* The best enclosure proved of what the claim bounds: of `measured`, or of the relative error
     `measured -/ reference`. For `|e| <= k * ulp(f)`, `measured` is `|e| / ulp(f)`; for another
     comparison with no constant side, the difference. NULL if the claim bounds nothing. */
  const term *measured, *reference;
  interval best;
  /* Search's own account of a failure, which nothing vouches for. */
  VECTOR(outcome_range) worst_case;
  VECTOR(outcome_share) shares; /* Largest first. */
} outcome_claim;

typedef struct {
  outcome_status status;
  VECTOR(outcome_claim) claims; /* In the formula's order. */
  term_list assumed;            /* Denominators that are taken not to be zero. */
  uint64_t steps, cases, inferences;
  bool evaluated;              /* Some inputs were tried one by one. */
  bool out_of_memory;          /* That is the part of the budget that ran out. */
  const char *missing_library; /* The name of Arb, if a rule needed it and it did not load. */
  const unsigned char *proof;  /* If it was recorded: bytes for kernel/replay.h. May be NULL. */
  size_t proof_size;
  arena memory;
} outcome;

void outcome_clear(outcome *result);

/* What a search has to say for itself, beside its facts. */
typedef struct {
  arena *memory; /* The outcome's, for all that follows. */
  term_list assumed;
  bool exhausted, out_of_memory;
  uint64_t cases;
  const unsigned char *proof;
  size_t proof_size;
} search_report;

typedef void proof_search(void *data, kernel *k, search_report *report);

/* Lets the search work in a new kernel, and judges the formula by what it offered. The search may
   assume denominators only if `may_assume`. Call inside deep_call. */
void kernel_decide(outcome *result, term_pool *pool, const prop *formula, bool may_assume,
                   proof_search *search, void *data);
/* The formula, under the hypotheses that these terms are not zero. */
const prop *assuming_nonzero(term_pool *pool, const term_list *assumed, const prop *formula);

/* Offers a kept fact for the formula or a part of it: that it holds, a contradiction, or a bound on
   what it measures. The fact counts wherever the part stands under all the fact's assumptions. */
void kernel_offer(kernel *k, const prop *claim, const fact *kept);
/* Attaches the `worst_case` and the `shares` to the claim as it stands in the current scope. */
void kernel_annotate(kernel *k, const outcome_claim *notes);

#endif
