/* What a rounding operator does to a number. Every summary given here is settled. */
#ifndef GAPPA_NUMBER_SUMMARY_ROUNDING_H
#define GAPPA_NUMBER_SUMMARY_ROUNDING_H

#include "number/summary.h"

summary summary_round(const summary *x, rounding how);
/* The operands that may round to y. */
summary summary_unround(const summary *y, rounding how);
/* Whether the operator returns every such x unchanged. */
bool summary_rounds_exactly(const summary *x, rounding how);
/* round(x) - x. */
summary summary_rounding_error(const summary *x, rounding how);

/* round(x) - x = x * d + e with d in `relative` and |e| <= `absolute`. */
typedef struct {
  interval relative;
  dyadic absolute;
} error_model;

error_model summary_error_model(const summary *x, rounding how);
/* The d with round(x) = x * (1 + d). */
interval summary_relative_error(const summary *x, rounding how);

/* Whether the operator's result is always a member of its format. */
static inline bool rounding_lands_on_grid(rounding how)
{
  return how.kind == ROUNDING_DIRECTED || how.kind == ROUNDING_FAITHFUL;
}

static inline bool rounding_is_nearest(rounding how)
{
  return how.kind == ROUNDING_DIRECTED && direction_is_nearest(how.direction);
}

#endif
