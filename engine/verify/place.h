/* Where in the source a goal or an operation is. */
#ifndef GAPPA_VERIFY_PLACE_H
#define GAPPA_VERIFY_PLACE_H

#include "program/goal.h"

/* Of the instruction, or else of its function. */
gappa_location origin_location(const origin *from);
uint64_t hash_place(uint64_t hash, gappa_location place);

#endif
