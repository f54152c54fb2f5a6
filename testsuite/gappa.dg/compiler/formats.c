// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
// { dg-run quad "-O2 -mlong-double-128" }
// { dg-run short "-O2 -mpc64" }
static const long double thirds[2] = {1.0L / 3, 2.0L / 3};

long double extended(long double x, int i)
{
#pragma gappa assume x in [1, 2] /\ i in [0, 1]
  long double y = x * thirds[i];
#pragma gappa prove |y -/ x * (i + 1) / 3| <= 1b-63 // { dg-error "gappa-unsupported" "" { target short } }
#pragma gappa prove |y -/ x * thirds[i]| <= 1b-66 // { dg-error "gappa-" "" { target O0 O2 short } }
  return y;
}

_Float128 quadruple(_Float128 x)
{
#pragma gappa assume x in [1, 2]
  _Float128 y = x / 3;
#pragma gappa prove |y -/ x / 3| <= 1b-113
#pragma gappa prove |y -/ x / 3| <= 1b-115 // { dg-error "gappa-false" }
  return y;
}

#ifdef __FLT16_MAX__
_Float16 half(float x)
{
#pragma gappa assume x in [0, 60000]
  _Float16 y = x;
#pragma gappa prove y = float<ieee_16, ne>(x)
  return y;
}
#endif

_Decimal64 decimal(_Decimal64 x)
{
  _Decimal64 y = x * x;
#pragma gappa prove y >= 0 // { dg-error "gappa-unsupported" }
  return y;
}

double complex_product(_Complex double z)
{
  double re = __real__ z, im = __imag__ z;
#pragma gappa assume re in [1, 2] /\ im in [3, 4]
  double part = __imag__(z + z);
#pragma gappa prove part = 2 * im
#pragma gappa prove part = 2 * re // { dg-error "gappa-false" }
  return part;
}
