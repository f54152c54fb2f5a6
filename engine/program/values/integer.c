#include "program/values/integer.h"

#include "program/values/address.h"

enum { ORDERED = GAPPA_LESS | GAPPA_EQUAL | GAPPA_GREATER };

const term *integer_least(machine *m, gappa_type type)
{
  return term_dyadic(m->pool, type.is_signed ? -1 : 0, type.bits - 1);
}

const term *integer_largest(machine *m, gappa_type type)
{
  return constant_ones(m->pool, type.bits - type.is_signed);
}

static bool lies_in(const value *v, const term *low, const term *high)
{
  return constant_compare(low, v->low) <= 0 && constant_compare(v->high, high) <= 0;
}

static const term *possible_ones(machine *m, int bits, const term *low, const term *high)
{
  if (low == high)
    return fold_low_bits(m->pool, low, bits);
  long length = constant_sign(low) < 0 ? bits : (long)mpz_sizeinbase(mpq_numref(high->value), 2);
  return constant_ones(m->pool, length < bits ? length : bits);
}

value *integer_make(machine *m, gappa_type type, const term *number, const term *low,
                    const term *high, const dependency *needs)
{
  if (is_constant(number))
    low = high = number;
  value *v = ARENA_NEW(m->memory, value, 1);
  *v = (value){.type = type, .number = number, .needs = needs, .low = low, .high = high};
  if (low == high)
    v->number = low;
  v->ones = possible_ones(m, type.bits, low, high);
  return v;
}

/* The multiple of 2^bits that wrapping takes away from the number. */
static const term *wrapped_part(machine *m, gappa_type type, const term *number)
{
  const term *shifted = fold_add(m->pool, number, fold_neg(m->pool, integer_least(m, type)));
  return fold_scale(m->pool, fold_high_bits(m->pool, shifted, type.bits), type.bits);
}

static const term *wrap(machine *m, gappa_type type, const term *number)
{
  return fold_sub(m->pool, number, wrapped_part(m, type, number));
}

const value *integer_constant(machine *m, gappa_type type, const term *number)
{
  return integer_make(m, type, wrap(m, type, number), NULL, NULL, NULL);
}

const value *integer_normal(machine *m, const value *v)
{
  if (v->normal)
    return v->normal;
  const term *least = integer_least(m, v->type), *largest = integer_largest(m, v->type);
  value *result = (value *)v;
  if (!lies_in(v, least, largest)) {
    const term *part = wrapped_part(m, v->type, v->low);
    result = value_copy(m, v);
    result->normal = result;
    if (part == wrapped_part(m, v->type, v->high)) {
      result->number = fold_sub(m->pool, v->number, part);
      result->low = fold_sub(m->pool, v->low, part);
      result->high = fold_sub(m->pool, v->high, part);
    } else {
      bool top_clear = constant_compare(v->ones, largest) <= 0;
      result->number = wrap(m, v->type, v->number);
      result->low = top_clear ? number_of(m, 0) : least;
      result->high = top_clear ? v->ones : largest;
    }
  }
  ((value *)v)->normal = result;
  return result;
}

static void restrict_ones(machine *m, value *v, const term *ones)
{
  v->ones = fold_bitwise(m->pool, TERM_BIT_AND, v->ones, ones);
}

const value *integer_convert(machine *m, const value *v, gappa_type type)
{
  if (type_equal(v->type, type))
    return v;
  if (type.bits != v->type.bits)
    v = address_as_integer(m, v);
  if (!v->number)
    return value_needing(m,
                         value_select(m, v->choice, integer_convert(m, v->then, type),
                                      integer_convert(m, v->otherwise, type)),
                         v->needs);
  bool widens = type.bits > v->type.bits;
  v = widens ? integer_normal(m, v) : v;
  value *result = integer_make(m, type, v->number, v->low, v->high, v->needs);
  if (!widens || constant_sign(v->low) >= 0)
    restrict_ones(m, result, v->ones);
  result->truth = type.bits > type.is_signed ? v->truth : NULL;
  result->base = v->base;
  result->from_address = v->from_address;
  return result;
}

const value *integer_within(machine *m, const value *v, side_kind kind, const term *low,
                            const term *high)
{
  if (lies_in(v, low, high))
    return v;
  const dependency *needs =
      value_check(m, v->needs, kind, v->number, fold_bound(m->pool, v->number, low, high));
  const term *from = constant_max(low, v->low), *to = constant_min(high, v->high);
  /* If the check cannot hold, any value will do. */
  if (constant_compare(from, to) > 0)
    return integer_make(m, v->type, low, low, low, needs);
  value *result = integer_make(m, v->type, v->number, from, to, needs);
  restrict_ones(m, result, v->ones);
  result->from_address = v->from_address;
  return result;
}

const value *integer_from_truth(machine *m, gappa_type type, const condition *truth)
{
  const term *zero = number_of(m, 0), *one = number_of(m, 1);
  const term *number = fold_select(m->pool, as_prop(m, truth), one, zero);
  value *v = integer_make(m, type, number, zero, one, truth->needs);
  v->truth = type.bits > type.is_signed ? truth : NULL;
  return v;
}

const prop *relation_holds(term_pool *pool, const term *a, const term *b, uint32_t relations)
{
  switch (relations & ORDERED) {
  case GAPPA_LESS: return fold_lt(pool, a, b);
  case GAPPA_GREATER: return fold_lt(pool, b, a);
  case GAPPA_EQUAL: return fold_eq(pool, a, b);
  case GAPPA_LESS | GAPPA_EQUAL: return fold_le(pool, a, b);
  case GAPPA_GREATER | GAPPA_EQUAL: return fold_le(pool, b, a);
  case GAPPA_LESS | GAPPA_GREATER: return prop_not(pool, fold_eq(pool, a, b));
  default: return prop_constant(pool, relations & ORDERED);
  }
}

static uint32_t possible_relations(const value *a, const value *b)
{
  int lowest = constant_compare(a->low, b->high), highest = constant_compare(a->high, b->low);
  return (lowest < 0 ? GAPPA_LESS : 0) | (highest > 0 ? GAPPA_GREATER : 0) |
         (lowest <= 0 && highest >= 0 ? GAPPA_EQUAL : 0);
}

static const condition *compare_truth(machine *m, const value *a, const value *b,
                                      uint32_t relations)
{
  const condition *outcomes[2];
  for (long bit = 0; bit < 2; bit++) {
    bool holds =
        relation_holds(m->pool, number_of(m, bit), b->number, relations)->kind == PROP_TRUE;
    outcomes[bit] = holds ? m->logic.always : m->logic.never;
  }
  return condition_choose(&m->logic, a->truth, outcomes[1], outcomes[0]);
}

const condition *integer_compare(machine *m, const value *a, const value *b, uint32_t relations)
{
  b = integer_normal(m, integer_convert(m, b, a->type));
  a = integer_normal(m, a);
  if (a->truth && is_constant(b->number) && !b->needs)
    return compare_truth(m, a, b, relations);
  uint32_t possible = possible_relations(a, b);
  const prop *test = relation_holds(m->pool, a->number, b->number, relations);
  if (!(possible & relations) || !(possible & ~relations))
    test = prop_constant(m->pool, possible & relations);
  return condition_decide(&m->logic, test, needs_of(m, a, b), m->path);
}

const condition *integer_is_true(machine *m, const value *v)
{
  return address_compare(m, v, integer_constant(m, v->type, number_of(m, 0)),
                         GAPPA_LESS | GAPPA_GREATER);
}

static const condition *truth_of(machine *m, const value *v)
{
  if (v->truth || v->needs || v->base)
    return v->truth;
  if (term_is_integer(v->number, 0))
    return m->logic.never;
  return term_is_integer(v->number, 1) ? m->logic.always : NULL;
}

const value *integer_select(machine *m, const condition *choice, const value *then,
                            const value *otherwise, const dependency *needs)
{
  const condition *a = truth_of(m, then), *b = truth_of(m, otherwise);
  if (a && b)
    return integer_from_truth(m, then->type, condition_choose(&m->logic, choice, a, b));
  if (!then->base) {
    otherwise = integer_normal(m, integer_convert(m, otherwise, then->type));
    then = integer_normal(m, then);
  }
  value *v = integer_make(
      m, then->type, fold_select(m->pool, as_prop(m, choice), then->number, otherwise->number),
      constant_min(then->low, otherwise->low), constant_max(then->high, otherwise->high), needs);
  restrict_ones(m, v, fold_bitwise(m->pool, TERM_BIT_OR, then->ones, otherwise->ones));
  v->base = then->base;
  v->from_address = then->from_address || otherwise->from_address;
  return v;
}

static long trailing_zeros(const value *v)
{
  return constant_sign(v->ones) ? (long)mpz_scan1(mpq_numref(v->ones->value), 0) : v->type.bits;
}

static value *combined(machine *m, const value *a, const value *b, const term *number,
                       const term *const ends[2], long zeros)
{
  value *v = integer_make(m, a->type, number, ends[0], ends[1], needs_of(m, a, b));
  restrict_ones(m, v, term_dyadic(m->pool, -1, zeros));
  v->from_address = a->from_address || b->from_address;
  return v;
}

static long common_zeros(const value *a, const value *b)
{
  return trailing_zeros(a) < trailing_zeros(b) ? trailing_zeros(a) : trailing_zeros(b);
}

static const value *sum(machine *m, const value *a, const value *b)
{
  term_pool *pool = m->pool;
  const term *ends[] = {fold_add(pool, a->low, b->low), fold_add(pool, a->high, b->high)};
  value *v = combined(m, a, b, fold_add(pool, a->number, b->number), ends, common_zeros(a, b));
  if (!constant_sign(fold_bitwise(pool, TERM_BIT_AND, a->ones, b->ones)))
    restrict_ones(m, v, fold_add(pool, a->ones, b->ones));
  return v;
}

static const value *difference(machine *m, const value *a, const value *b)
{
  term_pool *pool = m->pool;
  const term *ends[] = {fold_sub(pool, a->low, b->high), fold_sub(pool, a->high, b->low)};
  const term *number = term_is_integer(a->number, 0) ? fold_neg(pool, b->number)
                                                     : fold_sub(pool, a->number, b->number);
  return combined(m, a, b, number, ends, common_zeros(a, b));
}

static const value *product(machine *m, const value *a, const value *b)
{
  term_pool *pool = m->pool;
  const term *ends[2] = {NULL, NULL};
  for (int corner = 0; corner < 4; corner++) {
    const term *p = fold_mul(pool, corner & 1 ? a->low : a->high, corner & 2 ? b->low : b->high);
    ends[0] = corner ? constant_min(ends[0], p) : p;
    ends[1] = corner ? constant_max(ends[1], p) : p;
  }
  long zeros = trailing_zeros(b);
  value *v =
      combined(m, a, b, fold_mul(pool, a->number, b->number), ends, trailing_zeros(a) + zeros);
  if (b->number == constant_power(pool, zeros))
    restrict_ones(m, v, fold_scale(pool, a->ones, zeros));
  return v;
}

static const value *as_signed(machine *m, const value *v)
{
  const value *residue = integer_normal(m, integer_convert(m, v, type_signed(v->type.bits)));
  return integer_convert(m, residue, v->type);
}

/* A constant counts as its residue nearest to zero, which undoes `x - 1` written as `x + ~0`,
   unless the result fits with the constant as it is. */
static const value *wrapping(machine *m,
                             const value *(*operation)(machine *, const value *, const value *),
                             const value *a, const value *b)
{
  const value *result = operation(m, a, b);
  if (is_constant(result->number))
    return integer_normal(m, result);
  if (lies_in(result, integer_least(m, a->type), integer_largest(m, a->type)))
    return result;
  return operation(m, is_constant(a->number) ? as_signed(m, a) : a,
                   is_constant(b->number) ? as_signed(m, b) : b);
}

const value *integer_add(machine *m, const value *a, const value *b)
{
  return wrapping(m, sum, a, b);
}

const value *integer_sub(machine *m, const value *a, const value *b)
{
  return wrapping(m, difference, a, b);
}

/* Keeps the enclosures of a long chain of products small. */
static const value *moderate(machine *m, const value *v)
{
  long bits = 2L * v->type.bits;
  bool small = lies_in(v, term_dyadic(m->pool, -1, bits), constant_power(m->pool, bits));
  return small ? v : integer_normal(m, v);
}

const value *integer_mul(machine *m, const value *a, const value *b)
{
  return wrapping(m, product, moderate(m, a), moderate(m, b));
}

static const value *fitting(machine *m, const value *v)
{
  return integer_within(m, v, SIDE_SIGNED, integer_least(m, v->type), integer_largest(m, v->type));
}

const value *integer_checked(machine *m, gappa_opcode opcode, const value *a, const value *b)
{
  a = integer_normal(m, a);
  b = integer_normal(m, b);
  if (opcode == GAPPA_OP_MUL)
    return fitting(m, product(m, a, b));
  return fitting(m, opcode == GAPPA_OP_ADD ? sum(m, a, b) : difference(m, a, b));
}

static const term *largest_magnitude(machine *m, const value *v)
{
  return constant_max(fold_abs(m->pool, v->low), fold_abs(m->pool, v->high));
}

static const value *quotient(machine *m, const value *a, const value *b)
{
  term_pool *pool = m->pool;
  const dependency *needs = needs_of(m, a, b);
  if (constant_sign(b->low) <= 0 && constant_sign(b->high) >= 0)
    needs = value_check(m, needs, SIDE_DIVISION, b->number,
                        prop_not(pool, fold_eq(pool, b->number, number_of(m, 0))));
  bool positive = constant_sign(a->low) >= 0 && constant_sign(b->low) >= 0;
  const term *number = fold_round(pool, FORMAT_INTEGERS, positive ? ROUND_DN : ROUND_ZR,
                                  fold_div(pool, a->number, b->number));
  const term *high = largest_magnitude(m, a), *low = fold_neg(pool, high);
  if (constant_sign(b->low) >= 0) {
    const term *divisor = constant_max(b->low, number_of(m, 1)), *zero = number_of(m, 0);
    low = fold_round(pool, FORMAT_INTEGERS, ROUND_ZR,
                     fold_div(pool, constant_min(a->low, zero), divisor));
    high = fold_round(pool, FORMAT_INTEGERS, ROUND_ZR,
                      fold_div(pool, constant_max(a->high, zero), divisor));
  }
  return fitting(m, integer_make(m, a->type, number, low, high, needs));
}

const value *integer_divide(machine *m, const value *a, const value *b, bool remainder)
{
  a = integer_normal(m, a);
  b = integer_normal(m, b);
  const value *whole = quotient(m, a, b);
  if (!remainder)
    return whole;
  term_pool *pool = m->pool;
  const term *zero = number_of(m, 0);
  const term *most = constant_max(zero, fold_sub(pool, largest_magnitude(m, b), number_of(m, 1)));
  return integer_make(m, a->type,
                      fold_sub(pool, a->number, fold_mul(pool, whole->number, b->number)),
                      constant_sign(a->low) < 0 ? fold_neg(pool, most) : zero, most, whole->needs);
}

const value *integer_abs(machine *m, const value *a, bool checked)
{
  a = integer_normal(m, a);
  if (constant_sign(a->low) >= 0)
    return a;
  const value *v = integer_make(m, a->type, fold_abs(m->pool, a->number), number_of(m, 0),
                                largest_magnitude(m, a), a->needs);
  return checked ? fitting(m, v) : v;
}
