/* The rounding mode in force. A run starts in one of the four. */
#ifndef GAPPA_PROGRAM_VALUES_ROUNDING_MODE_H
#define GAPPA_PROGRAM_VALUES_ROUNDING_MODE_H

#include "program/values/value.h"

/* Among the machine's flags: the instruction may run after the mode has changed. */
enum { MODE_MAY_LAG = 1 << 30 };

/* As an integer, on the machine's path. */
const value *mode_current(machine *m);
void mode_start(machine *m, gappa_mode mode);
/* Something may have changed it. */
void mode_forget(machine *m, unknown_kind kind, const char *reason);

/* False unless it is known in which direction the current instruction rounds. */
bool mode_direction(machine *m, direction *way);
/* How it rounds to the grid: in that direction, or else to either neighbour. */
rounding mode_rounding(machine *m, format grid);

#endif
