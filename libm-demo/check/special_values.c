/* What the proofs leave out: the results, errno and exceptions that Annex F of C asks for. */
#include "../bits.h"
#include "../demo.h"

#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { WATCHED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static bool all_passed = true;

static void report(const char *call, double result, double expected, int exceptions, int error)
{
  bool ok = (isnan(expected) ? isnan(result) : double_bits(result) == double_bits(expected)) &&
            fetestexcept(WATCHED | exceptions) == exceptions && errno == error;
  printf("%s: %s is %a\n", ok ? "PASS" : "FAIL", call, expected);
  all_passed &= ok;
}

#define EXPECT(call, expected, exceptions, error)                                                  \
  (errno = 0, feclearexcept(FE_ALL_EXCEPT), report(#call, call, expected, exceptions, error))

#define EXPONENTIAL(function, too_high, too_low, lowest, smallest)                                 \
  (EXPECT(function(0), 1, 0, 0), EXPECT(function(-0.0f), 1, 0, 0),                                 \
   EXPECT(function(INFINITY), INFINITY, 0, 0), EXPECT(function(-INFINITY), 0, 0, 0),               \
   EXPECT(function(NAN), NAN, 0, 0), EXPECT(function(too_high), INFINITY, FE_OVERFLOW, ERANGE),    \
   EXPECT(function(too_low), 0, FE_UNDERFLOW, ERANGE), EXPECT(function(lowest), smallest, 0, 0))

#define LOGARITHM(function, smallest)                                                              \
  (EXPECT(function(1), 0, 0, 0), EXPECT(function(0), -INFINITY, FE_DIVBYZERO, ERANGE),             \
   EXPECT(function(-0.0f), -INFINITY, FE_DIVBYZERO, ERANGE),                                       \
   EXPECT(function(-1), NAN, FE_INVALID, EDOM),                                                    \
   EXPECT(function(-smallest), NAN, FE_INVALID, EDOM),                                             \
   EXPECT(function(-INFINITY), NAN, FE_INVALID, EDOM), EXPECT(function(INFINITY), INFINITY, 0, 0), \
   EXPECT(function(NAN), NAN, 0, 0), EXPECT(function(-NAN), NAN, 0, 0))

int main(void)
{
  EXPONENTIAL(demo_expf, 0x1.62e43p6f, -0x1.9fe36ap6f, -0x1.9fe368p6f, FLT_TRUE_MIN);
  EXPONENTIAL(demo_exp, 0x1.62e42fefa39fp9, -0x1.74910d52d3052p9, -0x1.74910d52d3051p9,
              DBL_TRUE_MIN);
  EXPONENTIAL(demo_exp_rn, 0x1.62e42fefa39fp9, -0x1.74910d52d3052p9, -0x1.74910d52d3051p9,
              DBL_TRUE_MIN);
  EXPECT(demo_exp(-720), 0x0.0000993b4dc95p-1022, 0, 0);
  EXPECT(demo_exp_rn(-720), 0x0.0000993b4dc95p-1022, 0, 0);
  LOGARITHM(demo_logf, FLT_TRUE_MIN);
  LOGARITHM(demo_log, DBL_TRUE_MIN);
  EXPECT(demo_sinf(0), 0, 0, 0);
  EXPECT(demo_sinf(-0.0f), -0.0, 0, 0);
  EXPECT(demo_sinf(INFINITY), NAN, FE_INVALID, EDOM);
  EXPECT(demo_sinf(-INFINITY), NAN, FE_INVALID, EDOM);
  EXPECT(demo_sinf(NAN), NAN, 0, 0);
  EXPECT(demo_sinf(0x1p100f), (float)sin(0x1p100), 0, 0);
  return !all_passed;
}
