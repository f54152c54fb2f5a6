/* A kernel is proved from what is said of its argument, however that was computed. */
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
static inline __attribute__((always_inline)) double step(double x, double n)
{
  return x - (x * x * x - n) / (3 * x * x + 1);
}

static inline __attribute__((always_inline)) double reduce(double x, int way)
{
  double y = way ? step(step(x, 2), 2) : step(x, 3);
  for (int i = 0; i < 3; i++)
    y = (y * y + x) * 0.125 - 0.5;
  return y * 0x1p-4 + 0x1p-6;
}

double cosine(double x, int way)
{
#pragma gappa assume x in [1, 2]
  double r = reduce(x, way), c = 1 - r * r * (0.5 - r * r * (1.0 / 24));
#pragma gappa prove |r| <= 1b-8 -> |c - cos(r)| <= 6.1e-17
  return c;
}

double too_tight(double x, int way)
{
#pragma gappa assume x in [1, 2]
  double r = reduce(x, way), c = 1 - r * r * (0.5 - r * r * (1.0 / 24));
#pragma gappa prove |r| <= 1b-8 -> |c - cos(r)| <= 5e-17 // { dg-error "gappa-false" }
  return c;
}

/* What is said of the argument is too little here, and the computation must be read after all. */
double needs_the_reduction(double x, int way)
{
#pragma gappa assume x in [1, 2]
  double r = reduce(x, way), c = 1 - r * r * (0.5 - r * r * (1.0 / 24));
#pragma gappa prove |r| <= 1 -> |c - cos(r)| <= 1e-12
  return c;
}
