/* Floating-point operations, as the current instruction's flags and semantics make them. */
#ifndef GAPPA_PROGRAM_VALUES_FLOAT_H
#define GAPPA_PROGRAM_VALUES_FLOAT_H

#include "program/values/value.h"

format float_grid(gappa_type type);
const term *float_largest(machine *m, gappa_type type);
/* The number that encodes an infinity. */
const term *float_infinity(machine *m, gappa_type type);

value *float_finite(machine *m, gappa_type type, const term *number, const dependency *needs);
/* From a number that may encode an infinity or a NaN. */
value *float_encoded(machine *m, gappa_type type, const term *number, const dependency *needs);
const value *float_unknown(machine *m, gappa_type type, goal_unknown model, const char *name);

/* The same value, finite if the hypotheses say so on this path. */
const value *float_refine(machine *m, const value *v);
/* What one use sees of a value that may have excess precision, and what memory holds of it. */
const value *float_use(machine *m, const value *v);
const value *float_settle(machine *m, const value *v);

/* Its sign bit, if it is a zero. */
const term *float_zero_sign(machine *m, const value *v);
/* 0 or 1. */
const term *float_sign_bit(machine *m, const value *v);
const value *float_to_bits(machine *m, const value *v);
const value *float_from_bits(machine *m, gappa_type type, const value *bits);
const value *float_neg(machine *m, const value *v);
const value *float_abs(machine *m, const value *v);
const value *float_copysign(machine *m, const value *magnitude, const value *sign);

/* In float_arithmetic.c. */

/* Any operation with a float result from GAPPA_OP_ADD to GAPPA_OP_LDEXP. */
const value *float_operate(machine *m, gappa_opcode opcode, const value *const *operands);
/* To or from a float. */
const value *float_convert(machine *m, const value *v, gappa_type type);
const condition *float_compare(machine *m, const value *a, const value *b, uint32_t relations);
const prop *float_is_signalling(machine *m, const value *v);
/* Even a signalling one, which GCC's own code for `rint` and its kin hands back as it is. */
const value *float_any_nan(machine *m, gappa_type type);
/* A quiet NaN that may differ from any other. */
const value *float_some_nan(machine *m, gappa_type type);

/* In float_follow.c. */

/* Both do nothing unless special values are followed. The current instruction made the result of
   these operands; the copy is `model` with further needs. */
void float_note_operation(machine *m, const value *result, const value *const *operands);
void float_note_copy(machine *m, value *copy, const value *model, const dependency *needs);
/* NULL unless the value is such a copy. */
const value *float_copied(const value *v);
/* The same value, with overflows and invalid operations as outcomes rather than side goals. */
const value *float_follow(machine *m, const value *v);
/* NULL if the result's zero may have either sign. */
const term *float_computed_zero_sign(machine *m, const recipe *made_by);
const prop *float_is_infinite(machine *m, const value *v);
/* Whether its sign bit is set: if it is a zero, and whatever it is. */
const prop *float_zero_is_negative(machine *m, const value *v);
const prop *float_is_negative(machine *m, const value *v);

/* In float_specials.c. */

typedef enum { SIGN_KEPT, SIGN_FLIPPED, SIGN_CLEARED } special_sign;

/* The result is not finite if the operand is not. */
void special_inherit(machine *m, value *result, const value *operand);
/* After that: if this is the only such operand, and the result is then the same up to its sign. */
void special_follow(value *result, const value *operand, special_sign sign);
/* After that: its NaN may be a signalling one. */
void special_may_signal(value *result);
/* The same value, as a selection that has its infinities and NaNs among its arms. */
const value *special_unfold(machine *m, const value *v);
/* float_compare, which needs no finite inputs if b is a constant or a itself. */
const condition *special_compare(machine *m, const value *a, const value *b, uint32_t relations);

#endif
