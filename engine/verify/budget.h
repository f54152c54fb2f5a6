/* The error budget of a bound: which source lines it comes from. */
#ifndef GAPPA_VERIFY_BUDGET_H
#define GAPPA_VERIFY_BUDGET_H

#include "verify/verdict.h"

typedef struct {
  gappa_location place;
  const char *what;
  double share;
  unsigned roundings; /* Zero for the approximation error, or for a hypothesis. */
} budget_line;

typedef VECTOR(budget_line) budget_lines;

/* Largest first. What has no line of its own stands at the given place. */
budget_lines budget_by_line(arena *memory, const verdict *v, const finding *part,
                            gappa_location place);

#endif
