#ifndef GAPPA_SEARCH_GOALS_RESCALE_H
#define GAPPA_SEARCH_GOALS_RESCALE_H

#include "search/cases/case.h"

/* If the open claims speak of a root of an input and of its bits, over many binades, adds lemmas
   that put a number of a few binades and an integer in that input's place. */
bool rescale_input(prover *p, const proof_case *root);
/* Call once the lemmas are dropped. */
void rescale_undo(prover *p);

#endif
