// { dg-run plain "-O2 -fplugin-arg-gappa-warn" }
// { dg-run strict "-O2 -Werror -fplugin-arg-gappa-warn" }
double halve(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 2;
#pragma gappa prove y in [0.5, 0.9] // { dg-warning "gappa-false" }
  return y;
}
