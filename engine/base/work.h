/* Limits on work. They count steps and the bytes of arenas, never seconds or pages, so that a
   verdict is the same on every machine. A step takes about a tenth of a microsecond. */
#ifndef GAPPA_BASE_WORK_H
#define GAPPA_BASE_WORK_H

#include <stddef.h>
#include <stdint.h>

#define DEFAULT_BUDGET 100000000

typedef struct {
  uint64_t steps;
  size_t bytes;
} work_limit;

/* The memory for one proof, and as much for all the goals of a unit: 400 MB, and in proportion
   beyond the default budget. */
static inline size_t work_memory(uint64_t budget)
{
  enum { BYTES_PER_STEP = 4 };
  budget = budget > DEFAULT_BUDGET ? budget : DEFAULT_BUDGET;
  return budget < SIZE_MAX / BYTES_PER_STEP ? (size_t)budget * BYTES_PER_STEP : SIZE_MAX;
}

#endif
