/* The truth of a proposition at many points at once, in hardware doubles. An answer is right or
   unknown. Call inside deep_call, with the hardware rounding to nearest. */
#ifndef GAPPA_EVALUATE_BATCH_H
#define GAPPA_EVALUATE_BATCH_H

#include "evaluate/ball.h"
#include "number/series.h"
#include "term/prop.h"

enum { BATCH_SIZE = 128 };

typedef struct batch batch;

/* The inputs are terms that are given values, whatever they are made of. Other variables and
   unknown roundings are unknown. `arb` may be NULL if there is no real function. */
batch *batch_new(arena *memory, const prop *p, const term *const *inputs, size_t input_count,
                 arb_library *arb);
/* BATCH_SIZE values, for the caller to fill in. */
ball *batch_input(batch *points, size_t index);
/* The truths at the first `count` points. Adds the work to `steps`. */
const ball *batch_run(batch *points, int count, uint64_t *steps);

#endif
