#include "program/paths/condition.h"

#include "program/paths/dependency.h"

enum { ID_BITS = 32 };

typedef struct {
  const condition *test, *then, *otherwise, *result;
} choice;

static uint64_t pair(uint32_t a, uint32_t b)
{
  return (uint64_t)a << ID_BITS | b;
}

static const condition *constant(logic *state, bool truth)
{
  condition *c = ARENA_NEW(state->memory, condition, 1);
  *c = (condition){.id = ++state->count, .formula = prop_constant(state->pool, truth)};
  return c;
}

void logic_init(logic *state, term_pool *pool, arena *memory, work_limit limit)
{
  *state = (logic){.pool = pool, .memory = memory, .limit = limit};
  state->always = constant(state, true);
  state->never = constant(state, false);
}

static size_t bytes_held(const logic *state)
{
  return state->memory->held + state->pool->memory.held;
}

bool logic_spend(logic *state, uint64_t steps)
{
  if (state->exhausted)
    return false;
  state->steps += steps;
  state->out_of_memory = bytes_held(state) > state->limit.bytes;
  state->exhausted = state->out_of_memory || state->steps > state->limit.steps;
  return !state->exhausted;
}

work_limit logic_halfway(const logic *state)
{
  return (work_limit){state->steps / 2 + state->limit.steps / 2,
                      bytes_held(state) / 2 + state->limit.bytes / 2};
}

bool logic_has_passed(const logic *state, work_limit mark)
{
  return state->steps > mark.steps || bytes_held(state) > mark.bytes;
}

static const condition *node(logic *state, const decision *top, const condition *then,
                             const condition *otherwise)
{
  if (then == otherwise)
    return then;
  uint64_t key = hash_mix(top->order, pair(then->id, otherwise->id));
  for (const condition *known; (known = map_get(&state->nodes, key)); key++)
    if (known->top == top && known->then == then && known->otherwise == otherwise)
      return known;
  condition *c = ARENA_NEW(state->memory, condition, 1);
  *c = (condition){.top = top,
                   .then = then,
                   .otherwise = otherwise,
                   .id = ++state->count,
                   .needs = dependency_join(
                       state, dependency_join(state, then->needs, otherwise->needs), top->needs)};
  map_put(state->memory, &state->nodes, key, c);
  return c;
}

static const decision *later(const decision *a, const decision *b)
{
  return !a || (b && b->order > a->order) ? b : a;
}

static const condition *side(const condition *c, const decision *top, bool taken)
{
  if (c->top != top)
    return c;
  return taken ? c->then : c->otherwise;
}

const condition *condition_choose(logic *state, const condition *test, const condition *then,
                                  const condition *otherwise)
{
  then = then == test ? state->always : then;
  otherwise = otherwise == test ? state->never : otherwise;
  if (test == state->always || then == otherwise)
    return then;
  if (test == state->never)
    return otherwise;
  if ((then == state->always && otherwise == state->never) || !logic_spend(state, COST_CHOICE))
    return test;
  uint64_t key = hash_mix(test->id, pair(then->id, otherwise->id));
  for (const choice *known; (known = map_get(&state->choices, key)); key++)
    if (known->test == test && known->then == then && known->otherwise == otherwise)
      return known->result;
  choice *entry = ARENA_NEW(state->memory, choice, 1);
  *entry = (choice){test, then, otherwise, NULL};
  map_put(state->memory, &state->choices, key, entry);
  const decision *top = later(test->top, later(then->top, otherwise->top));
  const condition *sides[2];
  for (int taken = 0; taken < 2; taken++)
    sides[taken] = condition_choose(state, side(test, top, taken), side(then, top, taken),
                                    side(otherwise, top, taken));
  entry->result = node(state, top, sides[1], sides[0]);
  return entry->result;
}

static bool agree_on(logic *state, const condition *a, const condition *b, const condition *where)
{
  return condition_and(state, where, a) == condition_and(state, where, b);
}

/* Coudert and Madre's restriction, which also drops a decision if one side will do for both. */
const condition *condition_given(logic *state, const condition *c, const condition *known)
{
  if (!c->top || !known->top || state->exhausted)
    return c;
  if (c == known)
    return state->always;
  const condition *result = map_get(&state->simplified, pair(c->id, known->id));
  if (result)
    return result;
  const decision *top = later(c->top, known->top);
  const condition *then = side(known, top, true), *otherwise = side(known, top, false);
  if (top != c->top)
    result = condition_given(state, c, condition_or(state, then, otherwise));
  else if (agree_on(state, c->then, c->otherwise, then))
    result = condition_given(state, c->otherwise, condition_or(state, then, otherwise));
  else if (agree_on(state, c->then, c->otherwise, otherwise))
    result = condition_given(state, c->then, condition_or(state, then, otherwise));
  else {
    then = condition_given(state, c->then, then);
    result = node(state, top, then, condition_given(state, c->otherwise, otherwise));
  }
  map_put(state->memory, &state->simplified, pair(c->id, known->id), result);
  return result;
}

/* `sure`, or else `test` and what remains of `wide`, which `sure` implies. That reads as the code
   does: the earlier ways out, then this one. */
static const prop *either_way(logic *state, const condition *sure, const prop *test,
                              const condition *wide)
{
  const prop *first = condition_formula(state, sure);
  const condition *rest = condition_given(state, wide, condition_not(state, sure));
  return prop_or(state->pool, first, prop_and(state->pool, condition_formula(state, rest), test));
}

const prop *condition_formula(logic *state, const condition *c)
{
  if (c->formula)
    return c->formula;
  term_pool *pool = state->pool;
  const prop *holds = c->top->test, *fails = prop_not(pool, holds), *formula = NULL;
  if (condition_implies(state, c->otherwise, c->then))
    formula = either_way(state, c->otherwise, holds, c->then);
  else if (condition_implies(state, c->then, c->otherwise))
    formula = either_way(state, c->then, fails, c->otherwise);
  else {
    formula = prop_and(pool, condition_formula(state, c->then), holds);
    formula = prop_or(pool, formula, prop_and(pool, condition_formula(state, c->otherwise), fails));
  }
  ((condition *)c)->formula = formula;
  return formula;
}

/* An earlier decision stands for this one only if nothing can spoil it. Where something went wrong,
   one term may stand for two machine values, or for a NaN, which fails both a test and its
   opposite. */
static const condition *decide_atom(logic *state, const prop *test, const dependency *needs,
                                    const condition *path)
{
  const condition *outcome = needs ? NULL : map_get(&state->decisions, test->id);
  if (outcome)
    return outcome;
  decision *top = ARENA_NEW(state->memory, decision, 1);
  *top = (decision){test, dependency_guard(state, path, needs), ++state->count};
  outcome = node(state, top, state->always, state->never);
  if (!needs)
    map_put(state->memory, &state->decisions, test->id, outcome);
  return outcome;
}

/* Only a shallow test is taken apart: a deep one may share its parts many times over. */
static const condition *decide(logic *state, const prop *test, const dependency *needs,
                               const condition *path, int levels)
{
  if (test->kind == PROP_NOT)
    return condition_not(state, decide(state, test->left, needs, path, levels));
  if (!levels || (test->kind != PROP_AND && test->kind != PROP_OR))
    return decide_atom(state, test, needs, path);
  const condition *left = decide(state, test->left, needs, path, levels - 1);
  const condition *right = decide(state, test->right, needs, path, levels - 1);
  return (test->kind == PROP_AND ? condition_and : condition_or)(state, left, right);
}

const condition *condition_decide(logic *state, const prop *test, const dependency *needs,
                                  const condition *path)
{
  enum { LEVELS = 3 };
  const condition *outcome = test->kind == PROP_TRUE ? state->always : state->never;
  if (test->kind != PROP_TRUE && test->kind != PROP_FALSE)
    outcome = decide(state, test, needs, path, LEVELS);
  /* A foregone conclusion is still a decision if its operands may be wrong. */
  return outcome->top || !needs
             ? outcome
             : decide_atom(state, condition_formula(state, outcome), needs, path);
}
