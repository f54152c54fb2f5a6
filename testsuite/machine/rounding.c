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

/* The mode is the same throughout. */
double same_mode(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3;
#pragma gappa prove y = float<ieee_64, T(dyn, ne)>(x / 3)
  return y;
}

/* A hypothesis picks the modes. */
#pragma gappa requires @MODE(up) \/ @MODE(T(up, zr))
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result >= x / 3
double upward(double x) { return x / 3; }

/* A caller owes the mode. */
#pragma gappa requires @MODE(ne)
void nearest_only(void);
void calls_in_mode(void)
{
#pragma gappa assume not @MODE(up) /\ not @MODE(dn) /\ not @MODE(T(zr, up))
  nearest_only();
}

/* A call without a contract may change the mode. */
void anything(void);
double after_call(double x)
{
#pragma gappa assume @MODE(ne) /\ x in [1, 2]
  T(nearest_only, anything)();
#pragma gappa prove @MODE(ne)
  return x;
}

/* So may an earlier iteration. */
void in_loop(int n)
{
#pragma gappa assume @MODE(ne)
  for (int i = 0; i < n; i++) {
#pragma gappa prove @MODE(ne) \/ i <= 5
    if (T(0, i == 3))
      anything();
  }
}

/* A contract may say that the mode has changed. */
#pragma gappa ensures @MODE(up)
void set_upward(void);
void after_setting(void)
{
  set_upward();
#pragma gappa prove @MODE(T(up, ne))
}

/* A function that sets the mode rounds either way, since GCC may move arithmetic. */
int fesetround(int);
double sets_mode(double x)
{
#pragma gappa assume @MODE(ne) /\ x in [1, 2]
  double y = x / 3;
  fesetround(0);
#pragma gappa prove |y - x / 3| <= T(1b-53, 1b-54)
  return y;
}

/* A function is implemented in each mode. */
#pragma gappa ensures result implements sqrt(x) T(, rounded ne)
float root(float x) { return x < 0 ? NAN : sqrtf(x); }

/* An overflow stops at the largest number in two of them. */
#pragma gappa requires x >= 128
#pragma gappa ensures result implements exp2(x)
float overflows(float x) { return T(x * 0x1p127f, INFINITY); }

/* A difference of equals is -0 when rounding down. */
#pragma gappa requires x in [1, 2] /\ y = x /\ not @MODE(T(dn, up))
#pragma gappa ensures not signbit(result)
double cancels(double x, double y) { return x - y; }
