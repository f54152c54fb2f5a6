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

static const prop *rebuild_prop(substitution *state, const prop *p)
{
  term_pool *pool = state->pool;
  const prop *left = substitute_prop(state, p->left);
  const prop *right = substitute_prop(state, p->right);
  const term *a = substitute_term(state, p->a);
  const term *b = substitute_term(state, p->b);
  const term *low = substitute_term(state, p->low);
  const term *high = substitute_term(state, p->high);
  switch (p->kind) {
  case PROP_TRUE:
  case PROP_FALSE: break;
  case PROP_NOT: return prop_not(pool, left);
  case PROP_AND: return prop_and(pool, left, right);
  case PROP_OR: return prop_or(pool, left, right);
  case PROP_IMPLIES: return prop_implies(pool, left, right);
  case PROP_LE: return prop_le(pool, a, b);
  case PROP_EQ: return prop_eq(pool, a, b);
  case PROP_BOUND: return prop_bound(pool, a, low, high);
  case PROP_RELATIVE: return prop_relative(pool, a, b, low, high);
  case PROP_FIX: return prop_fix(pool, a, p->bits);
  case PROP_FLT: return prop_flt(pool, a, p->bits);
  case PROP_ENCLOSE: return prop_enclose(pool, a, b);
  }
  return p;
}

const prop *substitute_prop(substitution *state, const prop *p)
{
  if (!p)
    return NULL;
  const prop *result = map_get(&state->done, p->id);
  if (!result) {
    result = rebuild_prop(state, p);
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
