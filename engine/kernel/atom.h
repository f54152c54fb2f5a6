/* One view of every comparison: what it measures, and between which ends. */
#ifndef GAPPA_KERNEL_ATOM_H
#define GAPPA_KERNEL_ATOM_H

#include "term/prop.h"

typedef enum {
  VIEW_NONE,    /* The literal is no comparison. */
  VIEW_BETWEEN, /* low <= measured <= high. */
  VIEW_APART,   /* measured <> low. */
  VIEW_RATIO,   /* measured = reference * r for some r with low <= r <= high. */
} view_kind;

typedef struct {
  view_kind kind;
  const term *measured, *reference;
  const term *low, *high; /* NULL for no bound. */
  bool strict;            /* The ends are excluded; a ratio's reference is then not zero. */
  /* For |measured| <= high * |reference|, where low is -high. The view is the literal only while
     high > 0 and, if `needs_sign`, reference >= 0. */
  bool symmetric, needs_sign;
} literal_view;

/* A literal is an atom or its negation. */
literal_view view_literal(term_pool *pool, const prop *literal);
/* The same with no ratio: a comparison between two terms is one of their difference with zero. */
literal_view view_difference(term_pool *pool, const prop *literal);
/* Of any part of a conclusion. An enclosure has the view of a bound with no ends. */
literal_view view_claim(term_pool *pool, const prop *claim);

static inline const prop *literal_atom(const prop *literal)
{
  return literal->kind == PROP_NOT ? literal->left : literal;
}

#endif
