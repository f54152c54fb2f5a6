/* The values that a register or a `let` was given on each path. */
#ifndef GAPPA_PROGRAM_VALUES_DEFINITION_H
#define GAPPA_PROGRAM_VALUES_DEFINITION_H

#include "program/values/value.h"

/* Latest first. */
struct definition {
  const condition *path;
  const value *given;
  const definition *earlier;
};

/* Both act on the machine's path. */
void definition_add(machine *m, const definition **place, const value *given);
const value *definition_value(machine *m, const definition *latest);

#endif
