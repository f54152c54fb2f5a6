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

/* `scaled` rounds x * (2^s + 1). Returns s and sets x, or returns zero for another shape. */
long veltkamp_shift(const term *scaled, const term **x);
/* round(x - scaled) + scaled: the high part of x. */
const term *veltkamp_high(term_pool *pool, const term *scaled);
/* The high part of x that Dekker's product needs, in the arithmetic of the rounding `product`. */
const term *dekker_high(term_pool *pool, const term *product, const term *x);

/* With p for the product: xh yh - p, that plus xh yl, or plus xl yh, or plus both; xh yl + xl yh.
 */
enum { DEKKER_PARTS = 5 };
const term *dekker_part(term_pool *pool, const term *product, const term *x_high,
                        const term *y_high, long part);

/* a - q * b where q rounds a / b, or a - r * r where r rounds sqrt(a); or NULL. */
const term *remainder_of(term_pool *pool, const term *rounded);

#endif
