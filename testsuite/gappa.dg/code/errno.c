// libm may write errno, under whatever name the caller knows it.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
int calls;

double report(int *status, float *gain, double x)
{
  *status = 0, calls = 1;
  double y = __builtin_acos(x);
  int after = *status, count = calls;
#pragma gappa prove count = 1
#pragma gappa prove after = 0 // { dg-error "gappa-(unproved|false)" }
  return y;
}

double exact_function(int *status, double x, int n)
{
  *status = 0;
  double y = __builtin_fmax(x, 0);
  int before = *status;
#pragma gappa prove before = 0
  y = __builtin_ldexp(y, n);
  int after = *status;
#pragma gappa prove after = 0 // { dg-error "gappa-(unproved|false)" }
  return y;
}
