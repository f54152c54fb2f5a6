/* What the prover found, in Gappa's words. */
#ifndef GAPPA_CLI_RESULTS_H
#define GAPPA_CLI_RESULTS_H

#include "cli/options.h"
#include "verify/script.h"

/* The enclosures, what was assumed, and what was not proved. */
void results_print(arena *memory, const script_verdict *verdict, const options *settings);
/* Such as "1b-2 {0.25, 2^(-2)}". */
const char *results_number(arena *memory, mpfr_srcptr value);

#endif
