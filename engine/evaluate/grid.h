/* Formats whose members are doubles, worked on in hardware. Each function is exact, and answers NaN
   where it cannot be. */
#ifndef GAPPA_EVALUATE_GRID_H
#define GAPPA_EVALUATE_GRID_H

#include "number/rounding.h"

/* At most binary64's precision, and none of its numbers is nearer to zero than binary64's. */
static inline bool grid_fits_double(format grid)
{
  return grid.precision >= 1 && grid.precision <= 53 && grid.min_exponent >= -1074 &&
         grid.min_exponent <= 970;
}

/* log2 of the spacing at a finite x. At zero it is min_exponent, which may be NO_MIN_EXPONENT. */
long grid_unit(double x, format grid);
/* Any format, in one of IEEE 754's four directions. */
double grid_round(double x, format grid, direction way);

/* For a format that fits, the members are numbered in order, with 0 for zero. */
int64_t grid_rank(double member, format grid);
/* It may overflow to an infinity. */
double grid_member(int64_t rank, format grid);

#endif
