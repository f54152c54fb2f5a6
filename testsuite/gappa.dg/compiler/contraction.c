// { dg-run fused "-O2 -mfma" }
// { dg-run linked "-O2 -mfma -flto -shared -fPIC" }
// { dg-run off "-O2 -mfma -ffp-contract=off" }
// { dg-run none "-O2" }
#pragma gappa @rnd = float<ieee_64, ne>
#define DOMAIN _Pragma("gappa assume a in [1, 2] && b in [1, 2] && c in [0.5, 0.9]")

double fms(double a, double b, double c)
{
  DOMAIN
  double product = a * b;
  double r = product - c; // { dg-note "fused the product 'product' into this subtraction" "" { target fused } }
#pragma gappa prove r = rnd(rnd(a * b) - c) // { dg-error "gappa-false" "" { target fused linked } }
  return r;
}

double fnma(double a, double b, double c)
{
  DOMAIN
  double r = c - a * b;
#pragma gappa prove r = rnd(c - a * b) // { dg-error "gappa-false" "" { target off none } }
  return r;
}

double fnms(double a, double b, double c)
{
  DOMAIN
  double r = -(a * b) - c;
#pragma gappa prove r = rnd(-(a * b) - c) // { dg-error "gappa-false" "" { target off none } }
  return r;
}

// A named product is a use of it, and is rounded.
double named(double a, double b, double c)
{
  DOMAIN
  double product = a * b, r = product + c;
#pragma gappa prove r = rnd(product + c)
  return r;
}

__attribute__((target("fma"), optimize("fp-contract=fast"))) double always(double a, double b, double c)
{
  DOMAIN
  double r = a * b + c;
#pragma gappa prove r = rnd(a * b + c)
  return r;
}

__attribute__((optimize("fp-contract=off"))) double never(double a, double b, double c)
{
  DOMAIN
  double r = a * b + c;
#pragma gappa prove r = rnd(a * b + c) // { dg-error "gappa-false" }
  return r;
}
