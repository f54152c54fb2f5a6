// { dg-run sse "-O2" }
// { dg-run gnu "-O2 -mfpmath=387" }
// { dg-run gnu32 "-O2 -m32" }
// { dg-run standard "-O2 -mfpmath=387 -std=c11" }
// { dg-run standard32 "-O0 -m32 -std=c11" }
// { dg-run both "-O2 -mfpmath=both" }
double product(double a, double b)
{
#pragma gappa assume a in [1, 2] /\ b in [1, 2]
  double p = a * b; // { dg-note "rounds it again" "" { target standard standard32 } }
#pragma gappa prove |p -/ a * b| <= 1.001 * 1b-53 // { dg-error "gappa-unsupported" "" { target both } }
#pragma gappa prove @FLT(p, 53) // { dg-error "gappa-" "" { target gnu gnu32 both } }
#pragma gappa prove p = float<ieee_64, ne>(a * b) // { dg-error "gappa-" "" { target gnu gnu32 standard standard32 both } }
  return p;
}

void stored(float a, float b, volatile float *port)
{
#pragma gappa assume a in [1, 2] /\ b in [1, 2]
  float negated = -(a * b);
#pragma gappa prove @FLT(negated, 24) // { dg-error "gappa-" "" { target gnu gnu32 both } }
  *port = negated;
}

// glibc rounds once, whatever unit its caller uses.
float in_library(float a, float b, float c)
{
#pragma gappa assume a in [1, 2] /\ b in [1, 2] /\ c in [0, 1]
  float r = __builtin_fmaf(a, b, c);
#pragma gappa prove r = float<ieee_32, ne>(a * b + c) // { dg-error "gappa-" "" { target both } }
#pragma gappa prove r = a * b + c // { dg-error "gappa-" }
  return r;
}

// 32-bit glibc returns the root as the x87 has it.
double root(float x)
{
#pragma gappa assume x in [1, 4]
  float r = __builtin_sqrtf(x);
#pragma gappa prove @FLT(r, 24) // { dg-error "gappa-" "" { target gnu gnu32 standard32 both } }
  return r;
}

// Exact steps between a widening and a narrowing let GCC drop both.
float there_and_back(float a, float b)
{
#pragma gappa assume a in [1, 2] /\ b in [1, 2]
  float product = a * b;
  double wide = product;
  wide = __builtin_fabs(wide);
  float back = wide;
#pragma gappa prove wide >= 1 // { dg-error "gappa-" "" { target both } }
#pragma gappa prove @FLT(back, 24) // { dg-error "gappa-" "" { target gnu gnu32 both } }
  return back;
}

// `exact` keeps this sum until an RTL pass folds it, with one rounding.
double folded(void)
{
  double a = 1, b = 0x1.0000000000001p-53, y = a + b;
#pragma gappa prove y <= 1 + 1b-53 /\ exact(y) > 1 // { dg-error "gappa-" "" { target sse gnu gnu32 both } }
  return y;
}
