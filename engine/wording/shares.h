/* The error budget of a bound: which source lines it comes from. */
#ifndef GAPPA_WORDING_SHARES_H
#define GAPPA_WORDING_SHARES_H

#include "verify/verdict.h"

typedef struct {
  gappa_location place;
  const char *what;
  double share;
  unsigned roundings; /* Zero for the approximation error. */
} budget_line;

typedef struct {
  VECTOR(budget_line) lines;
  /* Of the error at the worst sample, since the bound has no budget or is too loose to tell. */
  bool sampled;
} error_budget;

/* Largest first. What has no line of its own stands at the given place. */
error_budget budget_by_line(arena *memory, const verdict *v, const finding *part,
                            gappa_location place);

#endif
