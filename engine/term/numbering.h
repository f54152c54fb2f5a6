/* Names the terms and propositions of a formula by numbers that depend on the formula alone, so
   that a file can speak of them. Call inside deep_call. */
#ifndef GAPPA_TERM_NUMBERING_H
#define GAPPA_TERM_NUMBERING_H

#include "term/prop.h"

/* Each list is in the order of a walk. Number 0 is NULL. */
typedef struct {
  term_list terms;
  VECTOR(const prop *) props;
} numbering;

numbering numbering_of(arena *memory, const prop *formula);

#endif
