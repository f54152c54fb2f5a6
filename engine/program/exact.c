/* exact(v): the term of v without the machine's roundings. Selections keep their conditions, and
   what was read from bits or from a table stays as it is. */
#include "program/reading.h"

typedef struct {
  machine *m;
  const activation *scope;
  map done;
  const dependency *needs;
  int selections; /* How many the current term is in. */
  arena memory;
} removal;

static const term *without_roundings(removal *s, const term *t);

static void require_defined(removal *s, const term *t)
{
  term_pool *pool = s->m->pool;
  const term *zero = term_integer(pool, 0);
  if (t->kind == TERM_DIV)
    s->needs = value_check(s->m, s->needs, SIDE_DOMAIN, t->right,
                           prop_not(pool, fold_eq(pool, t->right, zero)));
  else if (t->kind == TERM_SQRT)
    s->needs = value_check(s->m, s->needs, SIDE_DOMAIN, t->left, fold_le(pool, zero, t->left));
}

static const term *rebuilt(removal *s, const term *t)
{
  bool selects = t->kind == TERM_SELECT;
  s->selections += selects;
  const term *left = without_roundings(s, t->left);
  const term *right = t->right ? without_roundings(s, t->right) : NULL;
  s->selections -= selects;
  if (t->kind == TERM_ROUND && !format_equal(t->rounding.grid, FORMAT_INTEGERS))
    return left;
  const term *changed = term_rebuild(s->m->pool, t, left, right);
  if (changed != t && !s->selections)
    require_defined(s, changed);
  return changed;
}

static const term *without_roundings(removal *s, const term *t)
{
  bool is_arithmetic = (t->kind >= TERM_NEG && t->kind <= TERM_ROUND) || t->kind == TERM_SELECT;
  if (!is_arithmetic || (s->scope && map_get(&s->scope->exact_starts, t->id)))
    return t;
  const term *result = map_get(&s->done, t->id);
  if (!result) {
    result = rebuilt(s, t);
    map_put(&s->memory, &s->done, t->id, result);
  }
  return result;
}

const value *exact_value(run *r, const value *v)
{
  removal s = {
      .m = &r->m, .scope = knowledge_activation(&r->known, r->known.depth), .needs = v->needs};
  const term *number = without_roundings(&s, v->real);
  arena_clear(&s.memory);
  return value_real(&r->m, number, v->finite, s.needs);
}
