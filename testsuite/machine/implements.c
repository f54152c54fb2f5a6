// flags: -O0 -fno-math-errno
// flags: -O2 -fno-math-errno
#include <math.h>

/* A NaN and a negative argument give a NaN. */
#pragma gappa ensures result implements sqrt(x)
double root(double x) { return __builtin_sqrt(T(x, fabs(x))); }

/* A zero keeps its sign. */
#pragma gappa ensures result implements sqrt(x)
double root_of_zero(double x) { return __builtin_sqrt(x + T(-0.0, 0.0)); }

/* An infinity has its case. */
#pragma gappa ensures result implements sqrt(x)
float root_of_infinity(float x) { return x > T(INFINITY, 0x1.fffffep127f) ? NAN : __builtin_sqrtf(x); }

/* A direction is not the nearest. */
#pragma gappa ensures result implements sqrt(x) rounded T(ne, up)
float directed(float x) { return __builtin_sqrtf(x); }

/* An error in ulps. */
#pragma gappa ensures result implements sqrt(x) within T(0.5, 0.49) ulp
float within(float x) { return __builtin_sqrtf(x); }

/* A special case is exact, whatever error is allowed. */
#pragma gappa requires |x| <= 1b-30
#pragma gappa ensures result implements cos(x) within 2 ulp
float exact_case(float x) { return x == T(0, 1) ? 1 : 0x1.fffffep-1f; }

/* An overflow gives an infinity from the last tie on. */
#pragma gappa requires x >= T(128, 127.99)
#pragma gappa ensures result implements exp2(x)
float overflows(float x) { return x * 0x1p127f; }

/* Within an error, an infinity is the next power of two. */
#pragma gappa requires x >= 128
#pragma gappa ensures result implements exp2(x) within T(0.5, 0.4) ulp
float nearly_overflows(float x) { return 0x1.fffffep127f; }

/* An underflow keeps the sign. */
#pragma gappa requires x <= -200 /\ x >= -1000
#pragma gappa ensures result implements exp2(x)
float underflows(float x) { return T(-x, x) * 0x1p-100f * 0x1p-100f; }

/* A pole, and the arguments beyond it. */
#pragma gappa requires x <= 0
#pragma gappa ensures result implements log(x)
double pole(double x) { return x == 0 ? T(-1 / (x * x), -1 / x) : (x - x) / 0.0; }

/* The powers of zero have a sign if the exponent is odd. */
#pragma gappa requires x = 0 /\ y = T(-3, -2)
#pragma gappa ensures result implements pow(x, y)
double power_of_zero(double x, double y) { return 1 / x; }

/* A negative number has powers at integers only. */
#pragma gappa requires x < 0 /\ y = T(0.5, 2)
#pragma gappa ensures result implements pow(x, y)
double power_of_negative(double x, double y) { return (x - x) / (y - y); }

/* A caller learns each case from a contract. */
#pragma gappa ensures result implements log(x) within 1 ulp
double logarithm(double x);
double of_contract(double x)
{
#pragma gappa assume x T(< 0, <= 0)
  double y = logarithm(x);
#pragma gappa prove isnan(y)
  return y;
}

/* Arithmetic passes a NaN on. */
#pragma gappa ensures isnan(x) -> isnan(result)
double passes_nan(double x, double y) { return T(x * y + 1, x > 0 ? x : y); }

/* Infinities of two signs have no sum. */
#pragma gappa requires not isnan(x) /\ isfinite(T(y, x))
#pragma gappa ensures not isnan(result)
double difference(double x, double y) { return x - y; }

/* An infinity times zero is a NaN. */
#pragma gappa requires isinf(x) /\ y in [T(1, 0), 2]
#pragma gappa ensures isinf(result)
double product(double x, double y) { return x * y; }

/* A quotient by an infinity is a zero with a sign. */
#pragma gappa requires x >= 1e200
#pragma gappa ensures isfinite(result) /\ T(signbit(result), not signbit(result))
double quotient(double x) { return -1 / (x * x); }

/* A test sees an overflow. */
#pragma gappa requires x >= 1
#pragma gappa ensures isfinite(result)
double tested(double x)
{
  double y = x * x;
  return T(isinf(y), isnan(y)) ? 0 : y;
}

/* A difference of equals is +0. */
#pragma gappa requires isfinite(x) /\ x = y
#pragma gappa ensures x <> T(0, 1) -> not signbit(result)
double cancels(double x, double y) { return T(x - y, x + y); }

/* Only two negative zeros have a negative sum. */
#pragma gappa requires x = 0 /\ y = 0 /\ signbit(x) /\ T(signbit(y), y = 0)
#pragma gappa ensures signbit(result)
double zeros(double x, double y) { return x + y; }
