// A logarithm whose only guard is on the signed high word, with subnormals scaled up first.
// { dg-run O2 "-O2" }
typedef union {
  double value;
  int words[2];
} number;

static const double inverses[] = {1, 0.8, 2.0 / 3, 4.0 / 7, 0.5};
static const double logarithms[] = {0, 0x1.c8ff7c79a9a22p-3, 0x1.9f323ecbf984cp-2,
                                    0x1.1e85f5e7040dp-1, 0x1.62e42fefa39efp-1};

#define LOGARITHM(y, x)                                                                            \
  number n = {x};                                                                                  \
  int e = -1023;                                                                                   \
  if (n.words[1] < 0x00100000) {                                                                   \
    if (n.words[1] < 0 || (n.words[1] | n.words[0]) == 0)                                          \
      return 0;                                                                                    \
    n.value *= 0x1p54;                                                                             \
    e -= 54;                                                                                       \
  }                                                                                                \
  if (n.words[1] >= 0x7ff00000)                                                                    \
    return x;                                                                                      \
  e += n.words[1] >> 20;                                                                           \
  int fraction = n.words[1] & 0xfffff, i = (fraction + (1 << 17)) >> 18;                           \
  n.words[1] = fraction | 0x3ff00000;                                                              \
  double z = n.value * inverses[i] - 1;                                                            \
  double y = (e * logarithms[4] + logarithms[i]) + (z - z * z * (0.5 - z / 3))

double logarithm(double x)
{
  LOGARITHM(y, x);
#pragma gappa prove |y -/ log(x)| <= 5e-4
  return y;
}

double too_tight(double x)
{
  LOGARITHM(y, x);
#pragma gappa prove |y -/ log(x)| <= 4.6e-4 // { dg-error "gappa-false" }
  return y;
}
