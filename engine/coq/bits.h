/* Tables, exponents, encodings and bitwise operations in a certificate. */
#ifndef GAPPA_COQ_BITS_H
#define GAPPA_COQ_BITS_H

#include "coq/writer.h"

/* The function that t applies to its operands. */
const char *spell_bit_operator(notation *how, const term *t);

/* From the premises of the step at hand: the summary of t, and that of one of its operands. */
piece bits_summary(writer *w, const term *t);
piece bits_operand_summary(writer *w, const term *t, bool right);
/* `product`, with what is known of t if it is a significand. */
piece with_significand(writer *w, const term *t, piece product);
/* That a lookup at a constant index equals its entry. */
piece table_entry_piece(writer *w, const term *t);
/* That an exponent or an encoding ignores the sign of its operand. */
piece ignores_sign_piece(writer *w, const term *t);

#endif
