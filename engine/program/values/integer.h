/* Machine integers as mathematical ones. Operands are plain integers, not addresses, and a result
   has the type of the first. Arithmetic wraps, unless the name says that it is checked. */
#ifndef GAPPA_PROGRAM_VALUES_INTEGER_H
#define GAPPA_PROGRAM_VALUES_INTEGER_H

#include "program/values/value.h"

const term *integer_least(machine *m, gappa_type type);
const term *integer_largest(machine *m, gappa_type type);

value *integer_make(machine *m, gappa_type type, const term *number, const term *low,
                    const term *high, const dependency *needs);
const value *integer_constant(machine *m, gappa_type type, const term *number);
/* The same value, with its number in its type's range. */
const value *integer_normal(machine *m, const value *v);
/* An address stays one if its width does. */
const value *integer_convert(machine *m, const value *v, gappa_type type);
/* v, which must be in [low, high] without wrapping. */
const value *integer_within(machine *m, const value *v, side_kind kind, const term *low,
                            const term *high);

const value *integer_from_truth(machine *m, gappa_type type, const condition *truth);
const condition *integer_is_true(machine *m, const value *v);
/* `relations` is a mask of GAPPA_LESS and its kin. */
const condition *integer_compare(machine *m, const value *a, const value *b, uint32_t relations);
const value *integer_select(machine *m, const condition *choice, const value *then,
                            const value *otherwise, const dependency *needs);

const value *integer_add(machine *m, const value *a, const value *b);
const value *integer_sub(machine *m, const value *a, const value *b);
const value *integer_mul(machine *m, const value *a, const value *b);
/* GAPPA_OP_ADD, GAPPA_OP_SUB or GAPPA_OP_MUL, whose overflow is a side goal. */
const value *integer_checked(machine *m, gappa_opcode opcode, const value *a, const value *b);
const value *integer_divide(machine *m, const value *a, const value *b, bool remainder);
const value *integer_abs(machine *m, const value *a, bool checked);

/* In integer_bits.c. */

/* An unsigned integer of `width` bits. */
const value *integer_field(machine *m, const value *v, int shift, int width);
/* GAPPA_OP_AND, GAPPA_OP_OR or GAPPA_OP_XOR. */
const value *integer_bitwise(machine *m, gappa_opcode opcode, const value *a, const value *b);
const value *integer_shift(machine *m, const value *a, const value *count, bool left);
/* GAPPA_OP_CLZ, GAPPA_OP_CTZ or GAPPA_OP_POPCOUNT. */
const value *integer_count(machine *m, gappa_opcode opcode, const value *a, gappa_type type);

/* The proposition that a and b stand in one of the relations, GAPPA_UNORDERED aside. */
const prop *relation_holds(term_pool *pool, const term *a, const term *b, uint32_t relations);

#endif
