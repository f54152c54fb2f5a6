/* Checks a recorded proof again, step by step. The bytes may be anything. */
#ifndef GAPPA_KERNEL_REPLAY_H
#define GAPPA_KERNEL_REPLAY_H

#include "kernel/record.h"

/* Whether the bytes prove the formula within `budget` steps. Call inside deep_call. */
bool replay_proves(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                   uint64_t budget);

typedef bool replay_filter(void *data, kernel *k, const step *application, const fact *conclusion);
/* The same, but the conclusion must not rest on a step that the filter rejects. */
bool replay_filtered(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                     uint64_t budget, replay_filter *accepts, void *data);

#endif
