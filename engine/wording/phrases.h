/* Numbers, inputs and places, as a message says them. The strings live in the arena. */
#ifndef GAPPA_WORDING_PHRASES_H
#define GAPPA_WORDING_PHRASES_H

#include "verify/verdict.h"

enum { USUAL_DIGITS = 4 };

const char *say_decimal(arena *memory, const dyadic *value, int digits, mpfr_rnd_t mode);
/* Such as "0.5123", "2^-53" or "3.389e-21 (2^-68.00)". */
const char *say_number(arena *memory, const dyadic *value, int digits, mpfr_rnd_t mode);
/* Such as "[-0.25, 1.113e-16]", rounded outward. */
const char *say_interval(arena *memory, const interval *range, int digits);
/* How many digits it takes to tell the value from both ends of the range. */
int digits_to_tell(const dyadic *value, const interval *range);
/* Exactly, as C's %a would: "0x1.8p+0". */
const char *say_hexadecimal(arena *memory, mpq_srcptr value);

/* Such as "x = 0x1.8p+0, n = 3", and how the machine rounds if that matters. Empty if the failure
   needs no input. */
const char *say_inputs(arena *memory, const verdict *v, const finding *part);
/* Such as "upward". */
const char *say_mode(gappa_mode mode);
bool has_nonfinite_input(const verdict *v, const finding *part);
/* The term in quotes, in the pragma's names, or the fallback if that would be long. */
const char *say_term(arena *memory, const verdict *v, const term *t, const char *fallback);
/* The same with no quotes, or NULL. */
const char *say_prop(arena *memory, const verdict *v, const prop *p);
/* Such as "'r'" or "this product". */
const char *say_result(arena *memory, const gappa_instruction *instruction);

/* The instruction that makes the rounding at the evaluator's point, which may be NULL; or NULL. */
const origin *origin_at(const goal_set *set, evaluator *point, const term *rounded);
/* What follows the keyword. */
const char *pragma_body(const gappa_pragma *pragma);
/* Names the goal's terms after the C values that its pragma mentions. */
void name_operands(const verdict *v);

#endif
