/* A baseline: each goal of a build once, with what it rests on and the bounds proved. */
#ifndef GAPPA_CLI_BASELINE_H
#define GAPPA_CLI_BASELINE_H

#include "cli/reports.h"

#define BASELINE_FORMAT "gappa-baseline"
enum { BASELINE_VERSION = 2 };

/* In the format that doc/reports.md describes. */
json_t *baseline_of(build_reports *build);
/* Returns whether nothing got worse. The tolerance is a share of a bound. In compare.c. */
bool compare_with_baseline(FILE *out, build_reports *build, const json_t *baseline,
                           double tolerance);

/* The target, the base name of the file, the function and the kind. */
const char *goal_family(arena *memory, const json_t *goal);
/* Whether they have the same unit and ask for the same range. */
bool claims_alike(const json_t *a, const json_t *b);
/* An end of the range proved; infinite if there is none. */
double claim_end(const json_t *claim, bool high);

#endif
