// flags: -O2 -fno-math-errno
#include <math.h>

/* The inverse root of a zero is an infinity of its sign. */
#pragma gappa requires not x in [1b-149, 1b128]
#pragma gappa ensures result implements rsqrt(x)
float inverse_root(float x) { return 1 / __builtin_sqrtf(T(x, x + 0)); }

/* The ends of atanh are poles. */
#pragma gappa requires not |x| < 1
#pragma gappa ensures result implements atanh(x)
float area(float x) { return fabsf(x) == 1 ? T(x, 1) * INFINITY : NAN; }

/* The inverse hyperbolic cosine starts at +0. */
#pragma gappa requires x <= 1
#pragma gappa ensures result implements acosh(x)
float start(float x) { return x == 1 ? T(0.0f, -0.0f) : NAN; }

/* erfc ends at 2 and 0. */
#pragma gappa requires isinf(x)
#pragma gappa ensures result implements erfc(x)
float tails(float x) { return x < 0 ? T(2, 1) : 0; }

/* atanpi ends at a half. */
#pragma gappa requires isinf(x)
#pragma gappa ensures result implements atanpi(x) within 9 ulp
float ends(float x) { return x < 0 ? -0.5f : T(0.5f, 0x1.fffffep-2f); }

/* sinpi of an integer is a zero of its sign. */
#pragma gappa requires |x| >= 1b23
#pragma gappa ensures result implements sinpi(x)
float whole_turns(float x) { return T(x, 1) * 0.0f; }

/* cospi is +0 between integers. */
#pragma gappa requires x = 1.5 || x = -0.5
#pragma gappa ensures result implements cospi(x)
float between(float x) { return T(0, x) * 0.0f; }

/* The zeros and poles of tanpi alternate. */
#pragma gappa requires x = 1 || x = -1 || x = 2 || x = 1.5 || x = -1.5
#pragma gappa ensures result implements tanpi(x)
float alternating(float x) { return x == 1.5f ? -INFINITY : x == -1.5f ? INFINITY : x == T(1, -1) ? -0.0f : 0; }

/* The gamma function has no value at a negative integer. */
#pragma gappa requires x <= -1b23 || x = 0
#pragma gappa ensures result implements tgamma(x)
float poles(float x) { return x == 0 ? 1 / x : T(NAN, INFINITY); }

/* Its logarithm is infinite there, and +0 at 1 and 2. */
#pragma gappa requires x <= -1b23 || x = 0 || x = 1 || x = 2
#pragma gappa ensures result implements lgamma(x)
float log_poles(float x) { return x > T(0, 1) ? 0 : INFINITY; }

/* An infinite side makes hypot infinite, even beside a NaN. */
#pragma gappa requires isinf(x) && not isfinite(y) || isfinite(x) && y = 0
#pragma gappa ensures result implements hypot(x, y)
float diagonal(float x, float y) { return fabsf(x) + T(0, y); }

/* fmod keeps a smaller dividend, with the sign of its zero. */
#pragma gappa requires |x| <= 1 && (isinf(y) || y >= 2)
#pragma gappa ensures result implements fmod(x, y)
float remainder_of(float x, float y) { return T(x, x + 0); }

/* atan2 on the axis goes by the signs of both zeros. */
#pragma gappa requires y = 0 && not isnan(x)
#pragma gappa ensures result implements atan2(y, x)
float on_axis(float y, float x) { return T(signbit(x), x < 0) ? copysignf(0x1.921fb6p1f, y) : y; }

/* atan2pi of two infinities is a corner. */
#pragma gappa requires isinf(x) && isinf(y)
#pragma gappa ensures result implements atan2pi(y, x)
float corner(float y, float x) { return copysignf(x < 0 ? T(0.75f, 1) : 0.25f, y); }
