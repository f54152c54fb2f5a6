/* Equalities that turn the bits of a number into arithmetic. */
#include "kernel/rule.h"
#include "kernel/shape.h"
#include "number/summary_bits.h"

/* 2^(left + right) = 2^left * 2^right, where `left` is an integer. */
bool rule_power_of_sum(assertion *out, kernel *k, const step *s)
{
  term_pool *pool = k->pool;
  return s->left && s->right && summary_is_integer(premise_summary(k, s, s->left)) &&
         conclude_equal(out, term_unary(pool, TERM_POW2, term_add(pool, s->left, s->right)),
                        term_mul(pool, term_unary(pool, TERM_POW2, s->left),
                                 term_unary(pool, TERM_POW2, s->right)));
}

static bool is_at_most_power(const summary *x, long exponent)
{
  dyadic most = interval_magnitude(&x->range), limit = dyadic_power_of_two(exponent);
  return dyadic_compare(&most, &limit) <= 0;
}

/* With p bits and subnormals spaced by 2^m: up to 2^(m + p) the rank of x is |x| / 2^m. For a
   normal x of exponent e it is 2^(p - 1) * (|x| 2^-e + e - (m + p - 1)). */
bool rule_encoding(assertion *out, kernel *k, const step *s)
{
  const term *t = s->subject;
  if (!t || t->kind != TERM_ENCODE || !format_is_encodable(t->grid))
    return false;
  term_pool *pool = k->pool;
  const summary *x = premise_summary(k, s, t->left);
  long precision = t->grid.precision, lowest = t->grid.min_exponent;
  const term *size = term_abs(pool, t->left);
  if (is_at_most_power(x, lowest + precision))
    return conclude_equal(out, t, term_mul(pool, term_dyadic(pool, 1, -lowest), size));
  if (!summary_is_normal(x, t->grid))
    return false;
  const term *exponent = term_unary(pool, TERM_EXPONENT, t->left);
  const term *significand =
      term_mul(pool, size, term_unary(pool, TERM_POW2, term_neg(pool, exponent)));
  const term *field = term_sub(pool, exponent, term_integer(pool, lowest + precision - 1));
  return conclude_equal(
      out, t,
      term_mul(pool, term_dyadic(pool, 1, precision - 1), term_add(pool, significand, field)));
}

/* The inverse. An integer n in [0, 2^p] decodes to n * 2^m. From 2^(p - 1) on, with q = floor(n /
   2^(p - 1)) - 1, it decodes to (n - q * 2^(p - 1)) * 2^(q + m). */
bool rule_decoding(assertion *out, kernel *k, const step *s)
{
  const term *t = s->subject;
  if (!t || t->kind != TERM_DECODE || !format_is_encodable(t->grid))
    return false;
  term_pool *pool = k->pool;
  const summary *n = premise_summary(k, s, t->left);
  long precision = t->grid.precision, lowest = t->grid.min_exponent;
  if (!summary_is_integer(n) || n->range.low.sign < 0)
    return false;
  if (is_at_most_power(n, precision))
    return conclude_equal(out, t, term_mul(pool, term_dyadic(pool, 1, lowest), t->left));
  if (!n->least.sign || n->least.exponent < precision)
    return false;
  const term *field =
      term_floor(pool, term_mul(pool, term_dyadic(pool, 1, 1 - precision), t->left));
  const term *q = term_sub(pool, field, term_integer(pool, 1));
  const term *significand =
      term_sub(pool, t->left, term_mul(pool, term_dyadic(pool, 1, precision - 1), q));
  const term *scale = term_unary(pool, TERM_POW2, term_add(pool, q, term_integer(pool, lowest)));
  return conclude_equal(out, t, term_mul(pool, significand, scale));
}

/* x with its bits below `position` cleared. */
static const term *cleared_below(term_pool *pool, const term *x, mp_bitcnt_t position)
{
  return term_mul(pool, term_dyadic(pool, 1, (long)position),
                  term_floor(pool, term_mul(pool, term_dyadic(pool, 1, -(long)position), x)));
}

/* x & mask, one run of ones at a time. A negative mask's last run never ends. */
static const term *masked(term_pool *pool, const term *x, mpz_srcptr mask)
{
  const mp_bitcnt_t none = ~(mp_bitcnt_t)0;
  const term *result = term_integer(pool, 0);
  for (mp_bitcnt_t start = mpz_scan1(mask, 0); start != none;) {
    mp_bitcnt_t end = mpz_scan0(mask, start);
    result = term_add(pool, result, cleared_below(pool, x, start));
    if (end == none)
      break;
    result = term_sub(pool, result, cleared_below(pool, x, end));
    start = mpz_scan1(mask, end);
  }
  return result;
}

/* Whether all the bits of `low` lie below those of `high`. */
static bool lies_below(const summary *low, const summary *high)
{
  return low->range.low.sign >= 0 && !low->range.high.infinite &&
         (!low->range.high.sign || low->range.high.exponent <= high->grid.min_exponent);
}

/* a & b is zero if their bits lie apart, and a sum of floors if one is a constant. Then a | b is
   a + b - (a & b), and a ^ b is a + b - 2 (a & b). */
bool rule_bitwise(assertion *out, kernel *k, const step *s)
{
  const term *t = s->subject;
  if (!t || t->kind < TERM_BIT_AND)
    return false;
  term_pool *pool = k->pool;
  const summary *a = premise_summary(k, s, t->left), *b = premise_summary(k, s, t->right);
  const term *mask = t->left->kind == TERM_CONSTANT ? t->left : t->right, *common = NULL;
  if (!summary_is_integer(a) || !summary_is_integer(b))
    return false;
  if (lies_below(a, b) || lies_below(b, a))
    common = term_integer(pool, 0);
  else if (mask->kind == TERM_CONSTANT && mpz_size(mpq_numref(mask->value)) <= 4)
    common = masked(pool, mask == t->left ? t->right : t->left, mpq_numref(mask->value));
  if (!common || t->kind == TERM_BIT_AND)
    return conclude_equal(out, t, common);
  const term *counted = term_mul(pool, term_integer(pool, t->kind == TERM_BIT_OR ? 1 : 2), common);
  return conclude_equal(out, t, term_sub(pool, term_add(pool, t->left, t->right), counted));
}
