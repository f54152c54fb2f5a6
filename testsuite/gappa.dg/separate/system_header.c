// A library's function is declared by a system header before it is defined.
#pragma gappa function expm1 in "system_header.c"
#pragma gappa requires x in [0, 0.25]
#pragma gappa after "square ="
#pragma gappa prove square <= 0.0625
#pragma gappa prove square <= 0.0624 // { dg-error "gappa-false" }
#pragma gappa end
#include <math.h>

double expm1(double x)
{
  double square = x * x;
  return x + square / 2;
}
