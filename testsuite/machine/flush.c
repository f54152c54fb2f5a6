// flags: -O2 -fplugin-arg-gappa-ftz
// flags: -O2 -ffast-math

/* A subnormal result may be zero. */
double result(double x)
{
#pragma gappa assume x in [T(1b-1020, 1b-1022), 1]
  double y = x / 2;
#pragma gappa prove y > 0
  return y;
}

/* A subnormal operand may be zero. */
double operand(double x)
{
#pragma gappa assume x in [T(1b-1022, 1b-1023), 1]
  double y = x * 0x1p100;
#pragma gappa prove y > 0
  return y;
}

/* A subnormal may compare equal to zero. */
double compared(double x)
{
#pragma gappa assume x in [0, 1]
  if (x > 0)
    return x;
#pragma gappa prove x <= T(1b-1022, 0)
  return 0;
}

/* Widening may flush too. */
double widened(float x)
{
#pragma gappa assume x in [T(1b-126, 1b-127), 1]
  double y = x;
#pragma gappa prove y = x
  return y;
}

/* A choice of the lesser value may become an instruction that flushes. */
double lesser(double x, double y)
{
#pragma gappa assume x in [T(1b-1022, 0), 0.5] /\ y in [1, 2]
  double m = x < y ? x : y;
#pragma gappa prove m = x
  return m;
}

/* A subnormal that compares equal to zero is still not zero. */
void report_zero(void);
double equal_to_zero(double x)
{
#pragma gappa assume x in [0, 1]
  if (x == 0) {
#pragma gappa prove x <= T(1b-1022, 0)
    report_zero();
  }
  return x;
}
