/* gappa-check --prove: the goals that the `defer` option put off. */
#ifndef GAPPA_CLI_PROVE_H
#define GAPPA_CLI_PROVE_H

#include "defer/folder.h"

/* In prove.c. */

bool prove_wanted(int argc, char **argv);
/* Returns the exit status. */
int prove_main(char **argv);

/* In prove_unit.c. */

/* Prints it as GCC would. Relative paths are from `directory`, or from here if that is NULL. */
void print_diagnostic(const gappa_diagnostic *said, const gappa_diagnostic *before,
                      const char *directory);
/* One job. What `given` sets replaces the options that the unit was compiled with. */
bool prove_unit(const deferred_folder *folder, const deferred_unit *unit,
                const gappa_options *given);

#endif
