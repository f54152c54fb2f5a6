/* Roundings of every kind in a certificate. Each function takes a term of the kind TERM_ROUND. */
#ifndef GAPPA_COQ_ROUNDINGS_H
#define GAPPA_COQ_ROUNDINGS_H

#include "coq/writer.h"

/* The library's `rounder`, and that it takes the operand to the result. Not for ROUNDING_RELATIVE.
 */
piece rounder_piece(writer *w, const term *rounded);
/* The same for the library's operation of the kind's name and this suffix, and its lemma. */
piece by_kind(writer *w, const term *rounded, const char *suffix);
/* A theorem that `proof` shows for the direction d' holds of the rounding. `claim` speaks of y'. */
piece in_any_direction(writer *w, const term *rounded, const char *claim, piece proof);

/* From the premises of the step at hand. */
piece rounded_summary(writer *w, const term *rounded);
piece unrounded_summary(writer *w, const term *rounded);
piece relative_error_piece(writer *w, const term *rounded);

#endif
