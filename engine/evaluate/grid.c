#include "evaluate/grid.h"

#include <math.h>
#include <stdlib.h>

long grid_unit(double x, format grid)
{
  if (x == 0 || grid.precision == NO_PRECISION)
    return grid.min_exponent;
  long unit = (long)ilogb(x) - grid.precision + 1;
  return unit > grid.min_exponent ? unit : grid.min_exponent;
}

double grid_round(double x, format grid, direction way)
{
  if (x == 0 || !isfinite(x))
    return x == 0 ? 0 : NAN;
  long unit = grid_unit(x, grid), last_bit = (long)ilogb(x) - 52;
  if (unit <= last_bit || unit <= -1074)
    return x;
  /* Scaling must not make a subnormal, which would lose bits. */
  if (unit - last_bit > 1000 || unit > 1000)
    return NAN;
  double scaled = ldexp(x, (int)-unit);
  switch (way) {
  case ROUND_ZR: return ldexp(trunc(scaled), (int)unit);
  case ROUND_DN: return ldexp(floor(scaled), (int)unit);
  case ROUND_UP: return ldexp(ceil(scaled), (int)unit);
  case ROUND_NE: return ldexp(nearbyint(scaled), (int)unit);
  default: return NAN;
  }
}

/* With u the unit at x, |x| / 2^u is in the last of the u - min_exponent binades that precede it,
   or among the subnormals. */
int64_t grid_rank(double member, format grid)
{
  long unit = grid_unit(member, grid);
  int64_t rank = (int64_t)ldexp(fabs(member), (int)-unit) +
                 ((int64_t)(unit - grid.min_exponent) << (grid.precision - 1));
  return member < 0 ? -rank : rank;
}

double grid_member(int64_t rank, format grid)
{
  enum { BEYOND_RANGE = 4096 };
  int64_t size = llabs(rank), field = size >> (grid.precision - 1);
  int64_t binades = field ? field - 1 : 0;
  if (binades > BEYOND_RANGE)
    return rank < 0 ? -INFINITY : INFINITY;
  double member =
      ldexp((double)(size - (binades << (grid.precision - 1))), (int)binades + grid.min_exponent);
  return rank < 0 ? -member : member;
}
