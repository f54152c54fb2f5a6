// The language's words stay its own where the C library makes macros of them.
// { dg-run O2 "-O2" }
#include <iso646.h>
#include <stdint.h>
#include <tgmath.h>

#pragma gappa requires x in [1, UINT32_C(4)] /\ not isnan(x)
#pragma gappa ensures |result -/ sqrt(x)| <= 1b-53
#pragma gappa ensures not (result > log(7)) // { dg-error "gappa-false" }
double root(double x) { return sqrt(x); }

#define EIGHT 010
#pragma gappa ensures result = EIGHT /\ result < 010
int eight(void) { return EIGHT; }
