// { dg-run strict "-O2" }
// { dg-run fast "-O2 -ffast-math" }
// { dg-run estimate "-O2 -ffast-math -mrecip" }
// { dg-run reciprocal "-O2 -freciprocal-math" }
// { dg-run ftz "-O2 -fplugin-arg-gappa-ftz" }
// { dg-run modes "-O2 -frounding-math" }
// { dg-run single "-O2 -fsingle-precision-constant" }
double remainder_of_sum(double a, double b)
{
#pragma gappa assume a in [1, 2] /\ b in [0.25, 1]
  double sum = a + b;
  double lost = b - (sum - a); // { dg-note "simplified this expression" "" { target fast } }
#pragma gappa prove |sum + lost - (a + b)| <= 1b-100 // { dg-error "gappa-false" "" { target fast estimate } }
  return lost;
}

double third(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3; // { dg-note "product with a reciprocal" "" { target fast reciprocal } }
#pragma gappa prove y = float<ieee_64, ne>(x / 3) // { dg-error "gappa-false" "" { target fast estimate reciprocal modes } }
  return y;
}

float ratio(float a, float b)
{
#pragma gappa assume a in [1, 2] /\ b in [1, 2]
  float q = a / b;
#pragma gappa prove |q -/ a / b| <= 1b-23 // { dg-error "gappa-unsupported" "" { target estimate } }
  return q;
}

double tiny(double x)
{
#pragma gappa assume x in [1b-1060, 1]
  double y = x + x;
#pragma gappa prove y > 0 // { dg-error "gappa-false" "" { target fast estimate ftz } }
  return y;
}

double scaled(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x * 0.7; // { dg-note "rounded a constant" "" { target single } }
#pragma gappa prove |y -/ x * 0.7| <= 1b-51 // { dg-error "gappa-false" "" { target single } }
  return y;
}
