/* A term as a constant plus rational multiples of terms that are not linear. */
#ifndef GAPPA_SEARCH_ANALYSIS_LINEAR_H
#define GAPPA_SEARCH_ANALYSIS_LINEAR_H

#include "search/analysis/analysis.h"

enum { LINEAR_ATOMS = 12 };

typedef struct {
  const term *atom, *coefficient;
} linear_part;

typedef struct linear_form {
  const term *constant;
  size_t count;
  linear_part parts[LINEAR_ATOMS]; /* By ascending id. */
} linear_form;

/* A term with too many atoms is its own atom. The result lasts as long as the prover. */
const linear_form *linear_of(prover *p, const term *t);
/* sum += factor * addend. False, with sum unchanged, if there would be too many atoms. */
bool linear_add(term_pool *pool, linear_form *sum, const term *factor, const linear_form *addend);
linear_form linear_atom(term_pool *pool, const term *atom);
linear_form linear_constant(const term *constant);
/* The one spelling of the form: its parts from left to right, and then the constant. */
const term *linear_term(term_pool *pool, const linear_form *form);

/* Whether it is small enough to compute with. */
bool constant_is_short(const term *constant);
/* An operation of GMP's on two constants. */
const term *constant_apply(term_pool *pool, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr),
                           const term *a, const term *b);

#endif
