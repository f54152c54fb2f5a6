/* What follows Gappa's message when a proof fails. */
#ifndef GAPPA_CLI_COUNTEREXAMPLE_H
#define GAPPA_CLI_COUNTEREXAMPLE_H

#include "verify/script.h"

/* Prints the counterexample if there is one, and where the error bounds come from. */
void counterexample_print(term_pool *pool, const problem *question, const script_verdict *verdict);

#endif
