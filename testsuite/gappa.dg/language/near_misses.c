// GCC ignores a pragma that it does not know.
// { dg-run O2 "-O2" }
#pragma gapa ensures result <= 1 // { dg-error "did you mean.*gappa-syntax" }
#pragma Gappa ensures result <= 1 // { dg-error "did you mean.*gappa-syntax" }
#pragma gpapa requires x <= 1 // { dg-error "did you mean.*gappa-syntax" }
#pragma gappa_ensures result <= 1 // { dg-error "did you mean.*gappa-syntax" }
#pragma gappaensures result <= 1 // { dg-error "did you mean.*gappa-syntax" }
#pragma GCC gappa ensures result <= 1 // { dg-error "did you mean.*gappa-syntax" }
_Pragma("gappe prove 1 = 2") // { dg-error "did you mean.*gappa-syntax" }
#pragma gappa ensures result <= 1 // { dg-error "plain space.*gappa-unsupported" }
// These are other tools'.
#pragma omp requires unified_address
#pragma kappa 12
#pragma gappay
#pragma
float twice(float x) { return 2 * x; }
