/* Writes the proof of each goal, and that of its side goals, as a Coq file. */
#ifndef GAPPA_OUTPUT_CERTIFICATES_H
#define GAPPA_OUTPUT_CERTIFICATES_H

#include "verify/unit.h"
#include "wording/messages.h"

/* A proved goal that cannot be certified gets a warning, and a goal with no certificate keeps no
   file from an earlier build. */
void certificates_write(messages *out, unit_verdicts *all, const char *folder);

#endif
