/* Where in the source a goal or an operation is. */
#ifndef GAPPA_VERIFY_PLACE_H
#define GAPPA_VERIFY_PLACE_H

#include "program/goal.h"

/* Of the instruction, or else of its function. */
gappa_location origin_location(const origin *from);
/* Whether the names are equal, but for template arguments or parameters that only the first has. */
bool is_instance_of(const char *instance, const char *pattern);
/* The function that a marker's pragma is in or is about; in C++, the instance of it. */
const char *origin_owner(const origin *from);
uint64_t hash_place(uint64_t hash, gappa_location place);

#endif
