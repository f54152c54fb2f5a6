// Intrinsics, and `asm` statements of one instruction.
// { dg-run O0 "-O0 -march=x86-64-v3" }
// { dg-run O2 "-O2 -march=x86-64-v3" }
#include <immintrin.h>

float clamp(__m128 v)
{
  __m128 low = _mm_max_ps(v, _mm_setzero_ps()), over = _mm_cmpgt_ps(low, _mm_set1_ps(2));
  __m128 both = _mm_or_ps(_mm_and_ps(over, _mm_set1_ps(2)), _mm_andnot_ps(over, low));
  float y = both[1], swapped = _mm_max_ps(_mm_setzero_ps(), v)[1];
#pragma gappa prove y in [0, 2]
#pragma gappa prove swapped >= 0 // { dg-error "gappa-false" }
  return y + swapped;
}

double root(double x)
{
#pragma gappa assume x in [1, 4]
  double y, twice, narrow;
  __asm__("sqrtsd %1, %0" : "=x"(y) : "x"(x));
  __asm__("sqrtsd %1, %0; sqrtsd %0, %0" : "=x"(twice) : "x"(x));
  __asm__("sqrtss %1, %0" : "=x"(narrow) : "x"(x));
#pragma gappa prove y = float<ieee_64, ne>(sqrt(x))
#pragma gappa prove y < 2 // { dg-error "gappa-false" }
#pragma gappa prove twice = y // { dg-error "gappa-unsupported" }
#pragma gappa prove narrow = y // { dg-error "gappa-unsupported" }
  return y + twice + narrow;
}

double untied(double x)
{
#pragma gappa assume x in [1, 4]
  double y = 0;
  __asm__("vfmadd231sd %1, %1, %0" : "=x"(y) : "x"(x));
#pragma gappa prove y >= 1 // { dg-error "gappa-unsupported" }
  return y;
}

void disturb(void);

int named_register(void)
{
  register int kept __asm__("ecx") = 1;
  disturb();
  int copy = kept;
#pragma gappa prove copy = 1 // { dg-error "gappa-" "" { target O0 } }
  return copy;
}

double magnitude(double x)
{
#pragma gappa assume x in [-2, 1]
  double y = x, keep;
  __asm__("pcmpeqd %0, %0" : "=x"(keep));
  __asm__("psrlq $1, %0" : "+x"(keep));
  __asm__("andps %1, %0" : "+x"(y) : "x"(keep));
#pragma gappa prove y = |x|
#pragma gappa prove y = x // { dg-error "gappa-false" }
  return y;
}
