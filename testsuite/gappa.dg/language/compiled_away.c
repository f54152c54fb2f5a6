// A goal with no code is shown as such, never as proved.
// { dg-run O2 "-O2 -fplugin-arg-gappa-verbose" }
// { dg-run lto "-O2 -flto -shared -fPIC -fplugin-arg-gappa-verbose" }
static inline double never_called(double x)
{
#pragma gappa prove x = 1 // { dg-note "compiled away" }
  // { dg-bogus "is proved|: proved" "" {} .-1 }
  return x;
}

double dead_branch(double x)
{
#pragma gappa assume x in [1, 2]
  if (sizeof x == 3) {
#pragma gappa prove x = 1 // { dg-note "compiled away" }
  }
#pragma gappa prove x >= 1 // { dg-note "proved" }
  // { dg-bogus "compiled away" "" {} .-1 }
  return x;
}
