#include "term/substitute.h"

void substitution_bind(substitution *state, const term *from, const term *to)
{
  map_put(&state->memory, &state->done, from->id, to);
}

void substitution_clear(substitution *state)
{
  arena_clear(&state->memory);
  state->done = (map){0};
}

const term *substitute_term(substitution *state, const term *t)
{
  if (!t)
    return NULL;
  const term *result = map_get(&state->done, t->id);
  if (!result && state->intercept && (result = state->intercept(state->data, t)))
    substitution_bind(state, t, result);
  if (result)
    return result;
  const term *left = substitute_term(state, t->left);
  const term *right = substitute_term(state, t->right);
  if (t->kind == TERM_SELECT)
    result = term_select(state->pool, substitute_prop(state, t->condition), left, right);
  else
    result = term_rebuild(state->pool, t, left, right);
  if (state->rewrite)
    result = state->rewrite(state->data, result);
  substitution_bind(state, t, result);
  return result;
}

const prop *substitute_prop(substitution *state, const prop *p)
{
  if (!p)
    return NULL;
  const prop *result = map_get(&state->done, p->id);
  if (!result) {
    prop model = *p;
    model.left = substitute_prop(state, p->left);
    model.right = substitute_prop(state, p->right);
    model.a = substitute_term(state, p->a);
    model.b = substitute_term(state, p->b);
    model.low = substitute_term(state, p->low);
    model.high = substitute_term(state, p->high);
    result = prop_like(state->pool, &model);
    map_put(&state->memory, &state->done, p->id, result);
  }
  return result;
}

static const term *const *substitute_all(substitution *state, const term *const *terms,
                                         size_t count)
{
  const term **results = ARENA_NEW(&state->pool->memory, const term *, count + 1);
  for (size_t i = 0; i < count; i++)
    results[i] = substitute_term(state, terms[i]);
  return results;
}

hint substitute_hint(substitution *state, const hint *h)
{
  hint result = *h;
  result.from = substitute_term(state, h->from);
  result.to = substitute_term(state, h->to);
  result.condition = substitute_prop(state, h->condition);
  result.targets = substitute_all(state, h->targets, h->target_count);
  hint_split *splits = ARENA_NEW(&state->pool->memory, hint_split, h->split_count + 1);
  for (size_t i = 0; i < h->split_count; i++) {
    splits[i] = h->splits[i];
    splits[i].subject = substitute_term(state, splits[i].subject);
    splits[i].points = substitute_all(state, splits[i].points, splits[i].point_count);
  }
  result.splits = splits;
  return result;
}
