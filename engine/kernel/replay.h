/* Checks a recorded proof again, step by step. The bytes may be anything. */
#ifndef GAPPA_KERNEL_REPLAY_H
#define GAPPA_KERNEL_REPLAY_H

#include "kernel/record.h"

/* Whether the bytes prove the formula within `budget` steps. Call inside deep_call. */
bool replay_proves(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                   uint64_t budget);
/* The same, showing each step to an observer. */
bool replay_observed(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                     uint64_t budget, kernel_observer *observer, void *data);

#endif
