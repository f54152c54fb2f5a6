// Calls are followed into the unit's own functions, unless another body may run.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
// { dg-run pic "-O2 -fPIC" }
// { dg-run closed "-O2 -fPIC -fno-semantic-interposition" }
// { dg-run lto "-O2 -flto -shared -fPIC -fno-semantic-interposition" }
struct pair { double high, low; };

__attribute__((noinline)) static struct pair halves(double x, double *quarter)
{
  *quarter = x / 4;
  return (struct pair){x / 2, -x / 2};
}

__attribute__((noinline)) static double spread(struct pair p) { return p.high - p.low; }
__attribute__((noipa)) double exported(double x) { return x + x; }
__attribute__((weak)) double replaceable(double x) { return x + x; }
double defined_later(double x);

double follows(double x)
{
#pragma gappa assume x in [1, 2]
  double quarter, whole = spread(halves(x, &quarter));
#pragma gappa prove whole = x /\ quarter = x / 4
#pragma gappa prove whole = 0 // { dg-error "gappa-false" }
  return whole + quarter;
}

double interposed(double x)
{
#pragma gappa assume x in [1, 2]
  double a = exported(x), b = replaceable(x), c = defined_later(x);
#pragma gappa prove a = 2 * x /\ c = -x // { dg-error "gappa-(false|unproved)" "" { target pic } }
#pragma gappa prove b = 2 * x // { dg-error "gappa-(false|unproved)" "" { target O0 O2 pic closed } }
  return a + b + c;
}

__attribute__((noinline)) double defined_later(double x) { return -x; }
