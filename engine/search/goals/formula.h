/* Proves a formula by its connectives, down to claims on literals. */
#ifndef GAPPA_SEARCH_GOALS_FORMULA_H
#define GAPPA_SEARCH_GOALS_FORMULA_H

#include "search/analysis/analysis.h"

/* A kept fact that the formula holds in the kernel's current scope, or NULL. What is found of its
   parts is offered to the kernel. */
const fact *prove_formula(prover *p, const prop *formula);

/* literals.c: the same for literals under the hypotheses in force; a proof for each, or NULL. */
void prove_literals(const fact **proofs, prover *p, const prop *const *literals, size_t count);

#endif
