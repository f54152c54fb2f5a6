/* What `implements` leaves out: the errno and the exceptions that Annex F of C asks for. */
#include "../demo.h"

#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { WATCHED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static bool all_passed = true;

static void report(const char *call, int exceptions, int error)
{
  bool ok = fetestexcept(WATCHED | exceptions) == exceptions && errno == error;
  printf("%s: %s sets errno and the exceptions\n", ok ? "PASS" : "FAIL", call);
  all_passed &= ok;
}

#define EXPECT(call, exceptions, error)                                                            \
  (errno = 0, feclearexcept(FE_ALL_EXCEPT), (void)(call), report(#call, exceptions, error))

#define EXPONENTIAL(function, too_high, too_low, lowest)                                           \
  (EXPECT(function(0), 0, 0), EXPECT(function(INFINITY), 0, 0), EXPECT(function(-INFINITY), 0, 0), \
   EXPECT(function(NAN), 0, 0), EXPECT(function(too_high), FE_OVERFLOW, ERANGE),                   \
   EXPECT(function(too_low), FE_UNDERFLOW, ERANGE), EXPECT(function(lowest), 0, 0))

#define LOGARITHM(function, smallest)                                                              \
  (EXPECT(function(1), 0, 0), EXPECT(function(0), FE_DIVBYZERO, ERANGE),                           \
   EXPECT(function(-0.0f), FE_DIVBYZERO, ERANGE), EXPECT(function(-1), FE_INVALID, EDOM),          \
   EXPECT(function(-smallest), FE_INVALID, EDOM), EXPECT(function(-INFINITY), FE_INVALID, EDOM),   \
   EXPECT(function(INFINITY), 0, 0), EXPECT(function(NAN), 0, 0), EXPECT(function(-NAN), 0, 0))

int main(void)
{
  EXPONENTIAL(demo_expf, 0x1.62e43p6f, -0x1.9fe36ap6f, -0x1.9fe368p6f);
  EXPONENTIAL(demo_exp, 0x1.62e42fefa39fp9, -0x1.74910d52d3052p9, -0x1.74910d52d3051p9);
  EXPONENTIAL(demo_exp_rn, 0x1.62e42fefa39fp9, -0x1.74910d52d3052p9, -0x1.74910d52d3051p9);
  LOGARITHM(demo_logf, FLT_TRUE_MIN);
  LOGARITHM(demo_log, DBL_TRUE_MIN);
  EXPECT(demo_sinf(0), 0, 0);
  EXPECT(demo_sinf(INFINITY), FE_INVALID, EDOM);
  EXPECT(demo_sinf(-INFINITY), FE_INVALID, EDOM);
  EXPECT(demo_sinf(NAN), 0, 0);
  EXPECT(demo_sinf(0x1p100f), 0, 0);
  return !all_passed;
}
