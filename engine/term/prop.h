/* Hash-consed propositions on terms, in classical logic. */
#ifndef GAPPA_TERM_PROP_H
#define GAPPA_TERM_PROP_H

#include "term/term.h"

typedef enum {
  PROP_TRUE,
  PROP_FALSE,
  PROP_NOT,
  PROP_AND,
  PROP_OR,
  PROP_IMPLIES,
  PROP_LE,       /* a <= b. */
  PROP_EQ,       /* a = b. */
  PROP_BOUND,    /* low <= a <= high. */
  PROP_RELATIVE, /* a = b * (1 + e) for some e with low <= e <= high. */
  PROP_FIX,      /* a is a multiple of 2^bits. */
  PROP_FLT,      /* a = m * 2^e for integers m and e with |m| < 2^bits. */
  PROP_ENCLOSE,  /* `a in ?`, or `a -/ b in ?` if there is a b. Only in a conclusion. */
} prop_kind;

struct prop {
  prop_kind kind;
  uint32_t id, depth;
  int32_t bits;
  const prop *left, *right;
  const term *a, *b;
  const term *low, *high; /* Terms with no variable. */
};

/* The connectives drop constant operands and double negations, and do nothing else. */
const prop *prop_constant(term_pool *pool, bool truth);
const prop *prop_not(term_pool *pool, const prop *p);
const prop *prop_and(term_pool *pool, const prop *p, const prop *q);
const prop *prop_or(term_pool *pool, const prop *p, const prop *q);
const prop *prop_implies(term_pool *pool, const prop *p, const prop *q);

const prop *prop_le(term_pool *pool, const term *a, const term *b);
/* not b <= a. */
const prop *prop_lt(term_pool *pool, const term *a, const term *b);
const prop *prop_eq(term_pool *pool, const term *a, const term *b);
/* not a = 0. */
const prop *prop_nonzero(term_pool *pool, const term *a);
const prop *prop_bound(term_pool *pool, const term *a, const term *low, const term *high);
const prop *prop_relative(term_pool *pool, const term *a, const term *b, const term *low,
                          const term *high);
const prop *prop_fix(term_pool *pool, const term *a, int32_t exponent);
const prop *prop_flt(term_pool *pool, const term *a, int32_t precision);
/* b is NULL for an enclosure of a itself. */
const prop *prop_enclose(term_pool *pool, const term *a, const term *b);

/* The proposition of the model's kind on the model's parts, which are of this pool. NULL if a part
   that the kind needs is missing. */
const prop *prop_like(term_pool *pool, const prop *model);

static inline bool prop_is_atom(const prop *p)
{
  return p->kind >= PROP_LE;
}

/* p /\ q, or the negation of a disjunction or of an implication. */
bool prop_is_conjunction(const prop *p);
/* One of the two conjuncts of a conjunction, or of the two alternatives of another connective. */
const prop *prop_side(term_pool *pool, const prop *p, bool right);
/* Whether `in ?` stands in the conclusion. */
bool prop_asks_enclosure(const prop *p);

#endif
