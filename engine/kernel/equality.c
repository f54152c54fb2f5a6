/* Equality is a congruence. */
#include "kernel/identity.h"
#include "kernel/rule.h"

/* The other side of a premise that equates t with something, or NULL. */
static const term *other_side(const fact *given, const term *t)
{
  if (!fact_is(given, FACT_EQUAL))
    return NULL;
  return said(given)->a == t ? said(given)->b : said(given)->b == t ? said(given)->a : NULL;
}

/* Follows the premises in order from the term a, each in either direction. */
bool rule_transitivity(assertion *out, kernel *k, const step *s)
{
  (void)k;
  const term *reached = s->subject;
  for (size_t i = 0; i < s->premise_count && reached; i++)
    if (s->premises[i])
      reached = other_side(s->premises[i], reached);
  return conclude_equal(out, s->subject, reached);
}

/* a equals the same operator on `left` and `right`, which equal its own operands. */
bool rule_congruence(assertion *out, kernel *k, const step *s)
{
  const term *t = s->subject;
  return t && t->left && s->left && !t->right == !s->right && premise_equal(s, t->left, s->left) &&
         (!s->right || premise_equal(s, t->right, s->right)) &&
         conclude_equal(out, t, term_rebuild(k->pool, t, s->left, s->right));
}

/* The first premise, a summary or a form, is also true of the equal term a. */
bool rule_transport(assertion *out, kernel *k, const step *s)
{
  const fact *source = s->premise_count ? s->premises[0] : NULL;
  if (!source || !s->subject || !said(source)->a || !premise_equal(s, said(source)->a, s->subject))
    return false;
  if (said(source)->kind == FACT_SUMMARY)
    return conclude_summary(out, k, s, s->subject, said(source)->summary);
  *out = *said(source);
  out->a = s->subject;
  return said(source)->kind == FACT_FORM;
}

static const term *adjusted(term_pool *pool, const term *t, const term *factor, bool negated)
{
  t = factor ? term_mul(pool, t, factor) : t;
  return negated ? term_neg(pool, t) : t;
}

/* The first premise, the ratio of x to y, gives that of a to b, which equal x and y: each times the
 * `factor` if there is one, and each negated if its flag says so. */
bool rule_transport_ratio(assertion *out, kernel *k, const step *s)
{
  const fact *source = s->premise_count ? s->premises[0] : NULL;
  if (!fact_is(source, FACT_RATIO) || !s->subject || !s->reference)
    return false;
  bool numerator =
      premise_equal(s, s->subject, adjusted(k->pool, said(source)->a, s->factor, s->negated));
  bool denominator = premise_equal(
      s, s->reference, adjusted(k->pool, said(source)->b, s->factor, s->negated_reference));
  return numerator && denominator &&
         conclude_ratio(out, s, s->subject, s->reference,
                        !s->negated == !s->negated_reference ? said(source)->ratio
                                                             : interval_neg(&said(source)->ratio));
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

/* a = `equal` by the axioms of a field, given the premises on their denominators and roots. */
bool rule_identity(assertion *out, kernel *k, const step *s)
{
  const identity *found = s->subject && s->equal ? kernel_identity(k, s->subject, s->equal) : NULL;
  if (!found || found->status != IDENTITY_HOLDS)
    return false;
  for (size_t i = 0; i < found->conditions.count; i++) {
    const term *partial = found->conditions.items[i];
    if (partial->kind == TERM_DIV ? !premise_summary(k, s, partial->right)->nonzero
                                  : premise_summary(k, s, partial->left)->range.low.sign < 0)
      return false;
  }
  return conclude_equal(out, s->subject, s->equal);
}
