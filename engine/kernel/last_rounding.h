#ifndef GAPPA_KERNEL_LAST_ROUNDING_H
#define GAPPA_KERNEL_LAST_ROUNDING_H

#include "number/summary.h"
#include "term/term.h"

/* The e of Ziv's test: f - high - weight * (t - high), where `wanted` rounds f and `tested` rounds
   t. With no test it is f - high. */
const term *ziv_residual(term_pool *pool, const term *wanted, const term *high, const term *tested,
                         const term *weight);
dyadic ziv_half_gap(const summary *x, format grid);

#endif
