/* Finds out that a rounding is exact. Each rounding that stays files the expressions that a theorem
   could show to be representable; a later rounding looks its operand up by fingerprint. */
#include <stdlib.h>

#include "kernel/error_free.h"
#include "kernel/shape.h"
#include "number/summary_rounding.h"
#include "search/analysis/error_bounds.h"
#include "search/analysis/fingerprint.h"
#include "search/analysis/forms.h"
#include "search/analysis/linear.h"
#include "search/analysis/rewriting.h"

/* A product looks this far back for the splits of its operands. */
enum { PENDING_PRODUCTS = 64 };

typedef struct exact_part {
  rule theorem;
  const term *rounded, *first, *second;
  long n[2];
  const struct exact_part *next;
} exact_part;

node *rounding_error(analysis *a, const term *rounded)
{
  const term *error = rounding_error_of(a->pool, rounded);
  summary_fact(a, error);
  return node_of(a, error);
}

static void file_part(analysis *a, uint64_t fingerprint, exact_part part)
{
  part.next = map_get(&a->pass.exact_parts, residue_key(fingerprint));
  map_put(a->memory, &a->pass.exact_parts, residue_key(fingerprint),
          arena_copy(a->memory, &part, sizeof part));
}

/* False unless the product could start Veltkamp's split. */
static bool expect_split(analysis *a, const term *scaled)
{
  const term *x = NULL;
  if (!veltkamp_shift(scaled, &x))
    return false;
  file_part(a, residue_sub(fingerprint_of(a->prover, x), fingerprint_of(a->prover, scaled)),
            (exact_part){.theorem = RULE_VELTKAMP, .rounded = scaled, .first = x});
  return true;
}

/* If t is the second rounding of Veltkamp's split, learns the bits of the two parts. */
static void complete_split(analysis *a, const term *t)
{
  const exact_part *part =
      map_get(&a->pass.exact_parts, residue_key(fingerprint_of(a->prover, t->left)));
  if (!part || part->theorem != RULE_VELTKAMP)
    return;
  prover *p = a->prover;
  uint64_t scaled = fingerprint_of(p, part->rounded), own = fingerprint_of(p, t);
  bool same_sign =
      residue_add(fingerprint_of(p, t->left), scaled) == fingerprint_of(p, part->first);
  map_put(a->memory, &a->pass.high_parts,
          residue_key(same_sign ? residue_add(scaled, own) : residue_sub(scaled, own)),
          part->first);
  const node *high = resolve(a, veltkamp_high(a->pool, part->rounded));
  for (long low = 0; low < 2; low++)
    learn_through(a, DERIVE(a, RULE_VELTKAMP, .subject = part->rounded, .equal = high->rep->term,
                            .part = low, PREMISES(high->rep_equal, stored_fact(a, part->first))));
  map_put(a->memory, &a->pass.splits, residue_key(fingerprint_of(a->prover, part->first)),
          part->first);
}

void register_rounding(analysis *a, const term *t)
{
  prover *p = a->prover;
  const term *x = t->left;
  expect_rounding_error(a, t);
  if (!rounding_lands_on_grid(t->rounding) || t->rounding.grid.precision == NO_PRECISION)
    return;
  uint64_t own = fingerprint_of(p, t);
  if (is_sum(x)) {
    complete_split(a, t);
    uint64_t first = fingerprint_of(p, x->left), second = residue_sub(fingerprint_of(p, x), first);
    file_part(a, residue_sub(own, first), (exact_part){.theorem = RULE_FAST_TWO_SUM, .rounded = t});
    file_part(a, residue_sub(own, second),
              (exact_part){.theorem = RULE_FAST_TWO_SUM, .rounded = t, .n = {1}});
  } else if (x->kind == TERM_MUL) {
    if (!expect_split(a, t))
      VECTOR_PUSH(a->memory, a->pass.products, t);
  } else if (x->kind == TERM_DIV || x->kind == TERM_SQRT) {
    uint64_t back = residue_mul(own, x->right ? fingerprint_of(p, x->right) : own);
    file_part(a, residue_sub(fingerprint_of(p, x->left), back),
              (exact_part){.theorem = RULE_REMAINDER, .rounded = t});
  }
}

static bool is_split(analysis *a, const term *x)
{
  return map_get(&a->pass.splits, residue_key(fingerprint_of(a->prover, x))) != NULL;
}

static void file_dekker_parts(analysis *a)
{
  for (size_t i = a->pass.products.count; i-- && i + PENDING_PRODUCTS >= a->pass.products.count;) {
    const term *product = a->pass.products.items[i];
    if (!product)
      continue;
    const term *x = product->left->left, *y = product->left->right;
    if (!(is_split(a, x) && (is_split(a, y) || y->kind == TERM_CONSTANT)) &&
        !(is_split(a, y) && x->kind == TERM_CONSTANT))
      continue;
    a->pass.products.items[i] = NULL;
    const term *x_high = dekker_high(a->pool, product, x),
               *y_high = dekker_high(a->pool, product, y);
    if (!x_high || !y_high)
      continue;
    exact_part part = {RULE_DEKKER, product, representative(a, x_high), representative(a, y_high),
                       {0},         NULL};
    for (; part.n[0] < DEKKER_PARTS; part.n[0]++)
      file_part(a,
                fingerprint_of(a->prover,
                               dekker_part(a->pool, product, part.first, part.second, part.n[0])),
                part);
  }
}

/* b / a from a comparison of their absolute values, or from their summaries and forms. */
static const fact *ratio_of_summands(analysis *a, const term *small, const term *big)
{
  const fact *ratio = ratio_of(a, small, big, false);
  const prop *ordered = prop_le(a->pool, term_abs(a->pool, small), term_abs(a->pool, big));
  if (fact_is(ratio, FACT_RATIO)) {
    interval unit = interval_symmetric(dyadic_from_long(1));
    if (interval_contains(&unit, &said(ratio)->ratio))
      return ratio;
  }
  if (!a->given.compared_magnitudes)
    return ratio;
  const fact *holds = DERIVE(a, RULE_ATOM_CHECK, .proposition = ordered,
                             PREMISES(summary_fact(a, term_sub(a->pool, ordered->a, ordered->b))));
  return holds ? DERIVE(a, RULE_ATOM_TO_RATIO, .proposition = ordered, PREMISES(holds)) : ratio;
}

static const fact *apply_theorem(analysis *a, const exact_part *part)
{
  const term *rounded = part->rounded, *x = rounded->left;
  const fact *first = NULL, *second = NULL;
  if (part->theorem == RULE_FAST_TWO_SUM) {
    first = ratio_of_summands(a, part->n[0] ? x->left : x->right, part->n[0] ? x->right : x->left);
  } else if (part->theorem == RULE_TWO_SUM) {
    first = equal_by_representative(a, part->first, two_sum_virtual(a->pool, rounded, part->n[0]));
  } else if (part->theorem == RULE_DEKKER) {
    first = resolve(a, dekker_high(a->pool, rounded, x->left))->rep_equal;
    second = resolve(a, dekker_high(a->pool, rounded, x->right))->rep_equal;
  }
  return DERIVE(a, part->theorem, .subject = rounded, .equal = part->first, .left = part->first,
                .right = part->second, .commuted = part->n[0],
                .part = part->n[part->theorem != RULE_DEKKER],
                PREMISES(first, second, stored_fact(a, x), stored_fact(a, x->left),
                         stored_fact(a, x->right)));
}

/* Copies a summary to x from a term that is x or -x as a polynomial. */
static void learn_up_to_sign(analysis *a, const fact *found, const term *x)
{
  if (!fact_is(found, FACT_SUMMARY))
    return;
  if (fingerprint_of(a->prover, said(found)->a) != fingerprint_of(a->prover, x))
    found = DERIVE(a, RULE_FORWARD, .subject = term_neg(a->pool, said(found)->a), PREMISES(found));
  learn(a, DERIVE(a, RULE_TRANSPORT, .subject = x,
                  PREMISES(found, ring_equal(a, said(found)->a, x), stored_fact(a, x))));
}

/* Where Fast2Sum's second step may be inexact, it is the second step of 2Sum. */
static void file_two_sum_parts(analysis *a, const exact_part *failed, const term *t)
{
  const term *operand = fast_two_sum_part(a->pool, failed->rounded, failed->n[0]);
  bool same_sign = fingerprint_of(a->prover, operand) == fingerprint_of(a->prover, t->left);
  exact_part part = {RULE_TWO_SUM, failed->rounded, same_sign ? t : term_neg(a->pool, t),
                     NULL,         {failed->n[0]},  NULL};
  for (; part.n[1] < TWO_SUM_PARTS; part.n[1]++)
    file_part(a,
              fingerprint_of(a->prover,
                             two_sum_part(a->pool, part.rounded, part.n[0], part.first, part.n[1])),
              part);
}

static bool is_exact(analysis *a, const term *t)
{
  return summary_rounds_exactly(stored_summary(a, t->left), t->rounding);
}

static void try_filed_theorems(analysis *a, const term *t)
{
  if (a->pass.splits.count)
    file_dekker_parts(a);
  const exact_part *filed =
      map_get(&a->pass.exact_parts, residue_key(fingerprint_of(a->prover, t->left)));
  for (const exact_part *part = filed; part && !is_exact(a, t); part = part->next)
    if (part->theorem != RULE_VELTKAMP)
      learn_up_to_sign(a, apply_theorem(a, part), t->left);
  for (const exact_part *part = filed; part && !is_exact(a, t); part = part->next)
    if (part->theorem == RULE_FAST_TWO_SUM)
      file_two_sum_parts(a, part, t);
}

static void try_sterbenz(analysis *a, const term *t)
{
  const term *x = t->left;
  const summary *left = stored_summary(a, x->left), *right = stored_summary(a, x->right);
  dyadic result = interval_magnitude(&stored_summary(a, x)->range);
  dyadic first = interval_magnitude(&left->range), second = interval_magnitude(&right->range);
  /* Only operands of like size that cancel are worth a ratio. */
  bool plausible = a->given.has_ratios || (labs((long)first.exponent - second.exponent) <= 1 &&
                                           dyadic_compare(&result, &first) <= 0);
  if (plausible && summary_fits(left, t->rounding.grid) && summary_fits(right, t->rounding.grid))
    learn(a, DERIVE(a, RULE_STERBENZ, .subject = x,
                    PREMISES(ratio_of(a, x->left, x->right, false), stored_fact(a, x->left),
                             stored_fact(a, x->right), stored_fact(a, x))));
}

static void try_cody_waite(analysis *a, const term *x)
{
  for (long first = 0; first < 2; first++) {
    const term *product = without_sign(first ? x->left : x->right),
               *other = first ? x->right : x->left;
    if (product->kind == TERM_MUL && !product->ground && !stored_summary(a, product)->nonzero)
      learn(a, DERIVE(a, RULE_CODY_WAITE, .subject = x, .commuted = first,
                      PREMISES(stored_fact(a, x), stored_fact(a, other),
                               stored_fact(a, product->left), stored_fact(a, product->right))));
  }
}

/* A sum such as x * c - x is one product, and has its bits. */
static void try_single_product(analysis *a, const term *x)
{
  if (x->left->kind != TERM_MUL && without_sign(x->right)->kind != TERM_MUL &&
      x->left != x->right && without_sign(x->left)->kind != TERM_MUL)
    return;
  const linear_form *form = linear_of(a->prover, x);
  if (form->count != 1 || mpq_sgn(form->constant->value))
    return;
  const term *product = term_mul(a->pool, form->parts[0].coefficient, form->parts[0].atom);
  learn_up_to_sign(
      a, DERIVE(a, RULE_FORWARD, .subject = product, PREMISES(summary_fact(a, product->right))), x);
}

static const fact *simplify_shifter(analysis *a, const term *t)
{
  bool second = t->left->right->kind == TERM_CONSTANT;
  const term *constant = summand(a->pool, t->left, second), *x = summand(a->pool, t->left, !second);
  return rewrite_as(a, RULE_SHIFTER, t, term_add(a->pool, constant, x), summary_fact(a, constant));
}

static const fact *exact_equal(analysis *a, const term *t)
{
  return DERIVE(a, RULE_EXACT_ROUNDING, .subject = t, PREMISES(stored_fact(a, t->left)));
}

const fact *simplify_rounding(analysis *a, const term *t)
{
  const term *x = t->left;
  if (a->forms && !is_exact(a, t))
    tighten_operand(a, node_of(a, x));
  if (is_sum(x) && t->rounding.kind != ROUNDING_RELATIVE &&
      t->rounding.grid.precision != NO_PRECISION) {
    if (!is_exact(a, t))
      try_filed_theorems(a, t);
    if (!is_exact(a, t))
      try_sterbenz(a, t);
    if (!is_exact(a, t))
      try_single_product(a, x);
    if (!is_exact(a, t))
      try_cody_waite(a, x);
  }
  if (is_exact(a, t))
    return exact_equal(a, t);
  forward(a, t);
  if (is_floor(t))
    return simplify_floor(a, t);
  if (t->rounding.grid.precision != NO_PRECISION && is_reduction(a, t))
    return simplify_shifter(a, t);
  /* A conversion to an integer is a floor where its operand is positive. */
  bool truncates =
      t->rounding.direction == ROUND_ZR && format_equal(t->rounding.grid, FORMAT_INTEGERS);
  if (truncates && stored_summary(a, x)->range.low.sign >= 0)
    return DERIVE(a, RULE_KNOWN_SIGN, .subject = t, PREMISES(stored_fact(a, x)));
  const node *error = node_of(a, rounding_error_of(a->pool, t));
  return error->constrained ? DERIVE(a, RULE_EXACT_ROUNDING, .subject = t, PREMISES(error->summary))
                            : NULL;
}
