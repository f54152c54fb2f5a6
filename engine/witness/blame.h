/* Which roundings the error at one point comes from. An estimate, for messages alone. */
#ifndef GAPPA_WITNESS_BLAME_H
#define GAPPA_WITNESS_BLAME_H

#include "witness/witness.h"

typedef VECTOR(outcome_share) share_list;

/* Largest first. The entry with no source is what the roundings do not account for. A
   rounding to integers counts only if `written` has its id: the others wrap or cut bits. */
share_list blame_roundings(arena *memory, const witness *at, const term *error, const map *written);

#endif
