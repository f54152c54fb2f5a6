/* Everything that is known of one unit's goals, for the messages and for the files written. */
#ifndef GAPPA_VERIFY_UNIT_H
#define GAPPA_VERIFY_UNIT_H

#include "verify/messages.h"
#include "verify/verdict.h"

/* The copies of one pragma, or of one `requires` at one call. With none, it was compiled away. */
typedef struct {
  const gappa_pragma *pragma;
  gappa_location place;
  VECTOR(verdict *) copies;
  size_t order;
} verdict_group;

typedef struct {
  const gappa_unit *unit;
  proving shared;
  messages *out;
  VECTOR(goal_set *) sets;
  VECTOR(verdict) verdicts;
  VECTOR(verdict_group *) groups; /* In the order of the source. */
  size_t next_verdict;            /* The first that no thread has taken. */
  map told, contradictory;        /* Messages given, and sets whose assumptions are at fault. */
  arena memory;
} unit_verdicts;

/* The two below are in tell.c. */
void unit_group(unit_verdicts *all);
/* The notes on goals that hold, then the faults of pragmas, then the goals that fail. */
void unit_tell(unit_verdicts *all);

#endif
