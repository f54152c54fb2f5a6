// { dg-run exact "aarch64-linux-gnu-gcc-12 -O2 -ffast-math" }
// { dg-run low "aarch64-linux-gnu-gcc-12 -O2 -ffast-math -mlow-precision-div" }
// { dg-run tuned "aarch64-linux-gnu-gcc-12 -O2 -ffast-math -mcpu=exynos-m1" }
#pragma gappa requires a in [1, 2] /\ b in [1, 2]
#pragma gappa ensures |result -/ a / b| <= 1b-53 // { dg-error "gappa-unsupported" "" { target low } }
double quotient(double a, double b) { return a / b; }

#pragma gappa requires a in [1, 2]
#pragma gappa ensures |result -/ sqrt(a)| <= 1b-53 // { dg-error "gappa-unsupported" "" { target tuned } }
double root(double a) { return __builtin_sqrt(a); }
