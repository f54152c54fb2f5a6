/* Tells a parameter that was renamed from a pragma that now speaks of something else. */
#ifndef GAPPA_CLI_RENAMING_H
#define GAPPA_CLI_RENAMING_H

#include "cli/reports.h"

/* From two baselines, a new object: for each function, the new name of each renamed parameter. */
json_t *find_renamings(arena *memory, const json_t *before, const json_t *after);

#endif
