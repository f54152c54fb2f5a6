/* What must not have gone wrong for a term to be the machine's value, as a graph that shares its
   parts as the values do. NULL is nothing. If a value is wrong, then some check in its graph is
   false while all the guards on a way to it are true. */
#ifndef GAPPA_PROGRAM_PATHS_DEPENDENCY_H
#define GAPPA_PROGRAM_PATHS_DEPENDENCY_H

#include "program/paths/condition.h"
#include "program/goal.h"

typedef struct discharge discharge;

struct dependency {
  uint32_t id; /* Greater than those of its parts. */
  const dependency *left, *right;
  const condition *guard;  /* If not NULL, `left` matters only where it holds. */
  const side_goal *check;  /* Without its guard; may be NULL. */
  const goal_trust *trust; /* May be NULL. */
  const discharge *discharged;
};

const dependency *dependency_join(logic *state, const dependency *a, const dependency *b);
/* `needs` where the guard holds, and what the guard itself needs. */
const dependency *dependency_guard(logic *state, const condition *guard, const dependency *needs);
const dependency *dependency_check(logic *state, const dependency *needs, side_goal check);
const dependency *dependency_trust(logic *state, const dependency *needs, const goal_trust *trust);

#endif
