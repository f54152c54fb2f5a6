/* Walks two terms of like structure side by side. It takes time in proportion to their size. */
#include "kernel/shape.h"
#include "search/analysis/error_bounds.h"
#include "search/analysis/fingerprint.h"
#include "search/analysis/forms.h"
#include "search/analysis/rewriting.h"

enum { PARTNERS_TRIED = 3 };

typedef struct partner {
  const term *other;
  bool approximates; /* The other approximates this term, and not the reverse. */
  const struct partner *next;
} partner;

static void add_partner(analysis *a, const term *t, const term *other, bool approximates)
{
  partner added = {other, approximates, map_get(&a->partners, t->id)};
  for (const partner *known = added.next; known; known = known->next)
    if (known->other == other && known->approximates == approximates)
      return;
  map_put(a->memory, &a->partners, t->id, arena_copy(a->memory, &added, sizeof added));
}

void add_partners(analysis *a, const term *x, const term *y)
{
  if (x == y)
    return;
  if (x->kind != TERM_CONSTANT)
    add_partner(a, x, y, false);
  add_partner(a, y, x, true);
}

/* The terms between x and y: what x approximates, and what approximates y. */
static size_t middles(const term **found, analysis *a, const term *x, const term *y)
{
  size_t count = 0;
  for (int side = 0; side < 2 && a->partners.count; side++)
    for (const partner *p = map_get(&a->partners, side ? y->id : x->id);
         p && count < PARTNERS_TRIED; p = p->next)
      if (p->approximates == side && p->other != x && p->other != y &&
          representative(a, p->other) == p->other)
        found[count++] = p->other;
  return count;
}

static bool is_open_rounding(analysis *a, const term *t)
{
  return t->kind == TERM_ROUND && !entry_of(a->prover, t)->opaque;
}

/* 0 to take the rounding off x, 1 to take it off y, or -1. The deeper one may contain the other. */
static int side_to_unround(analysis *a, const term *x, const term *y)
{
  if (is_open_rounding(a, x) && (!is_open_rounding(a, y) || x->depth >= y->depth))
    return 0;
  return is_open_rounding(a, y) ? 1 : -1;
}

/* Whether y's operands match x's better in the other order, as after GCC has commuted them. */
static bool is_commuted(analysis *a, const term *x, const term *y)
{
  if (x->kind != TERM_ADD && x->kind != TERM_MUL)
    return false;
  uint64_t shapes[4];
  const term *operands[] = {x->left, x->right, y->left, y->right};
  for (size_t i = 0; i < 4; i++)
    shapes[i] = operands[i]->ground ? 0 : hashed_entry(a->prover, operands[i])->shape;
  return (shapes[0] == shapes[3]) + (shapes[1] == shapes[2]) >
         (shapes[0] == shapes[2]) + (shapes[1] == shapes[3]);
}

static bool have_like_structure(const term *x, const term *y)
{
  return x->kind == y->kind && x->left && (x->kind <= TERM_DIV || x->kind == TERM_SELECT);
}

static void chain_differences(analysis *a, const term *x, const term *y, const term *middle,
                              bool reversed)
{
  const fact *first = difference_of(a, x, middle);
  const fact *second = reversed ? difference_of(a, y, middle) : difference_of(a, middle, y);
  learn(a, DERIVE(a, RULE_DIFFERENCE_CHAIN, .subject = x, .reference = y, .middle = middle,
                  PREMISES(first, second, stored_fact(a, term_sub(a->pool, x, y)))));
}

static void difference_of_operands(analysis *a, const term *x, const term *y)
{
  bool commuted = is_commuted(a, x, y);
  const fact *first = difference_of(a, x->left, commuted ? y->right : y->left);
  const fact *second = x->right ? difference_of(a, x->right, commuted ? y->left : y->right) : NULL;
  learn(a,
        DERIVE(a, RULE_DIFFERENCE_OF_OPERANDS, .subject = x, .reference = y, .commuted = commuted,
               PREMISES(first, second, stored_fact(a, x->left), stored_fact(a, x->right),
                        stored_fact(a, y->left), stored_fact(a, y->right), stored_fact(a, x),
                        stored_fact(a, y), stored_fact(a, term_sub(a->pool, x, y)))));
}

const fact *difference_of(analysis *a, const term *x, const term *y)
{
  if (x == y)
    return NULL;
  const term *difference = term_sub(a->pool, x, y);
  node *n = node_of(a, difference);
  if (n->difference_pass == a->pass.number)
    return n->summary;
  if (is_rounding_error(difference))
    return rounding_error(a, x)->summary;
  uint64_t fingerprint = fingerprint_of(a->prover, difference);
  if (class_member(a, fingerprint))
    summary_fact(a, difference);
  n->difference_pass = a->pass.number;
  forward(a, difference);
  const fact *ratio = stored_ratio(a, difference, y);
  if (ratio)
    learn(a, DERIVE(a, RULE_SUMMARY_OF_RATIO, .subject = difference,
                    PREMISES(ratio, stored_fact(a, y), n->summary)));
  if (--a->pass.pair_credit < 0)
    return n->summary;
  int side = side_to_unround(a, x, y);
  if (side >= 0)
    chain_differences(a, x, y, side ? y->left : x->left, side);
  else if (have_like_structure(x, y))
    difference_of_operands(a, x, y);
  const term *between[PARTNERS_TRIED];
  for (size_t i = middles(between, a, x, y); i--;)
    chain_differences(a, x, y, between[i], false);
  return n->summary;
}

static void chain_relatives(analysis *a, const term *x, const term *y, const term *middle,
                            bool reversed)
{
  const fact *first = relative_of(a, x, middle);
  if (!first && x != middle)
    return;
  const fact *second = reversed ? DERIVE(a, RULE_RELATIVE_INVERSE, .subject = y,
                                         .reference = middle, PREMISES(relative_of(a, y, middle)))
                                : relative_of(a, middle, y);
  store_ratio(a, DERIVE(a, RULE_RELATIVE_CHAIN, .subject = x, .reference = y, .middle = middle,
                        PREMISES(first, second)));
}

static void relative_of_operands(analysis *a, const term *x, const term *y)
{
  bool commuted = is_commuted(a, x, y);
  const fact *first = relative_of(a, x->left, commuted ? y->right : y->left);
  const fact *second = x->right ? relative_of(a, x->right, commuted ? y->left : y->right) : NULL;
  store_ratio(a, DERIVE(a, RULE_RELATIVE_OF_OPERANDS, .subject = x, .reference = y,
                        .commuted = commuted,
                        PREMISES(first, second, stored_fact(a, y->left), stored_fact(a, y->right),
                                 stored_fact(a, y))));
}

const fact *relative_of(analysis *a, const term *x, const term *y)
{
  if (x == y)
    return NULL;
  const term *difference = term_sub(a->pool, x, y);
  node *n = node_of(a, difference);
  if (n->relative_pass == a->pass.number || --a->pass.pair_credit < 0)
    return stored_ratio(a, difference, y);
  const fact *absolute = difference_of(a, x, y);
  n->relative_pass = a->pass.number;
  if (absolute &&
      (stored_summary(a, y)->nonzero || interval_is_zero(&said(absolute)->summary.range)))
    store_ratio(a, DERIVE(a, RULE_RATIO_OF_SUMMARIES, .subject = difference, .reference = y,
                          PREMISES(absolute, stored_fact(a, y))));
  int side = side_to_unround(a, x, y);
  if (is_rounding_error(difference))
    store_ratio(a, DERIVE(a, RULE_RELATIVE_ROUNDING, .subject = x, PREMISES(stored_fact(a, y))));
  else if (side >= 0)
    chain_relatives(a, x, y, side ? y->left : x->left, side);
  else if (have_like_structure(x, y))
    relative_of_operands(a, x, y);
  const fact *reversed = stored_ratio(a, term_sub(a->pool, y, x), x);
  if (reversed)
    store_ratio(a,
                DERIVE(a, RULE_RELATIVE_INVERSE, .subject = y, .reference = x, PREMISES(reversed)));
  const term *between[PARTNERS_TRIED];
  for (size_t i = middles(between, a, x, y); i--;) {
    /* Forms would see a hypothesis on the middle term less sharply than the chain does. */
    if (a->forms && x->left && stored_ratio(a, term_sub(a->pool, between[i], y), y))
      store_ratio(a, ratio_by_forms(a, term_sub(a->pool, x, between[i]), between[i]));
    chain_relatives(a, x, y, between[i], false);
  }
  return stored_ratio(a, difference, y);
}
