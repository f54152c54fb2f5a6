#include "evaluate/taylor.h"

enum { PRECISION = 96, STEPS_PER_PIECE = 700, MOST_NARROWINGS = 3 };

static double magnitude_of(const interval *x)
{
  dyadic size = interval_magnitude(x);
  return dyadic_to_double(&size, MPFR_RNDU);
}

/* With t = x - c, d the degree, and a_k the doubles nearest to the coefficients c_k at c,

     |f(x) - sum a_k t^k| <= sum |c_k - a_k| |t|^k + max |f^(d+1)| / (d+1)! |t|^(d+1),

   and Horner's rule adds at most (2k + 1) 2^-53 |a_k| |t|^k for each term, to first order; 2k + 2
   covers the rest. A product that underflows adds less than the last constant. */
static bool fit(taylor_piece *piece, real_function function, arb_library *arb)
{
  interval centre = interval_point(dyadic_from_double(piece->centre));
  interval offsets = interval_symmetric(dyadic_from_double(piece->reach));
  interval range = interval_add(&centre, &offsets), at[TAYLOR_DEGREE + 1], over[TAYLOR_DEGREE + 2];
  if (!series_of_function(at, TAYLOR_DEGREE + 1, arb, function, &centre, PRECISION) ||
      !series_of_function(over, TAYLOR_DEGREE + 2, arb, function, &range, PRECISION))
    return false;
  double error = magnitude_of(&over[TAYLOR_DEGREE + 1]);
  for (int k = TAYLOR_DEGREE; k >= 0; k--) {
    double coefficient = piece->coefficients[k] = dyadic_to_double(&at[k].low, MPFR_RNDN);
    if (!isfinite(coefficient))
      return false;
    interval chosen = interval_point(dyadic_from_double(coefficient));
    interval miss = interval_sub(&at[k], &chosen);
    error = error * piece->reach + magnitude_of(&miss) + fabs(coefficient) * (k + 1) * 0x1p-52;
    error = error * BALL_SLACK + 0x1p-1000;
  }
  piece->error = error;
  piece->slope = magnitude_of(&over[1]);
  return isfinite(error) && isfinite(piece->slope);
}

/* A piece is much wider than the arguments, so that it serves those that follow. */
static void refit(taylor_piece *piece, real_function function, double low, double high,
                  arb_library *arb, uint64_t *steps)
{
  piece->centre = low / 2 + high / 2;
  double least = high - low + fabs(piece->centre) * 0x1p-50 + 0x1p-400;
  for (;; piece->narrowings++) {
    piece->reach = ldexp(least, 3 * (MOST_NARROWINGS - piece->narrowings));
    *steps += STEPS_PER_PIECE;
    bool fits = fit(piece, function, arb);
    if (fits && piece->error <= 0x1p-48 * fabs(piece->coefficients[0]))
      return;
    if (piece->narrowings == MOST_NARROWINGS) {
      piece->error = fits ? piece->error : INFINITY;
      return;
    }
  }
}

void taylor_evaluate(ball *results, taylor_piece *piece, real_function function,
                     const ball *arguments, int count, arb_library *arb, uint64_t *steps)
{
  double low = INFINITY, high = -INFINITY;
  for (int i = 0; i < count; i++)
    if (arguments[i].radius < INFINITY) {
      low = arguments[i].middle < low ? arguments[i].middle : low;
      high = arguments[i].middle > high ? arguments[i].middle : high;
    }
  if (low <= high && !(low > piece->centre - piece->reach && high < piece->centre + piece->reach)) {
    piece->narrowings -= piece->narrowings > 0;
    refit(piece, function, low, high, arb, steps);
  }
  for (int i = 0; i < count; i++) {
    /* The polynomial is taken at the rounded offset, which moves the argument a little. */
    double offset = arguments[i].middle - piece->centre, value = piece->coefficients[TAYLOR_DEGREE];
    double blur = arguments[i].radius + fabs(offset) * 0x1p-53;
    for (int k = TAYLOR_DEGREE - 1; k >= 0; k--)
      value = value * offset + piece->coefficients[k];
    results[i] = (fabs(offset) + blur) * BALL_SLACK < piece->reach
                     ? ball_of(value, piece->error + piece->slope * blur)
                     : BALL_UNKNOWN;
  }
}
