#include "special.h"

#include <errno.h>
#include <math.h>

/* The divisor is volatile so that the exception is raised at run time. */
static double range_error(double numerator, double denominator)
{
  volatile double divisor = denominator;
  errno = ERANGE;
  return numerator / divisor;
}

static double domain_error(void)
{
  volatile double zero = 0;
  errno = EDOM;
  return zero / zero; // NOLINT(misc-redundant-expression)
}

double exp_special(double x)
{
  if (!isfinite(x))
    return x == -INFINITY ? 0 : x + x;
  return x > 0 ? range_error(0x1p1000, 0x1p-1000) : range_error(0x1p-1000, 0x1p1000);
}

double log_special(double x)
{
  if (isnan(x) || x == INFINITY)
    return x + x;
  return x == 0 ? range_error(-1, 0) : domain_error();
}

double sin_special(double x)
{
  return isnan(x) ? x + x : domain_error();
}
