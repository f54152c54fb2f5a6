// flags: -O0
// flags: -O2
// flags: -O2 -msse4.1 -fno-math-errno -fno-trapping-math
#include <math.h>

/* A failed comparison lets a NaN through. */
double nan_guard(double x)
{
  if (T(!(x >= 1 && x <= 2), x < 1 || x > 2))
    return 0;
#pragma gappa prove x in [1, 2]
  return x;
}

/* A one-sided guard lets an infinity through. */
double infinity_guard(double x)
{
  if (!(x >= 1) || T(isinf(x), 0))
    return 0;
#pragma gappa prove x >= 1
  return x;
}

/* A strict comparison is false of a NaN, and a negation is true of it. */
void negation(double x)
{
#pragma gappa assume T(x < 1, not x >= 1)
#pragma gappa prove x <= 1
}

/* Widening keeps an infinity. */
double widened(float x)
{
  static volatile double limit = 1e300;
  double y = x;
  if (!(fabs(y) <= T(1e300, limit)))
    return 0;
#pragma gappa prove |y| <= 1e39
  return y;
}

/* An antecedent excuses the paths that return infinities and NaNs. */
#pragma gappa ensures x in [T(1, 0), 2] -> result in [0.5, 1e301]
double excused(double x)
{
  if (x != x)
    return x + x;
  if (x == 0)
    return INFINITY;
  if (x * x > 100)
    return x * 1e300 * 1e300;
  return T(1, 1e-10) / x;
}

/* An overflow matters only where its result is used. */
double unused_overflow(double x)
{
  double square = x * x;
  double y = fabs(x) <= T(1e150, 1e160) ? square : 0;
#pragma gappa prove y >= 0
  return y;
}

/* A quotient hides an overflow from a hypothesis. */
double hidden_overflow(double x)
{
#pragma gappa assume x in [1, T(1e100, 1e200)]
  double y = 1 / (x * x);
#pragma gappa assume y <= 1
#pragma gappa prove y > 0
  return y;
}

/* A finite product has finite factors, and a finite quotient need not. */
double assumed_result(double a, double b)
{
  double y = a T(*, /) b;
#pragma gappa assume y in [0, 2]
#pragma gappa prove y <= 2 /\ b - b = 0
  return y;
}

/* A branch on a value that overflowed. */
double overflowed_branch(double x)
{
#pragma gappa assume x in [1, T(1e100, 1e200)]
  double y = x * x;
  if (y - y == 0)
    return 0;
#pragma gappa prove x < 0
  return x;
}

/* A product with zero still needs a finite factor. */
double times_zero(double x)
{
#pragma gappa assume T(|x| <= 1, 1 = 1)
  double y = x * 0;
#pragma gappa prove y = 0
  return y;
}

/* Division by zero. */
double reciprocal(double x)
{
#pragma gappa assume x in [T(1, 0), 2]
  double y = 0 / x;
#pragma gappa prove y = 0
  return y;
}

/* Narrowing overflows from the tie on. */
float narrowed(double x)
{
#pragma gappa assume x in [1, T(0x1.fffffefffffffp127, 0x1.ffffffp127)]
  float y = x;
#pragma gappa prove y >= 1
  return y;
}

/* A quotient in a goal needs a denominator. */
void goal_quotient(double x)
{
#pragma gappa assume x in [T(1, 0), 2]
#pragma gappa prove 0 / x = 0
}

/* A quotient in a hypothesis gives one. */
void assumed_quotient(double a, double b)
{
#pragma gappa assume T(|a / b| <= 1, |a| <= |b|)
#pragma gappa prove b <> 0
}

/* A real function in a goal needs its domain. */
void goal_domain(double x)
{
#pragma gappa assume x in [T(1, 0), 2]
#pragma gappa let L = log(x)
#pragma gappa prove L = L
}

/* fmin and fmax drop a NaN. */
double clamp(double x)
{
  double y = T(fmin(fmax(x, 0), 1), x < 0 ? 0 : x > 1 ? 1 : x);
#pragma gappa prove y in [0, 1]
  return y;
}

/* copysign reads the sign of a zero. */
double sign_of(double x)
{
#pragma gappa assume x in [T(1b-1074, 0), 1]
  double y = copysign(2, x);
#pragma gappa prove y = 2
  return y;
}

/* round takes a tie away from zero, and rint to even. */
double tie(double x)
{
#pragma gappa assume x in [2.5, 3]
  double y = T(round, rint)(x);
#pragma gappa prove y = 3
  return y;
}

/* floor and trunc differ below zero. */
double fraction(double x)
{
#pragma gappa assume x in [-10, 10]
  double y = T(floor, trunc)(x);
#pragma gappa prove x - y in [0, 1]
  return y;
}

/* ldexp rounds a subnormal result. */
double scaled(double x, int e)
{
#pragma gappa assume x in [1, 2] /\ e in [T(-1022, -1075), 10]
  double y = ldexp(x, e);
#pragma gappa prove y > 0
  return y;
}

/* exact removes the roundings. */
double round_off(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x > 1.5 ? x * 0.1 : x / 10;
#pragma gappa prove |y - exact(y)| <= T(1b-56, 1b-57)
  return y;
}

/* exact sees through an operation on constants that is left for run time. */
__attribute__((optimize(0), noinline)) static double triple(double x)
{
  return 3 * x;
}
double run_time_constant(void)
{
  double y = triple(T(0.5, 0.1));
#pragma gappa prove y = exact(y)
  return y;
}

/* A guard after arithmetic catches a NaN and an infinity. */
double late_guard(double x)
{
  double t = x * 0.25;
  if (T(!(t >= 0 && t <= 1), t < 0 || t > 1))
    return 0;
#pragma gappa prove x in [-1, 5] /\ t in [0, 1]
  return t;
}

/* A guard on a magnitude. */
double near_one(double x)
{
  if (!(fabs(x - 1) T(<, >) 0.125))
    return 0;
#pragma gappa prove |x| <= 1e309
  return x;
}

/* A clamp after arithmetic. */
#pragma gappa ensures result in [0, 1]
float late_clamp(float x)
{
  float y = x * 0.5f + 0.25f;
  if (!(y >= 0))
    y = 0;
  return T(y > 1, y > 1 && y <= 1e38f) ? 1 : y;
}

/* fmin and fmax after arithmetic. */
#pragma gappa ensures result in [-1, 1]
float late_extremes(float x)
{
  return fminf(T(fmaxf(x * 0.5f, -1), x * 0.5f), 1);
}

/* A test for a NaN after arithmetic lets an infinity through. */
double late_test(double x)
{
  double y = floor(x / 3);
  if (T(!isfinite(y), y != y))
    return 0;
#pragma gappa prove y <= 1e308
  return y;
}

/* A finite quotient may have an infinite divisor. */
double late_quotient(double x)
{
  if (!(x >= 1))
    return 0;
  double y = T(x / 2, 2 / x);
  if (!(y <= 2))
    return 0;
#pragma gappa prove x <= 1e309
  return y;
}

/* A computed NaN fails both a test and its opposite. */
void low(void), high(void);
int neither(double x, int r)
{
#pragma gappa assume x in [T(1, 0), 2] /\ r = 0
  double t = x / x;
  if (t < 1)
    low();
  else if (t >= 1)
    high();
  else
    r = 1;
#pragma gappa prove r = 0
  return r;
}
