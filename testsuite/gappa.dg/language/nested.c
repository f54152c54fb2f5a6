// { dg-run O2 "-O2" }
double outer(double x)
{
  double inner(double y)
  {
#pragma gappa prove y = 1 // { dg-error "nested function.*gappa-unsupported" }
    return y;
  }
  return inner(x);
}
