// flags: -O2 -frounding-math
#include <fenv.h>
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
#pragma gappa ensures result = 0 -> @MODE(up)
int set_upward(void);
void after_setting(void)
{
#pragma gappa assume @MODE(ne)
  if (!set_upward()) {
#pragma gappa prove @MODE(T(up, ne))
  }
}

/* A callee's contract does not hide what its body may do to the mode. */
#pragma gappa ensures result = 0
__attribute__((noipa)) int wrapper(void) { T(, anything()); return 0; }
void after_wrapper(void)
{
#pragma gappa assume @MODE(ne)
  wrapper();
#pragma gappa prove @MODE(ne)
}

/* A contract that was proved for nearest serves no other mode. */
#pragma gappa requires x in [1, 2]
#pragma gappa ensures |result - x / 3| <= 1b-54
__attribute__((noipa, optimize("no-rounding-math"))) double third(double x) { return x / 3; }
double of_third(double x)
{
#pragma gappa assume x in [1, 2] /\ (@MODE(ne) \/ @MODE(T(ne, up)))
  double y = third(x);
#pragma gappa prove |y - x / 3| <= 1b-54
  return y;
}

/* An operation may be put off until after a call that changes the mode. */
#pragma gappa requires @MODE(ne) /\ x in [1, 2]
#pragma gappa ensures result = float<ieee_32, ne>(x)
float before_call(double x)
{
  float y = x;
  T(, anything());
  return y;
}

/* A function that sets the mode rounds either way, since GCC may move arithmetic. */
double sets_mode(double x)
{
#pragma gappa assume @MODE(ne) /\ x in [1, 2]
  double y = x / 3;
  fesetround(FE_TONEAREST);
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

/* A claim on the mode that a function sets is not refuted. */
double sets_upward(double x)
{
#pragma gappa assume x in [1, 2]
  fesetround(FE_UPWARD);
  double y = x / 3;
#pragma gappa prove y >= x / T(4, 3)
  return y;
}

/* A helper that was compiled for nearest is followed in no other mode. */
__attribute__((noipa, optimize("no-rounding-math"))) static double whole(double x) { return rint(x); }
double of_whole(double x)
{
#pragma gappa assume x in [-2, 2] /\ @MODE(T(ne, up))
  double y = whole(x);
#pragma gappa prove y >= x - T(0.5, 0)
  return y;
}
