/* What a report says of one pragma: a JSON object with its "text", and the "definitions" of the
   `let` names in it. Two builds are compared by these alone, with no source at hand. */
#ifndef GAPPA_CLI_STATEMENT_H
#define GAPPA_CLI_STATEMENT_H

#include "cli/reports.h"

/* The identifiers of the text that may name a C value or a `let`, as the keys of a new object, in
   the order in which they first appear. */
json_t *names_in(arena *memory, const char *text);
/* Gives the statement the `let` pragmas of its unit that it uses, directly or not. */
void statement_attach_definitions(arena *memory, json_t *statement, const json_t *unit_definitions);
/* A new statement, with the names changed that are keys of `renaming`. */
json_t *statement_renamed(arena *memory, const json_t *statement, const json_t *renaming);
/* Spaces apart. Definitions count if both have the field. */
bool statements_equal(const json_t *a, const json_t *b);
/* Whether the kernel proves, with little effort, that the array of premises implies the conclusion
   for all values of their names. */
bool statements_imply(const json_t *premises, const json_t *conclusion);

#endif
