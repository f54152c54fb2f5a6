// Another unit would get the header's `ensures` for any argument.
// { dg-run O2 "-O2" }
#include "header.h"

#pragma gappa requires x in [0, 1] // { dg-error "other units.*gappa-unsupported" }
double fraction(double x) { return x; }
