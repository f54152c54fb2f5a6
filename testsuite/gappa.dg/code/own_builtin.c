// GCC expands `fabs` itself, whatever the unit defines under that name.
// { dg-run O2 "-O2" }
__attribute__((noinline)) double fabs(double x) { return x; }

#pragma gappa requires x in [-2, -1]
#pragma gappa ensures result < 0 // { dg-error "gappa-(unsupported|false)" }
double bypassed(double x) { return fabs(x); }

// No instruction does this one, so the call is followed.
__attribute__((noinline)) double cbrt(double x) { return 3; }

#pragma gappa ensures result = 3
double followed(double x) { return cbrt(x); }
