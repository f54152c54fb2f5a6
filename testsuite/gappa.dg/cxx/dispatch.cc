// A virtual call and an exception carry no contract where it does not hold.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
struct base {
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 1]
  virtual double shape(double x) { return x * x; }
#pragma gappa requires x >= 0
  virtual void feed(double x) = 0;
};

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result <= 1 // { dg-error "gappa-unproved" }
double any_override(base &b, double x) { return b.shape(x); }

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result <= 1
double this_one(base &b, double x) { return b.base::shape(x); }

#pragma gappa requires x in [-0.01, 1]
void owes(base &b, double x) { b.feed(x); } // { dg-error "requirement.*gappa-false" }

#pragma gappa ensures *out in [0, 1]
void fill_or_throw(double *out);

#pragma gappa ensures result in [0, 1]
double caught()
{
  double y = 0;
  try {
    fill_or_throw(&y);
  } catch (...) {
    return 0;
  }
  return y;
}

#pragma gappa ensures result in [0, 1] // { dg-error "gappa-(unproved|unsupported)" }
double swallowed()
{
  double y = 0;
  try {
    fill_or_throw(&y);
  } catch (...) {
  }
  return y;
}
