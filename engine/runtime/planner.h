/* What the parts of gappa_check_plan share. */
#ifndef GAPPA_RUNTIME_PLANNER_H
#define GAPPA_RUNTIME_PLANNER_H

#include "runtime/ball.h"
#include "syntax/pragma.h"

enum { PLANNER_BALL_LIMIT = 20000 };

/* What a variable of a pragma stands for: one of these three. */
typedef struct {
  const gappa_check_operand *operand;
  const term *definition; /* Of a `let`. */
  const char *omission;
} variable_meaning;

/* A comparison as it was written. The parser is given a placeholder for it. */
typedef struct {
  const prop *written;
  const term *const *sides;
  size_t side_count;
  const float_predicate *predicate; /* In place of those. */
} written_comparison;

typedef struct {
  gappa_check result; /* First, so that it leads back here. */
  const gappa_check_request *request;
  term_pool terms;
  ball_pool balls;
  map meanings;    /* By the id of a variable. */
  map comparisons; /* By the id of a placeholder. */
  map evaluated;   /* The ball of each term and proposition, by its id. */
  /* What stopped the comparison in hand from being evaluated, or NULL. */
  const char *omission;
} planner;

static inline uint32_t planner_index(const planner *p, const gappa_check_operand *operand)
{
  return (uint32_t)(operand - p->request->operands);
}

/* In plan.c. */

const gappa_test *test_constant(planner *p, int truth);
const gappa_test *test_not(planner *p, const gappa_test *test);
/* GAPPA_TEST_AND or GAPPA_TEST_OR. */
const gappa_test *test_join(planner *p, gappa_test_kind kind, const gappa_test *left,
                            const gappa_test *right);

/* In meaning.c. What cannot be evaluated is unknown, and sets `omission`. */

const ball *planner_term(planner *p, const term *t);
/* True if the C values in it are finite, its operators are in their domains, and it holds. */
const ball *planner_comparison(planner *p, const written_comparison *comparison);
/* The term itself, or the definition of the `let` that it names. */
const term *planner_resolve(const planner *p, const term *t);
/* Computes a term made of constants, sums, products, quotients and roundings. False for others. */
bool planner_rational(planner *p, mpq_ptr value, const term *t);

/* In predicates.c. */

const ball *planner_predicate(planner *p, const float_predicate *written);

/* In range.c. */

/* For a comparison of one C value with constants. NULL for any other. */
const gappa_test *planner_range(planner *p, const written_comparison *comparison);

#endif
