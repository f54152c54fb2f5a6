#include "term/prop.h"

static bool same(const prop *p, const prop *q)
{
  return p->kind == q->kind && p->bits == q->bits && p->left == q->left && p->right == q->right &&
         p->a == q->a && p->b == q->b && p->low == q->low && p->high == q->high;
}

static const prop *intern(term_pool *pool, prop model)
{
  const prop *props[] = {model.left, model.right};
  const term *terms[] = {model.a, model.b, model.low, model.high};
  uint64_t key = (uint64_t)(uint32_t)model.bits << 8 | model.kind;
  for (size_t i = 0; i < 2 && props[i]; i++) {
    key = hash_mix(key, props[i]->id);
    model.depth = props[i]->depth < model.depth ? model.depth : props[i]->depth + 1;
  }
  for (size_t i = 0; i < 4; i++)
    if (terms[i]) {
      key = hash_mix(key, terms[i]->id);
      model.depth = terms[i]->depth < model.depth ? model.depth : terms[i]->depth + 1;
    }
  for (const prop *known; (known = map_get(&pool->props, key)); key++)
    if (same(known, &model))
      return known;
  model.id = ++pool->count;
  const prop *created = arena_copy(&pool->memory, &model, sizeof model);
  map_put(&pool->memory, &pool->props, key, created);
  return created;
}

const prop *prop_constant(term_pool *pool, bool truth)
{
  return intern(pool, (prop){.kind = truth ? PROP_TRUE : PROP_FALSE});
}

const prop *prop_not(term_pool *pool, const prop *p)
{
  if (p->kind == PROP_TRUE || p->kind == PROP_FALSE)
    return prop_constant(pool, p->kind == PROP_FALSE);
  return p->kind == PROP_NOT ? p->left : intern(pool, (prop){.kind = PROP_NOT, .left = p});
}

const prop *prop_and(term_pool *pool, const prop *p, const prop *q)
{
  if (p->kind == PROP_FALSE || q->kind == PROP_TRUE)
    return p;
  if (q->kind == PROP_FALSE || p->kind == PROP_TRUE)
    return q;
  return intern(pool, (prop){.kind = PROP_AND, .left = p, .right = q});
}

const prop *prop_or(term_pool *pool, const prop *p, const prop *q)
{
  if (p->kind == PROP_TRUE || q->kind == PROP_FALSE)
    return p;
  if (q->kind == PROP_TRUE || p->kind == PROP_FALSE)
    return q;
  return intern(pool, (prop){.kind = PROP_OR, .left = p, .right = q});
}

const prop *prop_implies(term_pool *pool, const prop *p, const prop *q)
{
  if (p->kind == PROP_TRUE || q->kind == PROP_TRUE)
    return q;
  if (p->kind == PROP_FALSE || q->kind == PROP_FALSE)
    return prop_not(pool, p);
  return intern(pool, (prop){.kind = PROP_IMPLIES, .left = p, .right = q});
}

const prop *prop_le(term_pool *pool, const term *a, const term *b)
{
  return intern(pool, (prop){.kind = PROP_LE, .a = a, .b = b});
}

const prop *prop_lt(term_pool *pool, const term *a, const term *b)
{
  return prop_not(pool, prop_le(pool, b, a));
}

const prop *prop_eq(term_pool *pool, const term *a, const term *b)
{
  return intern(pool, (prop){.kind = PROP_EQ, .a = a, .b = b});
}

const prop *prop_nonzero(term_pool *pool, const term *a)
{
  return prop_not(pool, prop_eq(pool, a, term_integer(pool, 0)));
}

const prop *prop_bound(term_pool *pool, const term *a, const term *low, const term *high)
{
  return intern(pool, (prop){.kind = PROP_BOUND, .a = a, .low = low, .high = high});
}

const prop *prop_relative(term_pool *pool, const term *a, const term *b, const term *low,
                          const term *high)
{
  return intern(pool, (prop){.kind = PROP_RELATIVE, .a = a, .b = b, .low = low, .high = high});
}

const prop *prop_fix(term_pool *pool, const term *a, int32_t exponent)
{
  return intern(pool, (prop){.kind = PROP_FIX, .a = a, .bits = exponent});
}

const prop *prop_flt(term_pool *pool, const term *a, int32_t precision)
{
  return intern(pool, (prop){.kind = PROP_FLT, .a = a, .bits = precision});
}

const prop *prop_enclose(term_pool *pool, const term *a, const term *b)
{
  return intern(pool, (prop){.kind = PROP_ENCLOSE, .a = a, .b = b});
}

bool prop_is_conjunction(const prop *p)
{
  const prop *core = p->kind == PROP_NOT ? p->left : p;
  return !prop_is_atom(core) && core->kind > PROP_NOT && (core->kind == PROP_AND) == (core == p);
}

const prop *prop_side(term_pool *pool, const prop *p, bool right)
{
  const prop *core = p->kind == PROP_NOT ? p->left : p, *side = right ? core->right : core->left;
  return (core != p) != (core->kind == PROP_IMPLIES && !right) ? prop_not(pool, side) : side;
}

bool prop_asks_enclosure(const prop *p)
{
  if (p->kind != PROP_AND && p->kind != PROP_OR && p->kind != PROP_IMPLIES)
    return p->kind == PROP_ENCLOSE;
  return prop_asks_enclosure(p->right) || (p->kind != PROP_IMPLIES && prop_asks_enclosure(p->left));
}

const prop *prop_like(term_pool *pool, const prop *model)
{
  const prop *left = model->left, *right = model->right;
  const term *a = model->a, *b = model->b, *low = model->low, *high = model->high;
  switch (model->kind) {
  case PROP_TRUE:
  case PROP_FALSE: return prop_constant(pool, model->kind == PROP_TRUE);
  case PROP_NOT: return left ? prop_not(pool, left) : NULL;
  case PROP_AND: return left && right ? prop_and(pool, left, right) : NULL;
  case PROP_OR: return left && right ? prop_or(pool, left, right) : NULL;
  case PROP_IMPLIES: return left && right ? prop_implies(pool, left, right) : NULL;
  case PROP_LE: return a && b ? prop_le(pool, a, b) : NULL;
  case PROP_EQ: return a && b ? prop_eq(pool, a, b) : NULL;
  case PROP_BOUND: return a && low && high ? prop_bound(pool, a, low, high) : NULL;
  case PROP_RELATIVE: return a && b && low && high ? prop_relative(pool, a, b, low, high) : NULL;
  case PROP_FIX: return a ? prop_fix(pool, a, model->bits) : NULL;
  case PROP_FLT: return a ? prop_flt(pool, a, model->bits) : NULL;
  case PROP_ENCLOSE: return a ? prop_enclose(pool, a, b) : NULL;
  }
  return NULL;
}
