// Each inlined copy and each clone has its own arithmetic.
// { dg-run inlined "-O2 -mfma" }
// { dg-run linked "-O2 -mfma -flto -shared -fPIC" }
static inline double line(double slope, double x, double base)
{
#pragma gappa assume slope in [1, 2] /\ x in [1, 2] /\ base in [-0.9, -0.5]
  double y = slope * x + base;
#pragma gappa prove |y -/ (slope * x + base)| <= 1b-53 // { dg-error "into 'spoils'.*gappa-false" }
  return y;
}

double fuses(double a, double b, double c) { return line(a, b, c); }

double spoils(double a, double b, double c, double *out)
{
  *out = a * b;
  return line(a, b, c);
}

// Its cold half would be split off, away from its hypotheses.
void log_value(double);
static double mostly_idle(double x, int busy)
{
#pragma gappa assume x in [1, 2]
  if (__builtin_expect(!busy, 1))
    return 0;
  for (int i = 0; i < 3; i++)
    log_value(x), log_value(x + 1), log_value(x + 2), log_value(x + 3), log_value(x + 4);
#pragma gappa prove x in [1, 2]
  return x;
}

double first_user(double x, int busy) { return mostly_idle(x, busy); }
double second_user(double x, int busy) { return mostly_idle(x, busy) + 1; }
