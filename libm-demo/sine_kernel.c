/* The kernel that de Dinechin, Lauter and Melquiond prove in "Certifying floating-point
   implementations using Gappa": a Taylor polynomial, and a Fast2Sum that keeps the last bits. */
#include "demo.h"

static const double s3 = -0x1.5555555555555p-3, s5 = 0x1.1111111111111p-7,
                    s7 = -0x1.a01a01a01a01ap-13;

#pragma gappa requires |yh + yl| in [1b-200, 6.29e-3] /\ |yl / yh| <= 1b-53
double_double demo_sine_kernel(double yh, double yl)
{
  double yh2 = yh * yh;
  double ts = yh2 * (s3 + yh2 * (s5 + yh2 * s7));
  double tail = yl + yh * ts;
  double sh = yh + tail;
  double sl = tail - (sh - yh);
#pragma gappa prove |(sh + sl) -/ sin(yh + yl)| <= 1b-67
  return (double_double){sh, sl};
}
