#include "program/paths/dependency.h"

static const dependency *create(logic *state, dependency model)
{
  model.id = ++state->count;
  return arena_copy(state->memory, &model, sizeof model);
}

static const dependency *intern(logic *state, uint32_t first, uint32_t second, dependency model)
{
  enum { ID_BITS = 32 };
  uint64_t key = (uint64_t)first << ID_BITS | second;
  const dependency *known = map_get(&state->dependencies, key);
  if (!known) {
    known = create(state, model);
    map_put(state->memory, &state->dependencies, key, known);
  }
  return known;
}

static bool includes(const dependency *whole, const dependency *part)
{
  return !part || whole == part ||
         (whole && !whole->guard && (whole->left == part || whole->right == part));
}

const dependency *dependency_join(logic *state, const dependency *a, const dependency *b)
{
  if (includes(a, b))
    return a;
  if (includes(b, a))
    return b;
  return intern(state, a->id, b->id, (dependency){.left = a, .right = b});
}

const dependency *dependency_guard(logic *state, const condition *guard, const dependency *needs)
{
  if (guard == state->never)
    return NULL;
  if (needs && guard != state->always)
    needs = intern(state, guard->id, needs->id, (dependency){.left = needs, .guard = guard});
  return dependency_join(state, guard->needs, needs);
}

const dependency *dependency_check(logic *state, const dependency *needs, side_goal check)
{
  if (check.claim->kind == PROP_TRUE)
    return needs;
  const side_goal *kept = arena_copy(state->memory, &check, sizeof check);
  return create(state, (dependency){.left = needs, .check = kept});
}

const dependency *dependency_trust(logic *state, const dependency *needs, const goal_trust *trust)
{
  return create(state, (dependency){.left = needs, .trust = trust});
}
