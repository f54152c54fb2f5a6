// Conversions that run on the x87 although arithmetic does not.
// { dg-run sse "-O2" }
// { dg-run unsafe "-O2 -ffast-math" }
// { dg-run sse32 "-O2 -m32 -msse2 -mfpmath=sse" }
long double narrowed(long double x)
{
#pragma gappa assume x in [1, 2]
  float y = x;
#pragma gappa prove y in [1, 2]
#pragma gappa prove @FLT(y, 24) // { dg-error "gappa-" "" { target unsafe } }
  return y;
}

double converted(long long wide, unsigned narrow)
{
  double y = wide;
  float z = narrow;
#pragma gappa prove @FLT(z, 24)
#pragma gappa prove @FLT(y, 53) // { dg-error "gappa-" "" { target sse32 } }
  return y + z;
}

long double twice(long long n)
{
  long double exact = n;
  float y = exact;
#pragma gappa prove exact = n
#pragma gappa prove @FLT(y, 24) // { dg-error "gappa-" "" { target unsafe sse32 } }
  return y;
}
