// A call through a pointer has the contract of each function that it may reach.
#pragma gappa requires x in [1, 2]
#pragma gappa ensures result in [0.5, 1]
static double inverse(double x) { return 1 / x; }

double (*operation)(double) = inverse;

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result <= 1
double known(double x)
{
  double (*f)(double) = inverse;
  return f(x);
}

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result <= 1 // { dg-error "gappa-unproved" }
double unknown(double (*f)(double), double x) { return f(x); }

#pragma gappa requires x in [0.99, 2]
double owes(double (*f)(double), double x) { return f(x); } // { dg-error "requirement.*gappa-(false|unproved)" }

#pragma gappa requires x in [0, 2]
float of_another_type(float (*f)(float), float x) { return f(x); }
