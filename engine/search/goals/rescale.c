/* A root that starts from the bits of x repeats every two or three binades. With x = X * 2^(n q)
   for an n-th root, the power comes out of every step, and what is left is a proof for X in [1,
   2^n). */
#include "search/goals/rescale.h"

#include "search/goals/survey.h"
#include "term/walk.h"

enum { FEWEST_BINADES = 8 };

typedef struct {
  prover *prover;
  map encoded, degrees;
  const term *input;
} root_search;

static void note_use(void *data, const term *t)
{
  static const long degrees[] = {2, 3};
  root_search *s = data;
  const term *x = t->left && t->left->kind == TERM_ABS ? t->left->left : t->left;
  if (!x || !is_input(s->prover, x))
    return;
  if (t->kind == TERM_ENCODE)
    map_put(&s->prover->memory, &s->encoded, x->id, x);
  if (t->kind == TERM_SQRT || (t->kind == TERM_FUNCTION && t->function == FUNCTION_CBRT))
    map_put(&s->prover->memory, &s->degrees, x->id, &degrees[t->kind != TERM_SQRT]);
  if (map_get(&s->encoded, x->id) && map_get(&s->degrees, x->id))
    s->input = x;
}

/* The summary of x / power, where the power is 2^shift. */
static const fact *reduced_summary(analysis *a, const term *x, const term *shift, const term *power)
{
  term_pool *pool = a->pool;
  const term *exponent = term_unary(pool, TERM_EXPONENT, x);
  const term *significand =
      term_mul(pool, x, term_unary(pool, TERM_POW2, term_neg(pool, exponent)));
  const term *rest = term_unary(pool, TERM_POW2, term_sub(pool, exponent, shift));
  const term *reduced = term_mul(pool, significand, rest), *quotient = term_div(pool, x, power);
  const fact *known = DERIVE(a, RULE_FORWARD, .subject = reduced,
                             PREMISES(summary_fact(a, significand), summary_fact(a, rest)));
  const term *whole = term_mul(pool, reduced, power);
  const fact *replaced = DERIVE(a, RULE_CONGRUENCE, .subject = quotient, .left = whole,
                                .right = power, PREMISES(equal_by_representative(a, x, whole)));
  return replaced ? DERIVE(a, RULE_TRANSPORT, .subject = quotient,
                           PREMISES(known, chain_equal(a, quotient, replaced,
                                                       field_equal(a, said(replaced)->b, reduced))))
                  : NULL;
}

bool rescale_input(prover *p, const proof_case *root)
{
  root_search s = {.prover = p};
  walk uses = {.data = &s, .visit_term = note_use};
  for (size_t i = 0; i < root->count; i++)
    if (is_open(root, i))
      walk_prop(&uses, root->claims[i]->literal);
  walk_clear(&uses);
  if (!s.input)
    return false;
  analysis a;
  open_case(&a, p, root);
  interval sizes = summary_magnitudes(summary_of(&a, s.input));
  if (a.contradiction || !sizes.low.sign || sizes.high.infinite ||
      sizes.high.exponent - sizes.low.exponent < FEWEST_BINADES)
    return false;
  term_pool *pool = p->pool;
  const term *degree = term_integer(pool, *(const long *)map_get(&s.degrees, s.input->id));
  const term *periods =
      term_floor(pool, term_div(pool, term_unary(pool, TERM_EXPONENT, s.input), degree));
  const term *shift = term_mul(pool, degree, periods), *power = term_unary(pool, TERM_POW2, shift);
  const term *reduced = term_div(pool, s.input, power);
  const fact *lemmas[] = {reduced_summary(&a, s.input, shift, power), summary_fact(&a, periods),
                          field_equal(&a, s.input, term_mul(pool, reduced, power))};
  if (!lemmas[0] || !lemmas[1] || !lemmas[2])
    return false;
  for (size_t i = 0; i < sizeof lemmas / sizeof(const fact *); i++)
    VECTOR_PUSH(&p->memory, p->given, kernel_keep(p->kernel, lemmas[i]));
  forget_entries(p);
  entry_of(p, reduced)->cut = entry_of(p, reduced)->opaque = true;
  entry_of(p, periods)->cut = entry_of(p, periods)->opaque = true;
  return p->rescaled = true;
}

void rescale_undo(prover *p)
{
  if (p->rescaled)
    forget_entries(p);
  p->rescaled = false;
}
