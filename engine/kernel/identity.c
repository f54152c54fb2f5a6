/* a - b is a polynomial whose unknowns are terms. The newest unknown is replaced by its definition
   until nothing is left, so that what both sides share cancels before it is expanded. */
#include "kernel/identity.h"

#include <stdlib.h>

enum { WORK_LIMIT = 2000000, COEFFICIENT_LIMBS = 1 << 14 };

/* Newest term first. Lists share their tails. */
typedef struct factor {
  const term *base;
  long power;
  const struct factor *next;
} factor;

typedef struct {
  mpq_t coefficient;
  const factor *factors;
} product;

typedef struct {
  arena memory;
  VECTOR(product) sum, next;
  uint64_t work;
  bool too_large;
} expansion;

static const factor *times(expansion *e, const factor *list, const term *base, long power)
{
  if (!power)
    return list;
  factor *result = arena_reserve(&e->memory, sizeof *result);
  e->work++;
  if (list && list->base->id > base->id)
    *result = (factor){list->base, list->power, times(e, list->next, base, power)};
  else if (list && list->base == base)
    *result = (factor){base, list->power + power, list->next};
  else
    *result = (factor){base, power, list};
  e->too_large |= result->power > IDENTITY_DEGREE_LIMIT;
  return result;
}

static void multiply(expansion *e, product *p, const term *base, long power)
{
  if (base->kind != TERM_CONSTANT) {
    p->factors = times(e, p->factors, base, power);
    return;
  }
  for (long i = 0; i < power && !e->too_large; i++) {
    mpq_mul(p->coefficient, p->coefficient, base->value);
    size_t limbs = mpz_size(mpq_numref(p->coefficient)) + mpz_size(mpq_denref(p->coefficient));
    e->work += 1 + limbs / 4;
    e->too_large |= limbs > COEFFICIENT_LIMBS || e->work > WORK_LIMIT;
  }
}

/* Adds coefficient * rest * a^i * b^j to the next polynomial. */
static product *emit(expansion *e, mpq_srcptr coefficient, const factor *rest, const term *a,
                     long i, const term *b, long j)
{
  VECTOR_PUSH(&e->memory, e->next, (product){.factors = rest});
  product *p = &e->next.items[e->next.count - 1];
  mpq_init(p->coefficient);
  mpq_set(p->coefficient, coefficient);
  multiply(e, p, a, i);
  if (b)
    multiply(e, p, b, j);
  e->work += 2;
  e->too_large |= e->next.count > IDENTITY_MONOMIAL_LIMIT || e->work > WORK_LIMIT;
  return p;
}

static void expand_sum(expansion *e, const product *p, const factor *rest, const term *t,
                       long power)
{
  mpq_t binomial;
  mpq_init(binomial);
  for (long j = 0; j <= power && !e->too_large; j++) {
    mpz_bin_uiui(mpq_numref(binomial), (unsigned long)power, (unsigned long)j);
    if (t->kind == TERM_SUB && j % 2)
      mpq_neg(binomial, binomial);
    product *added = emit(e, p->coefficient, rest, t->left, power - j, t->right, j);
    mpq_mul(added->coefficient, added->coefficient, binomial);
  }
  mpq_clear(binomial);
}

/* Replaces t in one product. For a quotient, the whole polynomial is multiplied by its denominator
   to the power `highest`. */
static void expand_product(expansion *e, const product *p, const term *t, long highest)
{
  long power = p->factors && p->factors->base == t ? p->factors->power : 0;
  const factor *rest = power ? p->factors->next : p->factors;
  switch (t->kind) {
  case TERM_ADD:
  case TERM_SUB: expand_sum(e, p, rest, t, power); break;
  case TERM_MUL: emit(e, p->coefficient, rest, t->left, power, t->right, power); break;
  case TERM_DIV: emit(e, p->coefficient, rest, t->left, power, t->right, highest - power); break;
  case TERM_SQRT: emit(e, p->coefficient, rest, t->left, power / 2, t, power % 2); break;
  case TERM_ABS: emit(e, p->coefficient, rest, t->left, power - power % 2, t, power % 2); break;
  default: {
    product *added = emit(e, p->coefficient, rest, t->left, power, NULL, 0);
    if (power % 2)
      mpq_neg(added->coefficient, added->coefficient);
  }
  }
}

static int compare_products(const void *left, const void *right)
{
  const factor *a = ((const product *)left)->factors, *b = ((const product *)right)->factors;
  for (; a && b && a != b; a = a->next, b = b->next) {
    if (a->base != b->base)
      return a->base->id > b->base->id ? -1 : 1;
    if (a->power != b->power)
      return a->power > b->power ? -1 : 1;
  }
  return a == b ? 0 : a ? -1 : 1;
}

/* Makes the next polynomial the current one, with like terms added and the newest unknown first. */
static void collect(expansion *e)
{
  if (e->next.count > 1)
    qsort(e->next.items, e->next.count, sizeof(product), compare_products);
  e->work += e->next.count;
  e->sum.count = 0;
  for (size_t i = 0; i < e->next.count;) {
    product total = e->next.items[i++];
    for (; i < e->next.count && !compare_products(&total, &e->next.items[i]); i++) {
      mpq_add(total.coefficient, total.coefficient, e->next.items[i].coefficient);
      mpq_clear(e->next.items[i].coefficient);
    }
    if (mpq_sgn(total.coefficient))
      VECTOR_PUSH(&e->memory, e->sum, total);
    else
      mpq_clear(total.coefficient);
  }
  e->next.count = 0;
}

static bool is_expandable(const factor *f)
{
  switch (f->base->kind) {
  case TERM_NEG:
  case TERM_ADD:
  case TERM_SUB:
  case TERM_MUL:
  case TERM_DIV: return true;
  case TERM_SQRT:
  case TERM_ABS: return f->power > 1;
  default: return false;
  }
}

/* The newest factor that can be replaced, at its highest power. */
static const factor *next_unknown(expansion *e)
{
  const factor *best = NULL;
  for (size_t i = 0; i < e->sum.count; i++)
    for (const factor *f = e->sum.items[i].factors; f && (!best || f->base->id >= best->base->id);
         f = f->next)
      if (is_expandable(f) && (!best || f->base != best->base || f->power > best->power))
        best = f;
  return best;
}

/* The list with t in front, or NULL if it has no t. Only expand_product reads it. */
static const factor *with_in_front(expansion *e, const factor *list, const term *t)
{
  if (!list || list->base->id <= t->id)
    return list && list->base == t ? list : NULL;
  const factor *inner = with_in_front(e, list->next, t);
  if (!inner)
    return NULL;
  factor *pair = arena_reserve(&e->memory, 2 * sizeof *pair);
  pair[0] = (factor){t, inner->power, pair + 1};
  pair[1] = (factor){list->base, list->power, inner->next};
  e->work++;
  return pair;
}

static void replace(expansion *e, const term *t, long highest)
{
  for (size_t i = 0; i < e->sum.count; i++) {
    product *p = &e->sum.items[i];
    const factor *fronted = with_in_front(e, p->factors, t);
    if (!fronted && t->kind != TERM_DIV) {
      VECTOR_PUSH(&e->memory, e->next, *p);
      continue;
    }
    p->factors = fronted ? fronted : p->factors;
    if (!e->too_large)
      expand_product(e, p, t, highest);
    mpq_clear(p->coefficient);
  }
  collect(e);
}

void identity_check(identity *result, arena *memory, const term *a, const term *b, uint64_t *steps)
{
  expansion e = {0};
  mpq_t sign;
  mpq_init(sign);
  mpq_set_si(sign, 1, 1);
  emit(&e, sign, NULL, a, 1, NULL, 0);
  mpq_neg(sign, sign);
  emit(&e, sign, NULL, b, 1, NULL, 0);
  mpq_clear(sign);
  collect(&e);
  *result = (identity){0};
  for (const factor *f; !e.too_large && (f = next_unknown(&e));) {
    if (f->base->kind == TERM_DIV || f->base->kind == TERM_SQRT)
      VECTOR_PUSH(memory, result->conditions, f->base);
    replace(&e, f->base, f->power);
    e.too_large |= e.work > WORK_LIMIT;
  }
  result->status = e.too_large ? IDENTITY_TOO_LARGE : e.sum.count ? IDENTITY_FAILS : IDENTITY_HOLDS;
  for (size_t i = 0; i < e.sum.count; i++)
    mpq_clear(e.sum.items[i].coefficient);
  *steps += e.work;
  arena_clear(&e.memory);
}
