// GCC may not fold away the roundings that `exact` is to remove.
static float add(float a, float b) { return a + b; }

float tenths(void)
{
  float t = 0;
  for (int i = 0; i < 10; i++)
    t = add(t, 0.1f);
#pragma gappa prove |t - exact(t)| <= 1b-23
#pragma gappa prove t = exact(t) // { dg-error "gappa-false" }
  return t;
}

// The caller's product is an input here, and not a part of the computation.
#pragma gappa requires *p in [1, 4]
#pragma gappa ensures result = exact(result)
static inline float doubled(const float *p) { return 2 * *p; }

#pragma gappa requires x in [1, 2]
float caller(float x)
{
  float square = x * x;
  return doubled(&square);
}

// Nor may it put a constant for a value that it has found equal to one.
#pragma gappa requires a in [0, 1]
int after_tests(double a)
{
  double y = 1 + a;
  if (y == 1) {
#pragma gappa prove exact(y) <= 1 + 1b-53
#pragma gappa prove exact(y) = 1 // { dg-error "gappa-(false|unproved)" }
    return 1;
  }
  int k = (int)(1 - a / 4);
  if (k >= 1 && k <= 1) {
#pragma gappa prove exact(k) = 1 // { dg-error "gappa-(false|unproved)" }
    return 2;
  }
  return 0;
}

#pragma gappa requires a in [1, 2] /\ b in [1, 4]
#pragma gappa ensures result = exact(result) // { dg-error "gappa-false" }
static inline __attribute__((always_inline)) double quotient(double a, double b) { return a / b; }

double third(void) { return quotient(1, 3); }

#pragma gappa requires a in [0, 1]
#pragma gappa ensures exact(result) = 1 + a // { dg-error "gappa-(false|unproved)" }
double snapped(double a)
{
  double y = 1 + a;
  return y == 1 ? 1 : y;
}
