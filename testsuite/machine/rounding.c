// flags: -O2 -frounding-math
#include <math.h>

/* An exact operation is exact in every mode, and another is only faithful. */
double any_mode(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x * T(4, 3);
#pragma gappa prove |y -/ x * T(4, 3)| <= 1b-53
  return y;
}

/* rint follows the mode. */
double integral(double x)
{
#pragma gappa assume |x| <= 100
  double y = rint(x);
#pragma gappa prove |y - x| <= T(1, 0.5)
  return y;
}

/* An overflow may give the largest number, so a finite result does not rule one out. */
double saturated(double x)
{
#pragma gappa assume x in [1, T(1e300, 1e308)]
  double y = x * 4;
#pragma gappa assume y >= 1
#pragma gappa prove y = 4 * x
  return y;
}
