/* The real functions in a certificate. */
#ifndef GAPPA_COQ_FUNCTIONS_H
#define GAPPA_COQ_FUNCTIONS_H

#include "coq/writer.h"

const char *spell_function(notation *how, real_function function);

/* For a term of the kind TERM_FUNCTION, from the premises of the step at hand: its summary, that of
   its operand, its form from its operand's, and its operand's form from its own. */
piece function_summary(writer *w, const term *t);
piece function_operand_summary(writer *w, const term *t);
piece function_form(writer *w, const term *t, piece effort, piece operand);
piece function_operand_form(writer *w, const term *t, piece effort, piece result);

#endif
