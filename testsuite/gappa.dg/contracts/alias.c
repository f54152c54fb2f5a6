// An alias has no body of its own, and its `ensures` must not be taken on trust.
// { dg-run O2 "-O2" }
double same(double x) { return x; }

#pragma gappa ensures result <= 1 // { dg-error "is an alias.*gappa-unsupported" }
double direct(double x) __attribute__((alias("same")));

#pragma gappa ensures result <= 1 // { dg-error "is an alias.*gappa-unsupported" }
double declared(double x);
double declared(double x) __attribute__((weak, alias("same")));

#pragma gappa requires x <= 1
double only_requires(double x) __attribute__((alias("same")));

#pragma gappa ensures result <= 1 // { dg-error "is an alias.*gappa-unsupported" }
double by_pragma(double x);
#pragma weak by_pragma = same

// Local aliases are often gone before the code is checked.
#pragma gappa ensures result <= 1 // { dg-error "is an alias.*gappa-unsupported" }
static double local(double x) __attribute__((alias("same")));
double caller(double x) { return local(x); }
