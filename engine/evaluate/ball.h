/* Real numbers as a double and a bound on the distance to it. The radius is zero as long as the
   value is exact, so that roundings and equalities can be decided.

   A ball is unknown if its radius is infinite. Otherwise its middle is zero or within 2^400 of 1,
   and so is its radius, so no product below overflows or underflows, and the error of each
   operation is a double that is computed exactly. A radius takes fewer than 16 roundings to
   nearest, which BALL_SLACK covers. */
#ifndef GAPPA_EVALUATE_BALL_H
#define GAPPA_EVALUATE_BALL_H

#include <math.h>
#include <stdbool.h>

typedef struct {
  double middle, radius;
} ball;

#define BALL_SLACK (1 + 0x1p-48)
#define BALL_UNKNOWN ((ball){0, INFINITY})

/* Takes a NaN or an infinity in either part as unknown. */
static inline ball ball_of(double middle, double radius)
{
  double size = fabs(middle);
  if (!(size <= 0x1p400 && radius <= 0x1p399))
    return BALL_UNKNOWN;
  if (size < 0x1p-400 && size != 0)
    return (ball){0, (radius + 0x1p-400) * BALL_SLACK};
  return (ball){middle, radius == 0 ? 0 : radius < 0x1p-400 ? 0x1p-399 : radius * BALL_SLACK};
}

static inline ball ball_exact(double value)
{
  return ball_of(value, 0);
}

static inline ball ball_neg(ball a)
{
  return (ball){-a.middle, a.radius};
}

/* The middle plus or minus this is outside the ball, even after its own rounding. */
static inline double ball_reach(ball a)
{
  return a.radius == 0 ? 0 : (a.radius + fabs(a.middle) * 0x1p-52) * BALL_SLACK;
}

static inline ball ball_add(ball a, ball b)
{
  double sum = a.middle + b.middle, virtual_b = sum - a.middle;
  double error = (a.middle - (sum - virtual_b)) + (b.middle - virtual_b);
  return ball_of(sum, a.radius + b.radius + fabs(error));
}

static inline ball ball_mul(ball a, ball b)
{
  double product = a.middle * b.middle, error = fma(a.middle, b.middle, -product);
  return ball_of(product,
                 fabs(a.middle) * b.radius + (fabs(b.middle) + b.radius) * a.radius + fabs(error));
}

/* A / B - q = (A - q B) / B. A quotient that is far from 1 is given up, since its radius could
   underflow. */
static inline ball ball_div(ball a, ball b)
{
  double quotient = a.middle / b.middle;
  if (!(fabs(b.middle) > 2 * b.radius) || (a.middle != 0 && fabs(quotient) < 0x1p-400) ||
      fabs(quotient) > 0x1p400)
    return BALL_UNKNOWN;
  double miss = fabs(fma(-quotient, b.middle, a.middle)) + a.radius + fabs(quotient) * b.radius;
  return ball_of(quotient, miss == 0 ? 0 : miss / (fabs(b.middle) - b.radius) + 0x1p-400);
}

/* sqrt(A) - r = (A - r^2) / (sqrt(A) + r). */
static inline ball ball_sqrt(ball a)
{
  if (!(a.middle > 2 * a.radius))
    return a.middle == 0 && a.radius == 0 ? a : BALL_UNKNOWN;
  double root = sqrt(a.middle);
  return ball_of(root, (fabs(fma(-root, root, a.middle)) + a.radius) / root);
}

/* A truth is the ball 1, the ball 0, or unknown. */

static inline ball ball_truth(bool known, bool value)
{
  return (ball){known && value, known ? 0 : INFINITY};
}

static inline bool ball_is(ball truth, bool value)
{
  return truth.radius == 0 && (truth.middle != 0) == value;
}

static inline ball ball_le(ball a, ball b)
{
  double gap = b.middle - a.middle, blur = (a.radius + b.radius) * BALL_SLACK;
  return ball_truth(gap >= blur || gap < -blur, gap >= blur);
}

static inline ball ball_and(ball a, ball b)
{
  bool holds = ball_is(a, true) && ball_is(b, true);
  return ball_truth(holds || ball_is(a, false) || ball_is(b, false), holds);
}

static inline ball ball_not(ball a)
{
  return ball_truth(a.radius == 0, a.middle == 0);
}

#endif
