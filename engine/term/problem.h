/* What a script or a compiled goal asks of the prover. */
#ifndef GAPPA_TERM_PROBLEM_H
#define GAPPA_TERM_PROBLEM_H

#include "term/prop.h"

typedef enum {
  HINT_REWRITE,     /* from -> to { condition } */
  HINT_APPROXIMATE, /* from ~ to */
  HINT_SPLIT,       /* targets $ splits */
} hint_kind;

/* `subject`, `subject in pieces`, or `subject in (points)`. */
typedef struct {
  const term *subject;
  long pieces; /* Zero if not given. */
  const term *const *points;
  size_t point_count;
} hint_split;

typedef struct {
  hint_kind kind;
  const term *from, *to;
  const prop *condition; /* A rewriting's preconditions, or a split's target formula; or NULL. */
  const term *const *targets;
  size_t target_count;
  const hint_split *splits;
  size_t split_count;
} hint;

typedef struct {
  const prop *formula; /* Usually hypotheses -> conclusion. */
  const hint *hints;
  size_t hint_count;
} problem;

#endif
