#ifndef GAPPA_COQ_SCALED_H
#define GAPPA_COQ_SCALED_H

#include "coq/writer.h"

/* What the step's premises say of a in units of b. */
piece scaled_piece(writer *w, const term *a, const term *b);
/* A floating-point format and its precision, as parameters. */
piece floating_parameter(writer *w, format grid);

#endif
