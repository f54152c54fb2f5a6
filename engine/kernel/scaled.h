/* A value in units of another: "xh is a multiple of 2^-25 times the first bit of x, and at most
   twice that bit". It places a value's first and last bits in every binade at once. See "Scaled
   summaries" in doc/method.md. */
#ifndef GAPPA_KERNEL_SCALED_H
#define GAPPA_KERNEL_SCALED_H

#include "kernel/kernel.h"

/* Of a in units of b. */
typedef struct {
  summary size;  /* Of a / b, where b is not zero. */
  bool vanishes; /* Where b is zero, so is a. */
} scaled_summary;

/* What the premises say of a in units of b, which may be nothing. */
scaled_summary premise_scaled(const step *s, const term *a, const term *b);
/* Whether it is zero or a positive power of two, so that dividing by it only moves the bits. */
bool summary_is_unit(const summary *x);

/* The weight of the first bit of x, which is Rump's ufp; zero at zero. */
static inline const term *first_bit_of(term_pool *pool, const term *x)
{
  return term_in_format(pool, TERM_ULP, (format){1, NO_MIN_EXPONENT}, x);
}

static inline bool is_first_bit(const term *t)
{
  return t->kind == TERM_ULP && format_equal(t->grid, (format){1, NO_MIN_EXPONENT});
}

#endif
