/* How close a claim is to being false at a point: what a search climbs on. */
#ifndef GAPPA_WITNESS_SCORE_H
#define GAPPA_WITNESS_SCORE_H

#include "evaluate/evaluate.h"

/* For a <= b, `excess` is (a - b) / |b|. `ratio`, a / |b|, tells apart the values that are too far
   below the bound for the excess to do so. */
typedef struct {
  double excess, ratio;
} score;

score score_of(evaluator *point, const prop *claim);

static inline bool score_above(score a, score b)
{
  return a.excess > b.excess || (a.excess >= b.excess && a.ratio > b.ratio);
}

#endif
