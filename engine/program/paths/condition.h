/* Conditions on the decisions that a program takes, as binary decision diagrams. Equal conditions
   are equal addresses, so that branches which meet again cancel. The latest decision is on top,
   which makes extending a path cost one node. */
#ifndef GAPPA_PROGRAM_PATHS_CONDITION_H
#define GAPPA_PROGRAM_PATHS_CONDITION_H

#include "base/work.h"
#include "term/prop.h"

typedef struct condition condition;
typedef struct dependency dependency;

/* What the machine finds when it makes a test. That is `test`, if none of `needs` went wrong. */
typedef struct {
  const prop *test;
  const dependency *needs;
  uint32_t order;
} decision;

struct condition {
  const decision *top; /* NULL for the two constants. */
  const condition *then, *otherwise;
  uint32_t id;
  const prop *formula;     /* Filled in on first use. */
  const dependency *needs; /* Those of all its decisions. */
};

typedef struct {
  term_pool *pool;
  arena *memory;
  const condition *always, *never;
  map nodes, choices, simplified, decisions, dependencies;
  uint32_t count;
  work_limit limit; /* For all of symbolic execution. */
  uint64_t steps;
  bool exhausted, out_of_memory; /* Every result since the limit was passed is meaningless. */
} logic;

/* What each piece of work costs, in steps. */
enum { COST_CHOICE = 3, COST_TERM_VISIT = 2, COST_STORE_VISIT = 3, COST_INSTRUCTION = 25 };

void logic_init(logic *state, term_pool *pool, arena *memory, work_limit limit);
/* False once the limit is passed. */
bool logic_spend(logic *state, uint64_t steps);
/* Work that only adds precision, such as unrolling a loop, stops at half of what is left when it
   starts. So there is always some for the code after it. */
work_limit logic_halfway(const logic *state);
bool logic_has_passed(const logic *state, work_limit mark);

/* The outcome of a test that the machine makes on `path`. */
const condition *condition_decide(logic *state, const prop *test, const dependency *needs,
                                  const condition *path);
const condition *condition_choose(logic *state, const condition *test, const condition *then,
                                  const condition *otherwise);
/* A condition that equals `c` wherever `known` holds, and is usually smaller. */
const condition *condition_given(logic *state, const condition *c, const condition *known);

const prop *condition_formula(logic *state, const condition *c);

static inline const condition *condition_not(logic *state, const condition *c)
{
  return condition_choose(state, c, state->never, state->always);
}

static inline const condition *condition_and(logic *state, const condition *a, const condition *b)
{
  return condition_choose(state, a, b, state->never);
}

static inline const condition *condition_or(logic *state, const condition *a, const condition *b)
{
  return condition_choose(state, a, state->always, b);
}

static inline const condition *condition_unless(logic *state, const condition *a,
                                                const condition *b)
{
  return condition_choose(state, b, state->never, a);
}

static inline bool condition_implies(logic *state, const condition *a, const condition *b)
{
  return condition_choose(state, a, b, state->always) == state->always;
}

#endif
