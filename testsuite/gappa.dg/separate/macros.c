// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
#pragma gappa function pieces in "separate/macros.c"
#pragma gappa requires x in [1, LIMIT]
#pragma gappa after "a = x + x;"
#pragma gappa prove a = 2 * x
#pragma gappa after "a = -a;"
#pragma gappa prove a = -2 * x
#pragma gappa after "SWAP(a, b)"
#pragma gappa prove b = -2 * x /\ a = x
#pragma gappa before "first = second;"
#pragma gappa prove spare = a /\ a = -2 * x
#pragma gappa prove a = x // { dg-error "gappa-false" }
#pragma gappa before "for (int i"
#pragma gappa let Sum = a
#pragma gappa before "a *= 2;"
#pragma gappa prove i in [0, 2]
#pragma gappa after "for (int i"
#pragma gappa prove a = 8 * Sum
#pragma gappa before "return"
#pragma gappa prove a <= 8 * LIMIT
#pragma gappa end

#define LIMIT 3
#define SWAP(first, second)                                                                        \
  do {                                                                                             \
    double spare = first;                                                                          \
    first = second;                                                                                \
    second = spare;                                                                                \
  } while (0)

double pieces(double x)
{
  double a, b = x;
  a = x + x; a = -a;
  SWAP(a, b);
  for (int i = 0; i < 3; i++)
    a *= 2;
  return a + b;
}
