#include "search/analysis/linear.h"

#include "kernel/shape.h"

/* A longer coefficient makes its product an atom. */
enum { COEFFICIENT_LIMBS = 600 };

const term *constant_apply(term_pool *pool, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr),
                           const term *a, const term *b)
{
  if (operation == mpq_mul && (term_is_integer(a, 1) || term_is_integer(b, 0)))
    return b;
  if ((operation == mpq_mul && term_is_integer(b, 1)) ||
      (operation == mpq_add && term_is_integer(b, 0)))
    return a;
  mpq_t value;
  mpq_init(value);
  operation(value, a->value, b->value);
  const term *result = term_rational(pool, value);
  mpq_clear(value);
  return result;
}

linear_form linear_constant(const term *constant)
{
  return (linear_form){.constant = constant};
}

linear_form linear_atom(term_pool *pool, const term *atom)
{
  return (linear_form){term_integer(pool, 0), 1, {{atom, term_integer(pool, 1)}}};
}

bool constant_is_short(const term *constant)
{
  return mpz_size(mpq_numref(constant->value)) + mpz_size(mpq_denref(constant->value)) <=
         COEFFICIENT_LIMBS;
}

bool linear_add(term_pool *pool, linear_form *sum, const term *factor, const linear_form *addend)
{
  linear_form result = linear_constant(constant_apply(
      pool, mpq_add, sum->constant, constant_apply(pool, mpq_mul, factor, addend->constant)));
  for (size_t i = 0, j = 0; i < sum->count || j < addend->count;) {
    uint32_t left = i < sum->count ? sum->parts[i].atom->id : UINT32_MAX;
    uint32_t right = j < addend->count ? addend->parts[j].atom->id : UINT32_MAX;
    linear_part part = left < right ? sum->parts[i++] : addend->parts[j++];
    if (left >= right)
      part.coefficient = constant_apply(pool, mpq_mul, factor, part.coefficient);
    if (left == right)
      part.coefficient =
          constant_apply(pool, mpq_add, part.coefficient, sum->parts[i++].coefficient);
    if (term_is_integer(part.coefficient, 0))
      continue;
    if (result.count == LINEAR_ATOMS || !constant_is_short(part.coefficient))
      return false;
    result.parts[result.count++] = part;
  }
  if (!constant_is_short(result.constant))
    return false;
  *sum = result;
  return true;
}

static bool expand(linear_form *result, prover *p, const term *t)
{
  term_pool *pool = p->pool;
  *result = linear_constant(t->kind == TERM_CONSTANT ? t : term_integer(pool, 0));
  switch (t->kind) {
  case TERM_CONSTANT: return true;
  case TERM_NEG: return linear_add(pool, result, term_integer(pool, -1), linear_of(p, t->left));
  case TERM_ADD:
  case TERM_SUB:
    *result = *linear_of(p, t->left);
    return linear_add(pool, result, term_integer(pool, t->kind == TERM_ADD ? 1 : -1),
                      linear_of(p, t->right));
  case TERM_MUL:
    if (t->left->kind == TERM_CONSTANT)
      return linear_add(pool, result, t->left, linear_of(p, t->right));
    return t->right->kind == TERM_CONSTANT &&
           linear_add(pool, result, t->right, linear_of(p, t->left));
  case TERM_DIV:
    return t->right->kind == TERM_CONSTANT && mpq_sgn(t->right->value) &&
           linear_add(pool, result, constant_apply(pool, mpq_div, term_integer(pool, 1), t->right),
                      linear_of(p, t->left));
  default: return false;
  }
}

const linear_form *linear_of(prover *p, const term *t)
{
  if (!entry_of(p, t)->linear) {
    linear_form form;
    if (!expand(&form, p, t))
      form = linear_atom(p->pool, t);
    entry_of(p, t)->linear = arena_copy(&p->memory, &form, sizeof form);
  }
  return entry_of(p, t)->linear;
}

const term *linear_term(term_pool *pool, const linear_form *form)
{
  const term *sum = NULL;
  for (size_t i = 0; i < form->count; i++) {
    linear_part part = form->parts[i];
    if (term_is_integer(part.coefficient, -1)) {
      sum = sum ? term_sub(pool, sum, part.atom) : term_neg(pool, part.atom);
      continue;
    }
    const term *product = term_is_integer(part.coefficient, 1)
                              ? part.atom
                              : term_mul(pool, part.coefficient, part.atom);
    sum = sum ? term_add(pool, sum, product) : product;
  }
  if (!sum)
    return form->constant;
  return term_is_integer(form->constant, 0) ? sum : term_add(pool, sum, form->constant);
}
