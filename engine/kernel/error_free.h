/* The expressions that the error-free transforms show to be representable. Search asks for them
   here, and matches them with the program's own up to algebraic identity. */
#ifndef GAPPA_KERNEL_ERROR_FREE_H
#define GAPPA_KERNEL_ERROR_FREE_H

#include "term/term.h"

/* sum - a, where `sum` rounds a + b and a is its second summand if `second`. */
const term *fast_two_sum_part(term_pool *pool, const term *sum, bool second);

/* With `virtual` for the rounding of sum - a: sum - virtual, b - virtual, a - (sum - virtual). */
enum { TWO_SUM_PARTS = 3 };
const term *two_sum_virtual(term_pool *pool, const term *sum, bool second);
const term *two_sum_part(term_pool *pool, const term *sum, bool second, const term *virtual,
                         long part);

/* a - q * b where q rounds a / b, or a - r * r where r rounds sqrt(a); or NULL. */
const term *remainder_of(term_pool *pool, const term *rounded);

#endif
