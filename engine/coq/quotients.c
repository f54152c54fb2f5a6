#include "coq/quotients.h"

typedef struct {
  term_pool *pool;
  const term *const *denominators;
  size_t count;
} reading;

static const term *bounded_term(const prop *p)
{
  if (p->kind == PROP_BOUND)
    return p->a;
  if (p->kind != PROP_LE || p->a->ground == p->b->ground)
    return NULL;
  return p->a->ground ? p->b : p->a;
}

static const prop *read_hypothesis(const reading *how, const prop *p)
{
  if (p->kind == PROP_AND)
    return prop_and(how->pool, read_hypothesis(how, p->left), read_hypothesis(how, p->right));
  const term *t = bounded_term(p);
  t = t && t->kind == TERM_ABS ? t->left : t;
  for (size_t i = 0; t && t->kind == TERM_DIV && i < how->count; i++)
    if (t->right == how->denominators[i])
      return prop_and(how->pool, prop_nonzero(how->pool, t->right), p);
  return p;
}

static const prop *read_formula(const reading *how, const prop *p)
{
  return p->kind == PROP_IMPLIES
             ? prop_implies(how->pool, read_hypothesis(how, p->left), read_formula(how, p->right))
             : p;
}

const prop *with_defined_quotients(term_pool *pool, const prop *formula,
                                   const term *const *denominators, size_t count)
{
  return read_formula(&(reading){pool, denominators, count}, formula);
}
