// flags: -O0 -mfpmath=387
// flags: -O2 -mfpmath=387

/* A value may or may not have been rounded to its type. */
double unrounded(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3;
#pragma gappa prove @FLT(y, T(64, 53))
  return y;
}

/* Two uses of a value may differ. */
double two_uses(double x, double *out)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3, z = y + 0x1p-70;
  *out = z;
#pragma gappa prove |z - y| <= T(1b-51, 1b-60)
  return z;
}

/* long double has its own format. */
long double extended(long double x)
{
#pragma gappa assume x in [1, 1e4000]
  long double y = x / 3;
#pragma gappa prove |y -/ x / 3| <= T(1b-64, 1b-66)
  return y;
}

/* A copy in memory may be rounded while the register is not. */
void copied(double x, double *p)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3;
  *p = y;
#pragma gappa prove |*p - y| <= T(1b-52, 0)
}

/* A let keeps what it saw, which a copy need not equal. */
void named(double x, double *p)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3;
#pragma gappa let Y = y
  *p = y;
#pragma gappa prove |*p - Y| <= T(1b-52, 0)
}

/* What is assumed of a value holds only nearly of its copy. */
void assumed(double x, double z, double *p)
{
#pragma gappa assume x in [1, 2] /\ z in [2, 4]
  double y = x / z;
  *p = y;
#pragma gappa assume y < 0.5
#pragma gappa prove *p < T(0.5000001, 0.5)
}

/* Nor does it hold of a copy that has the same name. */
void same_name(double x, double z, double *out)
{
#pragma gappa assume x in [1, 2] /\ z in [2, 4]
  double y = x / z, *p = &y;
#pragma gappa assume *p < 0.5
  p = out;
  *p = y;
#pragma gappa prove *p < T(0.5000001, 0.5)
}
