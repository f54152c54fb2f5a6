/* Copies terms from one pool to another. The prover gets each problem in a pool of its own,
   numbered in an order that depends on the problem alone, so that no verdict depends on its
   neighbours. */
#ifndef GAPPA_SEARCH_TRANSFER_H
#define GAPPA_SEARCH_TRANSFER_H

#include "search/prover.h"

/* Set `to`, and leave the rest zero. A variable that is not bound becomes a new one. */
typedef struct {
  term_pool *to;
  term_list sources, copies; /* Every term copied, in order. */
  /* What was copied, without the names: equal words mean equal problems. */
  VECTOR(uint64_t) words;
  map done, instances;
  arena memory;
} transfer;

void transfer_bind(transfer *state, const term *source, const term *copy);
void transfer_clear(transfer *state);

/* NULL stays NULL. */
const term *transfer_term(transfer *state, const term *t);
const prop *transfer_prop(transfer *state, const prop *p);
problem transfer_problem(transfer *state, const problem *question);
/* The copy lives in the pool, has no proof, and needs no clearing. */
outcome transfer_outcome(transfer *state, const outcome *source);

#endif
