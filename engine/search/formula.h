/* Proves a formula by its connectives, down to claims on literals. */
#ifndef GAPPA_SEARCH_FORMULA_H
#define GAPPA_SEARCH_FORMULA_H

#include "search/analysis.h"

/* A kept fact that the formula holds in the kernel's current scope, or NULL. Each conjunct of the
   conclusion is reported in `result`, unless that is NULL. */
const fact *prove_formula(prover *p, const prop *formula, outcome *result);

/* literals.c: the same for literals under the hypotheses in force; a proof for each, or NULL. */
void prove_literals(const fact **proofs, outcome_claim *reports, prover *p,
                    const prop *const *literals, size_t count, outcome *result);

#endif
