/* Takes a claim apart at its conjunctions and implications. */
#ifndef GAPPA_WITNESS_CONJUNCT_H
#define GAPPA_WITNESS_CONJUNCT_H

#include "term/prop.h"

typedef struct {
  const prop *hypotheses, *claim;
} conjunct;

typedef VECTOR(conjunct) conjunct_list;

/* In the claim's order, each once. The list lives in the pool. */
conjunct_list conjuncts_of(term_pool *pool, const prop *hypotheses, const prop *claim);

#endif
