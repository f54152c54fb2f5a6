/* Masks, shifts and counts of bits, as floors of quotients wherever one operand is constant. */
#include "program/values/integer.h"

enum { MOST_RUNS = 4 };

static const term *both(machine *m, const term *a, const term *b)
{
  return fold_bitwise(m->pool, TERM_BIT_AND, a, b);
}

static const value *shifted_down(machine *m, const value *v, long bits)
{
  term_pool *pool = m->pool;
  return integer_make(m, v->type, fold_high_bits(pool, v->number, bits),
                      fold_high_bits(pool, v->low, bits), fold_high_bits(pool, v->high, bits),
                      v->needs);
}

/* The number modulo 2^bits, which wrapping does not change. */
static const value *low_bits(machine *m, const value *v, long bits)
{
  term_pool *pool = m->pool;
  const value *above = shifted_down(m, v, bits);
  const term *part = fold_scale(pool, above->number, bits);
  bool known = is_constant(part);
  return integer_make(m, v->type, fold_sub(pool, v->number, part),
                      known ? fold_sub(pool, v->low, part) : number_of(m, 0),
                      known ? fold_sub(pool, v->high, part) : constant_ones(pool, bits), v->needs);
}

static const value *with_ones(machine *m, const value *v, const term *ones)
{
  value *result = value_copy(m, v);
  result->ones = both(m, v->ones, ones);
  return result;
}

const value *integer_field(machine *m, const value *v, int shift, int width)
{
  const value *field = integer_convert(m, shifted_down(m, v, shift), type_unsigned(width));
  return with_ones(m, field, fold_high_bits(m->pool, v->ones, shift));
}

static const value *scaled(machine *m, const value *v, long bits)
{
  term_pool *pool = m->pool;
  return integer_make(m, v->type, fold_scale(pool, v->number, bits), fold_scale(pool, v->low, bits),
                      fold_scale(pool, v->high, bits), v->needs);
}

/* The bits of v in [from, to), in place. Those above the width need no clearing. */
static const value *run_of(machine *m, const value *v, long from, long to)
{
  const value *run = shifted_down(m, v, from);
  return scaled(m, to < v->type.bits ? low_bits(m, run, to - from) : run, from);
}

static const value *general(machine *m, term_kind kind, const value *a, const value *b)
{
  a = integer_normal(m, a);
  b = integer_normal(m, b);
  const term *ones =
      fold_bitwise(m->pool, kind == TERM_BIT_AND ? kind : TERM_BIT_OR, a->ones, b->ones);
  const term *largest = integer_largest(m, a->type);
  bool top_clear = constant_compare(ones, largest) <= 0;
  const value *v = integer_make(m, a->type, fold_bitwise(m->pool, kind, a->number, b->number),
                                top_clear ? number_of(m, 0) : integer_least(m, a->type),
                                top_clear ? ones : largest, needs_of(m, a, b));
  return with_ones(m, v, ones);
}

static const value *masked(machine *m, const value *v, const term *mask)
{
  const term *ones = both(m, v->ones, mask);
  if (ones == v->ones)
    return v;
  const value *result = integer_make(m, v->type, number_of(m, 0), NULL, NULL, v->needs);
  mpz_srcptr bits = mpq_numref(mask->value), wanted = mpq_numref(ones->value);
  mp_bitcnt_t to = 0;
  for (int runs = 0; mpz_scan1(wanted, to) < v->type.bits; runs++) {
    if (runs == MOST_RUNS)
      return general(m, TERM_BIT_AND, v, integer_constant(m, v->type, mask));
    mp_bitcnt_t from = mpz_scan1(bits, to);
    while (mpz_scan0(bits, from) <= mpz_scan1(wanted, to))
      from = mpz_scan1(bits, mpz_scan0(bits, from));
    to = mpz_scan0(bits, from);
    result = integer_add(m, result, run_of(m, v, (long)from, (long)to));
  }
  return with_ones(m, result, ones);
}

static const value *with_constant(machine *m, gappa_opcode opcode, const value *v, const value *c)
{
  const term *all = constant_ones(m->pool, v->type.bits);
  if (opcode == GAPPA_OP_AND)
    return masked(m, v, c->ones);
  if (opcode == GAPPA_OP_XOR && c->ones == all)
    return integer_sub(m, c, v);
  if (opcode == GAPPA_OP_XOR && c->ones == constant_power(m->pool, v->type.bits - 1))
    return integer_add(m, v, c);
  const value *rest = masked(m, v, fold_sub(m->pool, all, c->ones));
  if (opcode == GAPPA_OP_XOR)
    c = with_ones(m, integer_sub(m, c, masked(m, v, c->ones)), c->ones);
  return integer_add(m, rest, c);
}

static const value *on_truths(machine *m, gappa_opcode opcode, const value *a, const condition *b)
{
  logic *l = &m->logic;
  const condition *then = b, *otherwise = opcode == GAPPA_OP_AND ? l->never : b;
  if (opcode != GAPPA_OP_AND)
    then = opcode == GAPPA_OP_OR ? l->always : condition_not(l, b);
  return integer_from_truth(m, a->type, condition_choose(l, a->truth, then, otherwise));
}

const value *integer_bitwise(machine *m, gappa_opcode opcode, const value *a, const value *b)
{
  b = integer_convert(m, b, a->type);
  if (is_constant(a->number) && !is_constant(b->number))
    return integer_bitwise(m, opcode, b, a);
  if (a->truth && (b->truth || (term_is_integer(b->number, 1) && !b->needs)))
    return on_truths(m, opcode, a, b->truth ? b->truth : m->logic.always);
  term_kind kind = opcode == GAPPA_OP_OR ? TERM_BIT_OR : TERM_BIT_XOR;
  kind = opcode == GAPPA_OP_AND ? TERM_BIT_AND : kind;
  if (is_constant(a->number))
    return general(m, kind, a, b);
  if (is_constant(b->number))
    return value_needing(m, with_constant(m, opcode, a, b), b->needs);
  if (opcode != GAPPA_OP_AND && !constant_sign(both(m, a->ones, b->ones)))
    return integer_add(m, a, b);
  return general(m, kind, a, b);
}

static const value *shift_right(machine *m, const value *a, const value *count)
{
  term_pool *pool = m->pool;
  long least = 0;
  constant_to_long(&least, count->low);
  const value *most = shifted_down(m, a, least);
  if (is_constant(count->number)) {
    if (constant_sign(a->low) >= 0)
      most = with_ones(m, most, fold_high_bits(pool, a->ones, least));
    return value_needing(m, most, count->needs);
  }
  const term *zero = number_of(m, 0);
  return integer_make(
      m, a->type, term_floor(pool, fold_div(pool, a->number, fold_pow2(pool, count->number))),
      constant_min(most->low, zero), constant_max(most->high, zero), needs_of(m, a, count));
}

const value *integer_shift(machine *m, const value *a, const value *count, bool left)
{
  term_pool *pool = m->pool;
  count = integer_within(m, integer_normal(m, count), SIDE_SHIFT, number_of(m, 0),
                         number_of(m, a->type.bits - 1));
  if (!left)
    return shift_right(m, integer_normal(m, a), count);
  return integer_mul(m, a,
                     integer_make(m, a->type, fold_pow2(pool, count->number),
                                  fold_pow2(pool, count->low), fold_pow2(pool, count->high),
                                  count->needs));
}

static const term *population(machine *m, const value *a)
{
  const term *count = a->number;
  for (int bit = 1; bit < a->type.bits; bit++)
    count = fold_sub(m->pool, count, shifted_down(m, a, bit)->number);
  return count;
}

static const term *top_bit(machine *m, const term *number)
{
  if (is_constant(number))
    return number_of(m, constant_sign(number) ? rational_exponent(number->value) : 0);
  return term_unary(m->pool, TERM_EXPONENT, number);
}

const value *integer_count(machine *m, gappa_opcode opcode, const value *a, gappa_type type)
{
  term_pool *pool = m->pool;
  const term *zero = number_of(m, 0), *last = number_of(m, a->type.bits - 1);
  a = integer_normal(m, integer_convert(m, a, type_unsigned(a->type.bits)));
  if (opcode == GAPPA_OP_POPCOUNT)
    return integer_make(m, type, population(m, a), zero, number_of(m, a->type.bits), a->needs);
  const dependency *needs = value_check(m, a->needs, SIDE_ZERO_BITS, a->number,
                                        prop_not(pool, fold_eq(pool, a->number, zero)));
  const term *count =
      opcode == GAPPA_OP_CLZ
          ? fold_sub(pool, last, top_bit(m, a->number))
          : top_bit(m, fold_bitwise(pool, TERM_BIT_AND, a->number, fold_neg(pool, a->number)));
  return integer_make(m, type, count, zero, last, needs);
}
