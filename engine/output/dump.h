/* Writes each goal as a script for gappa-check. */
#ifndef GAPPA_OUTPUT_DUMP_H
#define GAPPA_OUTPUT_DUMP_H

#include "verify/unit.h"

/* A file that cannot be written is an error among the unit's messages. */
void dump_goals(unit_verdicts *all, const char *folder);
/* The start of the names of a goal's files, which `uses` keeps apart, and their first line. */
const char *goal_file_stem(unit_verdicts *all, map *uses, const verdict *v);
char *goal_heading(unit_verdicts *all, const verdict *v);

#endif
