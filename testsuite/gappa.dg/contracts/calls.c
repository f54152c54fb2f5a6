// A caller owes the `requires` and gets the `ensures`, whether or not the call is inlined.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
// { dg-run apart "-O2 -fno-inline" }
// { dg-run O3 "-O3 -g" }
// { dg-run lto "-O2 -flto -shared -fPIC" }
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 1]
static double square(double x) { return x * x; }

#pragma gappa requires |angle| <= 4
#pragma gappa ensures |result -/ cos(angle)| <= 1b-50
double external_cosine(double angle);

#pragma gappa requires x in [-1, 1]
#pragma gappa ensures result in [0, 1]
double careful(double x) { return square(x < 0 ? -x : x); }

#pragma gappa requires x in [-1, 1]
double careless(double x) { return square(x); } // { dg-error "from 'careless'.*gappa-false" }

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0.54, 1.0001]
#pragma gappa ensures result >= 0.55 // { dg-error "gappa-(false|unproved)" }
double trusts(double x) { return external_cosine(x); }
