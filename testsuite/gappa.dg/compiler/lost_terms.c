// A note names the flag that took a rounding error or a constant's range away.
// { dg-run plain "-O2" }
// { dg-run unsafe "-O2 -funsafe-math-optimizations" }
// { dg-run single "-O2 -fsingle-precision-constant -Wno-overflow" }
#pragma gappa requires a in [1, 2] /\ b in [0.001, 0.002]
#pragma gappa ensures result + *low = a + b // { dg-error "gappa-false" "" { target unsafe } }
double two_sum(double a, double b, double *low)
{
  double s = a + b;
  double taken = s - a; // { dg-note "-fno-unsafe-math-optimizations" "" { target unsafe } }
  *low = b - taken;
  return s;
}

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result in [1e99, 1e101] // { dg-error "gappa-false" "" { target single } }
double large(double x) { return x * 1e100; } // { dg-note "-fno-single-precision-constant" "" { target single } }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result > 0 // { dg-error "gappa-false" "" { target single } }
double small(double x) { return x * 1e-100; } // { dg-note "-fno-single-precision-constant" "" { target single } }

static const double scales[] = {1e100, 1}; // { dg-note "-fno-single-precision-constant" "" { target single } }
#pragma gappa ensures result <= 1e101 // { dg-error "gappa-false" "" { target single } }
double scale(int i) { return scales[i & 1]; }
