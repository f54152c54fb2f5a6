// A contract is checked on the unit's body, and GCC would run its own code instead.
// { dg-run O2 "-O2" }
#pragma gappa ensures result = 0
__attribute__((noinline)) double copysign(double x, double y) { return 0; }

#pragma gappa requires x in [1, 2]
double contracted(double x, double y) { return copysign(x, y); } // { dg-error "fno-builtin-copysign.*gappa-unsupported" }
