// An x87 function may return a number that is too large for its type, and yet no infinity.
// { dg-run i386 "-O2 -m32" }
double unknown(void);
float narrow(void);

#pragma gappa ensures result <= 1e1001
#pragma gappa ensures result <= 1e309 // { dg-error "gappa-(false|unproved)" }
long double widened(void)
{
  long double w = unknown();
  return w > 0 && w < 1e1000L ? w : 0;
}

#pragma gappa ensures result <= 1e39 // { dg-error "gappa-(false|unproved)" }
double below_infinity(void)
{
  float w = narrow();
  return w > 0 && w < __builtin_inff() ? w : 0;
}
