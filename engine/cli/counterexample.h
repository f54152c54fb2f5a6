/* What follows Gappa's message when a proof fails. */
#ifndef GAPPA_CLI_COUNTEREXAMPLE_H
#define GAPPA_CLI_COUNTEREXAMPLE_H

#include "search/prover.h"

/* Prints a confirmed counterexample if one is found, and where the error bounds come from. */
void counterexample_print(term_pool *pool, const problem *question, const outcome *found);

#endif
