// A contract belongs to a symbol, and its names to the declaration that it is on.
double first(double a, double b);
#pragma gappa requires a in [0, 1] /\ b in [2, 3]
#pragma gappa ensures result = b
#pragma gappa ensures result = a // { dg-error "gappa-false" }
double first(double b, double a);
double first(double b, double a) { return b; }

double second(double (*f)(double x), double y);
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = x
double second(double (*f)(double y), double x);
double second(double (*f)(double), double z) { return z; }

#pragma gappa ensures result = 1 // { dg-error "gappa-false" }
double renamed(void) __asm__("two");
double two(void) { return 2; }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result in [1, 2]
double fallback(double x) { return x; }
double strong(double x) __attribute__((alias("fallback")));
double replaceable(double x) __attribute__((weak, alias("fallback")));

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result <= 2
double through_strong(double x) { return strong(x); }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result <= 2 // { dg-error "gappa-unproved" }
double through_weak(double x) { return replaceable(x); }

#pragma gappa requires x in [1, 2.01]
double still_owes(double x) { return replaceable(x); } // { dg-error "requirement.*gappa-false" }
