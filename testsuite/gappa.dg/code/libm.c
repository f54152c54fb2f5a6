// libm's exact operations, as calls or as instructions.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
// { dg-run bare "-O2 -fno-math-errno -fno-trapping-math" }
// { dg-run calls "-O2 -fno-builtin" }
#include <math.h>
double roundeven(double);

void roundings(double x, double *out)
{
#pragma gappa assume x in [-100, 100]
  double down = floor(x), up = ceil(x), cut = trunc(x), away = round(x), even = roundeven(x);
  double current = rint(x), quiet = nearbyint(x);
  long nearest = lrint(x), far = lround(x);
#pragma gappa prove down = int<dn>(x) /\ up = int<up>(x) /\ cut = int<zr>(x)
#pragma gappa prove away = int<na>(x) /\ far = int<na>(x)
#pragma gappa prove even = int<ne>(x) /\ current = even /\ quiet = even /\ nearest = even
#pragma gappa prove away = even // { dg-error "gappa-false" }
  *out = down + up + cut + away + even + current + quiet + nearest + far;
}

float others(float x, float y, float any)
{
#pragma gappa assume x in [1, 4] /\ y in [-2, -1]
  float root = sqrtf(x), size = fabsf(y), flipped = copysignf(x, y), scaled = ldexpf(x, 3);
  float fused = fmaf(x, y, 1), least = fminf(x, y), clamped = fmaxf(fminf(any, 1), 0);
#pragma gappa prove root = float<ieee_32, ne>(sqrt(x)) /\ size = -y /\ flipped = -x
#pragma gappa prove scaled = 8 * x /\ least = y /\ fused = float<ieee_32, ne>(x * y + 1)
#pragma gappa prove clamped in [0, 1]
#pragma gappa prove fused = x * y + 1 // { dg-error "gappa-false" }
  return root + size + flipped + scaled + fused + least + clamped;
}

double not_exact(double x)
{
#pragma gappa assume x in [0, 1]
  double y = exp(x);
#pragma gappa prove y in [1, 3] // { dg-error "gappa-(false|unproved)" }
  return y;
}

int hidden_output(double x)
{
  signgam = 1;
  double y = lgamma(x);
#pragma gappa prove signgam = 1 // { dg-error "gappa-(false|unproved)" }
  return y;
}
