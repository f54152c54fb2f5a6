/* Writes each goal as a script for gappa-check. */
#ifndef GAPPA_OUTPUT_DUMP_H
#define GAPPA_OUTPUT_DUMP_H

#include "verify/unit.h"
#include "wording/messages.h"

/* A file that cannot be written is an error among the unit's messages. */
void dump_goals(messages *out, unit_verdicts *all, const char *folder);

/* Writes one goal's files, whose names start with the stem. Returns an errno value, or zero. */
typedef int goal_writer(messages *out, unit_verdicts *all, const char *folder, const char *stem,
                        const verdict *v);
/* Calls it for each goal that is modelled, until it fails. `what` names the files in the error. */
void write_goal_files(messages *out, unit_verdicts *all, const char *folder, const char *what,
                      goal_writer *write);
/* The first line of a goal's files. */
char *goal_heading(messages *out, const verdict *v);

#endif
