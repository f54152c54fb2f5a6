/* Seeded random numbers, biased toward the places where floating-point code goes wrong. */
#ifndef GAPPA_WITNESS_DRAW_H
#define GAPPA_WITNESS_DRAW_H

#include <mpfr.h>

#include "number/rounding.h"

enum { DRAW_BITS = 256 };
#define DRAW_NUMBER(name) MPFR_DECL_INIT(name, DRAW_BITS)

/* Any value is a seed. */
typedef struct {
  uint64_t state;
} dice;

/* From 0 to count - 1. */
uint64_t dice_below(dice *random, uint64_t count);
long dice_between(dice *random, long low, long high);
static inline bool dice_one_in(dice *random, uint64_t count)
{
  return dice_below(random, count) == 0;
}

/* In [0, 1). */
void draw_fraction(mpfr_ptr result, dice *random);
/* In [low, high]; either end may be infinite. `grid` says which magnitudes are of interest. */
void draw_between(mpfr_ptr result, dice *random, mpfr_srcptr low, mpfr_srcptr high, format grid);
/* At any distance from the value between one unit of the grid and the value's own size. */
void draw_near(mpfr_ptr result, dice *random, mpfr_srcptr value, format grid);
/* Close to a power of two next to the value, where rounding errors peak. */
void draw_near_power(mpfr_ptr result, dice *random, mpfr_srcptr value);

#endif
