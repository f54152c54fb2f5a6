/* Says each thing once, however many copies of a pragma the compiler made. */
#ifndef GAPPA_WORDING_TELL_H
#define GAPPA_WORDING_TELL_H

#include "verify/unit.h"
#include "wording/messages.h"

/* The notes on goals that hold, then the faults of pragmas, then the goals that fail. */
void tell_unit(messages *out, unit_verdicts *all);

#endif
