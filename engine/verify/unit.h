/* From a unit's functions to goals, and from those to verdicts. */
#ifndef GAPPA_VERIFY_UNIT_H
#define GAPPA_VERIFY_UNIT_H

#include "verify/verdict.h"

/* The copies of one pragma, or of one `requires` at one call. With none, it was compiled away. */
typedef struct {
  const gappa_pragma *pragma;
  gappa_location place;
  copy_list copies;
  size_t order;
} verdict_group;

typedef struct {
  const gappa_unit *unit;
  proving shared;
  VECTOR(goal_set *) sets;
  VECTOR(verdict) verdicts;
  VECTOR(verdict_group *) groups; /* In the order of the source. */
  size_t next_group;              /* The first that no thread has taken. */
  map contradictions;             /* By set. */
  arena memory;
} unit_verdicts;

/* Finds the goals. Call all of these inside deep_call. */
void unit_init(unit_verdicts *all, const gappa_unit *unit, const gappa_options *options);
void unit_decide(unit_verdicts *all);
void unit_clear(unit_verdicts *all);

/* Whether every goal is proved, and no pragma is at fault. */
bool unit_passes(const unit_verdicts *all);
/* The first assumption of the set that no input meets, or NULL. */
const goal_assumption *unit_contradiction(const unit_verdicts *all, const goal_set *set);

#endif
