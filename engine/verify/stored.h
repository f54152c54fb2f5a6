/* Proofs in the cache. The kernel checks again that the problem holds, and each enclosure that it
   asks for. The rest of an outcome only informs messages, and is kept beside the proof. */
#ifndef GAPPA_VERIFY_STORED_H
#define GAPPA_VERIFY_STORED_H

#include "verify/cache.h"
#include "search/prover.h"

typedef struct {
  const char *folder;
  cache_key key;
  term_pool *pool;
  const prop *formula;
  bool keeps_failures; /* As an empty entry, which nothing checks. */
  bool unchecked;      /* The proof is not replayed, so the outcome proves nothing. */
} cache_slot;

/* The outcome lives in the pool. */
bool stored_load(outcome *result, const cache_slot *slot, uint64_t budget);
/* The outcome was recorded, and bounds the measures of measure_of. */
void stored_save(const cache_slot *slot, const outcome *result);

#endif
