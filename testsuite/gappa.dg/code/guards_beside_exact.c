// A test that must be decided at compile time still is, in code that `exact` follows.
// { dg-run O1 "-O1" }
// { dg-run O2 "-O2" }
void too_large(void) __attribute__((error("the size is too large")));

static inline __attribute__((always_inline)) int checked(int size)
{
  if (size > 4)
    too_large();
  return size;
}

#pragma gappa requires x in [1, 2]
int scaled(double x)
{
  double y = x / 3;
#pragma gappa prove |y - exact(y)| <= 1b-54
  return (int)y * checked(3);
}
