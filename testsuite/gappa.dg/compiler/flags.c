// { dg-run plain "-O2" }
// { dg-run harmless "-O2 -ffixed-r12 -fdisable-tree-cunroll -mno-red-zone" }
// { dg-run saved "-O2 -fcall-saved-rcx" }
// { dg-run forced "-O2 -fenable-rtl-web" }
// { dg-run linked "-O2 -flto -shared -fPIC" }
// { dg-run bare "-O2 -flto -shared -fPIC -ffreestanding" }
// { dg-run short "-O2 -mlong-double-64" }
// { dg-run quiet "-O2 -mno-ieee-fp" }
double doubled(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x + x; // { dg-note "-f(call-saved-rcx|enable-rtl-web)" "" { target saved forced } }
#pragma gappa prove y in [2, 4] // { dg-error "gappa-unsupported" "" { target saved forced } }
  return y;
}

long double library(long double x)
{
#pragma gappa assume x in [1, 1.25]
  long double y = __builtin_roundl(x);
#pragma gappa prove y = 1 // { dg-error "gappa-unsupported" "" { target saved forced bare short } }
  return y;
}

int is_one(double x)
{
  int same = x == 1;
#pragma gappa prove same = 1 -> x = 1 // { dg-error "gappa-" "" { target saved forced quiet } }
  return same;
}
