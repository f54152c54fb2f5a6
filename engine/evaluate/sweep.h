/* Whether a proposition is true at every point of a finite box. It is tried in hardware doubles,
   and exactly wherever they cannot tell. Call inside deep_call. */
#ifndef GAPPA_EVALUATE_SWEEP_H
#define GAPPA_EVALUATE_SWEEP_H

#include "number/series.h"
#include "number/summary.h"
#include "term/prop.h"

enum { SWEEP_MOST_AXES = 8 };

/* The values of one input: `count` consecutive members of a format, all of them doubles. */
typedef struct {
  const term *input;
  format grid;
  int64_t first;
  uint64_t count;
} sweep_axis;

/* The axis has every number that the summary allows. False if there is no such axis. */
bool sweep_axis_of(sweep_axis *result, const term *input, const summary *known);

typedef enum {
  SWEEP_UNFINISHED, /* It would have taken too many steps. */
  SWEEP_HOLDS,
  SWEEP_FALSE,
  SWEEP_UNDECIDED, /* At one point. An unknown rounding or another variable may be the cause. */
} sweep_status;

typedef struct {
  sweep_status status;
  uint64_t steps;
  double point[SWEEP_MOST_AXES]; /* Where it is false or undecided. */
} sweep_result;

/* The inputs are distinct and not ground, and the first changes fastest. It stops as soon as its
   pace would take it past `most_steps`. `arb` may be NULL if there is no real function. */
sweep_result sweep(const prop *p, const sweep_axis *axes, size_t axis_count, arb_library *arb,
                   uint64_t most_steps);

#endif
