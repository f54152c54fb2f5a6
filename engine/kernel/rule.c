#include "kernel/rule.h"

const fact *premise(const step *s, fact_kind kind, const term *a, const term *b)
{
  for (size_t i = 0; i < s->premise_count; i++) {
    const fact *given = s->premises[i];
    if (given && said(given)->a == a && said(given)->kind == kind && said(given)->b == b)
      return given;
  }
  return NULL;
}

/* The exact grid of a constant, which may be too long for its enclosure to show it. */
static format grid_of_rational(mpq_srcptr value)
{
  size_t twos = mpz_scan1(mpq_denref(value), 0), bits = mpz_sizeinbase(mpq_numref(value), 2);
  if (!mpq_sgn(value) || twos + 1 != mpz_sizeinbase(mpq_denref(value), 2) ||
      twos + bits >= SUMMARY_EXPONENTS)
    return FORMAT_REALS;
  size_t zeros = mpz_scan1(mpq_numref(value), 0);
  return (format){(int32_t)(bits - zeros), (int32_t)zeros - (int32_t)twos};
}

static const summary *constant_summary(kernel *k, const term *constant)
{
  summary *known = map_get(&k->constants, constant->id);
  if (!known) {
    known = ARENA_NEW(&k->lasting, summary, 1);
    *known = summary_of_range(interval_from_rational(constant->value));
    known->grid = grid_of_rational(constant->value);
    summary_settle(known);
    map_put(&k->lasting, &k->constants, constant->id, known);
  }
  return known;
}

const summary *premise_summary(kernel *k, const step *s, const term *t)
{
  const fact *given = premise(s, FACT_SUMMARY, t, NULL);
  if (given)
    return &said(given)->summary;
  return t->kind == TERM_CONSTANT ? constant_summary(k, t) : &k->unknown;
}

const summary *premise_difference(kernel *k, const step *s, const term *a, const term *b)
{
  return premise_summary(k, s, a == b ? term_integer(k->pool, 0) : term_sub(k->pool, a, b));
}

const interval *premise_ratio(const step *s, const term *a, const term *b)
{
  const fact *given = premise(s, FACT_RATIO, a, b);
  return given ? &said(given)->ratio : NULL;
}

const interval *premise_relative(kernel *k, const step *s, const term *a, const term *b)
{
  return a == b ? &premise_difference(k, s, a, b)->range
                : premise_ratio(s, term_sub(k->pool, a, b), b);
}

bool premise_holds(const step *s, const prop *p)
{
  for (size_t i = 0; i < s->premise_count; i++)
    if (fact_is(s->premises[i], FACT_HOLDS) && said(s->premises[i])->holds == p)
      return true;
  return false;
}

bool premise_equal(const step *s, const term *a, const term *b)
{
  return a == b || premise(s, FACT_EQUAL, a, b) || premise(s, FACT_EQUAL, b, a);
}

bool conclude_summary(assertion *out, kernel *k, const step *s, const term *t, summary found)
{
  const summary *earlier = premise_summary(k, s, t);
  out->summary = earlier == &k->unknown ? found : summary_meet(&found, earlier);
  out->kind = summary_settle(&out->summary) ? FACT_SUMMARY : FACT_FALSE;
  out->a = t;
  return true;
}

bool conclude_member(assertion *out, kernel *k, const step *s, const term *t, format grid)
{
  summary member = summary_unknown();
  member.grid = grid;
  return conclude_summary(out, k, s, t, member);
}

/* Where b is zero, so is a, and any number is a ratio. So two ratios meet unless they are disjoint.
 */
bool conclude_ratio(assertion *out, const step *s, const term *a, const term *b, interval found)
{
  const interval *earlier = premise_ratio(s, a, b);
  out->kind = FACT_RATIO;
  out->a = a;
  out->b = b;
  out->ratio = earlier ? interval_intersect(&found, earlier) : found;
  if (!interval_is_empty(&out->ratio))
    return true;
  if (interval_is_empty(&found))
    return false;
  *out =
      (assertion){.kind = FACT_SUMMARY, .a = b, .summary = summary_of_range(interval_from_long(0))};
  return summary_settle(&out->summary);
}

bool conclude_holds(assertion *out, const prop *p)
{
  out->kind = FACT_HOLDS;
  out->holds = p;
  return true;
}

bool conclude_equal(assertion *out, const term *a, const term *b)
{
  out->kind = FACT_EQUAL;
  out->a = a;
  out->b = b;
  return b != NULL;
}
