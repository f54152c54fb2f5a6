/* Checks a recorded proof again, step by step. The bytes may be anything. */
#ifndef GAPPA_KERNEL_REPLAY_H
#define GAPPA_KERNEL_REPLAY_H

#include "kernel/outcome.h"

/* What the bytes prove of the formula within `budget` steps, with the ranges of its claims. Call
   inside deep_call, and clear the outcome. */
void replay_outcome(outcome *result, term_pool *pool, const prop *formula,
                    const unsigned char *bytes, size_t size, uint64_t budget);
/* Whether that outcome is a proof. */
bool replay_proves(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                   uint64_t budget);

typedef bool replay_filter(void *data, kernel *k, const step *application, const fact *conclusion);
/* The same, without the facts that rest on a step that the filter rejects. */
bool replay_filtered(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                     uint64_t budget, replay_filter *accepts, void *data);

#endif
