/* Which roundings the error at one point comes from. An estimate, for messages alone. */
#ifndef GAPPA_WITNESS_BLAME_H
#define GAPPA_WITNESS_BLAME_H

#include "witness/witness.h"

typedef VECTOR(outcome_share) share_list;

/* Largest first. The entry with no source is what the roundings do not account for. A rounding to
   integers that `written` lacks, or a mask, counts only if it accounts for some of the error: it
   may as well wrap an integer or pick a table's entry. */
share_list blame_roundings(arena *memory, const witness *at, const term *error, const map *written);
/* Whether the rounding changes an operand that is below the normal numbers of its format. */
bool underflows_at(evaluator *point, const term *rounded);

#endif
