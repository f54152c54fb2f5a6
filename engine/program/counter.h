/* Loop counters. A value that each iteration moves by the same step is start + step * k after k of
   them, and what bounds it is found by proving candidates by induction on k. */
#ifndef GAPPA_PROGRAM_COUNTER_H
#define GAPPA_PROGRAM_COUNTER_H

#include "program/run.h"

/* No loop runs 2^64 times. */
enum { ITERATION_BITS = 64 };

typedef struct {
  const value *start; /* A plain integer with its number in its type's range. */
  const term *step;   /* NULL if this is no counter. */
  bool wraps;         /* It could not be shown to stay in that range. */
} counter;

/* From a value at the head of a loop, and the same one iteration later. */
counter counter_guess(machine *m, const value *first, const value *second);
/* Its value after `iterations`, in the type and the object of `first`. */
const value *counter_at(machine *m, const counter *c, const value *first, const term *iterations);
bool counter_advances(machine *m, const counter *c, const value *before, const value *after);

/* Call on the path back to the head, after the iteration that began on `entry`. Adds the bounds
   that it proves to what is known. False if a counter that was taken not to wrap must be taken to.
 */
bool counters_bound(run *r, counter *counters, size_t count, const term *iterations,
                    const condition *entry);

#endif
