// Inlining changes nothing that is trusted.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
// { dg-run apart "-O2 -fno-inline" }
static inline double assumes(double x)
{
#pragma gappa assume x in [0, 1]
#pragma gappa prove x <= 1
  return x;
}

#pragma gappa ensures result in [0, 1] // { dg-error "gappa-false" }
double does_not_inherit(double x) { return assumes(x); }

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 1]
static inline double demands(double x) { return x * x; }

// A helper owes the `requires` on behalf of the function that has pragmas.
static inline double helper(double x) { return demands(x); } // { dg-error "requirement.*gappa-false" }

#pragma gappa ensures result in [0, 1]
double not_discharged(double x) { return helper(x); }

// It breaks the precondition, but has no pragma: that is listed, and is no error.
double oblivious(void) { return demands(3); }

static double later(double x);

#pragma gappa requires x in [0, 3]
double early_caller(double x) { return later(x); } // { dg-error "gappa-false" }

#pragma gappa requires x in [0, 2]
static double later(double x) { return x + 1; }

#pragma gappa requires n in [0, 20]
#pragma gappa ensures result = n
int counts_down(int n) { return n ? counts_down(n - 1) + 1 : 0; }

// With no body of its own, it is still vacuous.
static inline __attribute__((always_inline)) double impossible(double x)
{
#pragma gappa assume x in [0, 1]
#pragma gappa assume x >= 2 // { dg-error "gappa-vacuous" }
#pragma gappa prove x = 7
  return x;
}

double only_caller(double x) { return impossible(x); }
