/* Whether a counterexample is a run of the program. The model allows more than a caller can bring
   about: any result of an unknown call, any contents of another unit's constant, and so on. */
#ifndef GAPPA_VERIFY_DOUBT_H
#define GAPPA_VERIFY_DOUBT_H

#include "verify/verdict.h"

/* An unknown that no caller chooses, and whose value the verdict's counterexample needs; or NULL.
 */
const goal_unknown *doubt_of(verdict *v);
/* Whether some choice of the x87 results that are spilled may keep the claim true at that input. */
bool may_depend_on_spills(const verdict *v);
/* The worst sample, without the inputs that only the hypotheses mention and without the unknowns
   that may be spurious and that its path does not read. */
witness finding_essentials(const verdict *v, const finding *part);

#endif
