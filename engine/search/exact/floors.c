/* The high word of a product from its limbs differs from floor(a * b / 2^64) by an integer. With
   each floor written as its operand plus its error, all but the errors cancel, and those add up to
   less than 1. So the difference is zero. */
#include "kernel/atom.h"
#include "kernel/shape.h"
#include "number/summary_bits.h"
#include "search/analysis/exact.h"
#include "search/analysis/fingerprint.h"
#include "search/analysis/rewriting.h"
#include "search/exact/polynomial.h"

enum { OPENINGS = 96 };

static summary summary_of_polynomial(analysis *a, const polynomial *p)
{
  summary total = summary_of_range(interval_from_long(0));
  summary_settle(&total);
  for (size_t i = 0; i < p->count; i++) {
    summary part = *stored_summary(a, p->parts[i].coefficient);
    for (int j = 0; j < part_degree(&p->parts[i]); j++)
      part = summary_mul(&part, stored_summary(a, p->parts[i].factors[j]));
    total = summary_add(&total, &part);
  }
  kernel_work(a->kernel)->steps += 4 * p->count;
  return total;
}

/* A comparison of integers is a floor too: the carry `sum < a` is the floor that wrapped the sum.
   Returns what the selection equals, after learning that their difference is zero; or NULL. */
static const term *as_floor(analysis *a, const term *selection)
{
  term_pool *pool = a->pool;
  const prop *atom = literal_atom(selection->condition);
  const term *gap = term_sub(pool, atom->b, atom->a);
  const summary *known = summary_of(a, gap);
  dyadic most = interval_magnitude(&known->range);
  if (!summary_is_integer(known) || most.infinite || most.exponent > DYADIC_BITS)
    return NULL;
  const fact *equal = NULL;
  for (long bits = most.exponent - 1L; !equal && bits <= most.exponent; bits++)
    equal = DERIVE(a, RULE_COMPARISON_AS_FLOOR, .subject = selection,
                   .reference = term_dyadic(pool, 1, bits), PREMISES(summary_fact(a, gap)));
  if (!equal)
    return NULL;
  const node *value = resolve(a, said(equal)->b);
  learn_no_difference(a, chain_equal(a, selection, equal, value->rep_equal));
  return value->rep->term;
}

typedef struct {
  analysis *a;
  map refused;
} opener;

static bool can_open(const void *data, const term *t)
{
  const opener *state = data;
  if (t->kind == TERM_SELECT)
    return literal_atom(t->condition)->kind == PROP_LE && !map_get(&state->refused, t->id);
  return t->kind == TERM_ROUND && t->rounding.grid.precision == NO_PRECISION &&
         !is_input(state->a->prover, t);
}

void bound_by_floors(analysis *a, const term *t)
{
  if (t->kind == TERM_ABS) {
    bound_by_floors(a, t->left);
    forward(a, t);
  }
  if (!hashed_entry(a->prover, t)->floored)
    return;
  expansion e = {.a = a};
  opener state = {.a = a};
  summary best = *stored_summary(a, t);
  const polynomial *lowest = NULL, *highest = NULL, *coarsest = NULL, *p = polynomial_of(&e, t);
  for (int i = 0; p && i < OPENINGS; i++) {
    summary found = summary_of_polynomial(a, p);
    lowest = dyadic_compare(&found.range.low, &best.range.low) > 0 ? p : lowest;
    highest = dyadic_compare(&found.range.high, &best.range.high) < 0 ? p : highest;
    coarsest = found.grid.min_exponent > best.grid.min_exponent ? p : coarsest;
    best = summary_meet(&best, &found);
    const term *unknown = polynomial_deepest(p, can_open, &state);
    if (!summary_settle(&best) || interval_is_point(&best.range) || !unknown)
      break;
    const term *value = unknown->kind == TERM_SELECT ? as_floor(a, unknown) : unknown->left;
    if (unknown->kind == TERM_ROUND)
      rounding_error(a, unknown);
    map_put(a->memory, &state.refused, unknown->id, unknown);
    p = value ? polynomial_open(&e, p, unknown, value) : p;
  }
  const polynomial *stages[] = {coarsest, lowest == coarsest ? NULL : lowest,
                                highest == lowest ? NULL : highest};
  for (size_t i = 0; i < sizeof stages / sizeof(const polynomial *); i++)
    if (stages[i])
      learn_as_spelt(a, t, polynomial_term(a->pool, stages[i]));
}
