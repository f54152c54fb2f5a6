/* exact(v): the term of v without the machine's roundings. Selections keep their conditions, and
   what was read from bits or from a table stays as it is. */
#include "program/declaration.h"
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

typedef struct {
  const origin *first_named;
  const value *named, *exact;
} callee_exact;

/* The callee's computation is some real number to its caller. The `ensures` of one call share it;
   the next call is known by the first of them coming round again. */
static const value *exact_of_callee(run *r, const gappa_pragma *pragma, const char *name,
                                    const value *v)
{
  machine *m = &r->m;
  uint64_t key = hash_text(hash_text(v->real->id, name), pragma->function);
  const callee_exact *known = map_get(&r->callee_exacts, key);
  if (known && known->named->real == v->real &&
      (known->first_named == m->here || known->first_named->instruction->marker->pragma != pragma))
    return known->exact;
  const value *any =
      value_unknown(m, TYPE_REAL, UNKNOWN_RESULT, arena_printf(m->memory, "exact(%s)", name),
                    "a callee's computation without its roundings");
  callee_exact made = {m->here, v, value_real(m, any->real, v->finite, v->needs)};
  map_put(m->memory, &r->callee_exacts, key, arena_copy(m->memory, &made, sizeof made));
  return made.exact;
}

const value *exact_value(const reading *text, const char *name, const value *v)
{
  run *r = text->r;
  const gappa_marker *marker = text->marker;
  if (marker->at_call && marker->pragma->kind == GAPPA_ENSURES)
    return exact_of_callee(r, marker->pragma, name, v);
  /* On entry a function has computed nothing, whatever its caller did. */
  if (marker->at_call || marker->pragma->kind == GAPPA_REQUIRES)
    return v;
  removal s = {
      .m = &r->m, .scope = knowledge_activation(&r->known, r->known.depth), .needs = v->needs};
  const term *number = without_roundings(&s, v->real);
  arena_clear(&s.memory);
  return value_real(&r->m, number, v->finite, s.needs);
}
