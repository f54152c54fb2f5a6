/* Equality is a congruence. */
#include "kernel/identity.h"
#include "kernel/rule.h"

/* The other side of a premise that equates t with something, or NULL. */
static const term *other_side(const fact *given, const term *t)
{
  if (!given || given->kind != FACT_EQUAL)
    return NULL;
  return given->a == t ? given->b : given->b == t ? given->a : NULL;
}

/* Follows the premises in order from the term a, each in either direction. */
bool rule_transitivity(fact *out, kernel *k, const step *s)
{
  (void)k;
  const term *reached = s->a;
  for (size_t i = 0; i < s->premise_count && reached; i++)
    if (s->premises[i])
      reached = other_side(s->premises[i], reached);
  return conclude_equal(out, s->a, reached);
}

/* a equals the same operator on the operands b and c, which equal its own. */
bool rule_congruence(fact *out, kernel *k, const step *s)
{
  const term *t = s->a;
  return t && t->left && s->b && !t->right == !s->c && premise_equal(s, t->left, s->b) &&
         (!s->c || premise_equal(s, t->right, s->c)) &&
         conclude_equal(out, t, term_rebuild(k->pool, t, s->b, s->c));
}

/* The first premise, a summary or a form, is also true of the equal term a. */
bool rule_transport(fact *out, kernel *k, const step *s)
{
  const fact *source = s->premise_count ? s->premises[0] : NULL;
  if (!source || !s->a || !source->a || !premise_equal(s, source->a, s->a))
    return false;
  if (source->kind == FACT_SUMMARY)
    return conclude_summary(out, k, s, s->a, source->summary);
  *out = *source;
  out->a = s->a;
  return source->kind == FACT_FORM;
}

static const term *adjusted(term_pool *pool, const term *t, const term *factor, bool negated)
{
  t = factor ? term_mul(pool, t, factor) : t;
  return negated ? term_neg(pool, t) : t;
}

/* The first premise, the ratio of x to y, gives that of a to b, which equal x and y: each times c
   if there is a c, the first negated if n[0], and the second if n[1]. */
bool rule_transport_ratio(fact *out, kernel *k, const step *s)
{
  const fact *source = s->premise_count ? s->premises[0] : NULL;
  if (!source || source->kind != FACT_RATIO || !s->a || !s->b)
    return false;
  bool numerator = premise_equal(s, s->a, adjusted(k->pool, source->a, s->c, s->n[0]));
  bool denominator = premise_equal(s, s->b, adjusted(k->pool, source->b, s->c, s->n[1]));
  return numerator && denominator &&
         conclude_ratio(out, s, s->a, s->b,
                        !s->n[0] == !s->n[1] ? source->ratio : interval_neg(&source->ratio));
}

const identity *kernel_identity(kernel *k, const term *a, const term *b)
{
  uint64_t key = (uint64_t)a->id << 32 | b->id;
  identity *known = map_get(&k->identities, key);
  if (!known) {
    known = ARENA_NEW(&k->lasting, identity, 1);
    identity_check(known, &k->lasting, a, b, &k->work.steps);
    map_put(&k->lasting, &k->identities, key, known);
  }
  return known;
}

/* a = b by the axioms of a field, given the premises on their denominators and roots. */
bool rule_identity(fact *out, kernel *k, const step *s)
{
  const identity *found = s->a && s->b ? kernel_identity(k, s->a, s->b) : NULL;
  if (!found || found->status != IDENTITY_HOLDS)
    return false;
  for (size_t i = 0; i < found->conditions.count; i++) {
    const term *partial = found->conditions.items[i];
    if (partial->kind == TERM_DIV ? !premise_summary(k, s, partial->right)->nonzero
                                  : premise_summary(k, s, partial->left)->range.low.sign < 0)
      return false;
  }
  return conclude_equal(out, s->a, s->b);
}
