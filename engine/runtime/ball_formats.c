/* Spacings and roundings. Each is guessed from the midpoint, and the guess is then tested on the
   whole ball. Where a boundary lies inside it, a wider ball stands in. */
#include "runtime/ball.h"

static const ball *lies_in(ball_pool *pool, const ball *x, const ball *low, const ball *beyond)
{
  return ball_and(pool, ball_le(pool, low, x), ball_lt(pool, x, beyond));
}

const ball *ball_binade(ball_pool *pool, const ball *x)
{
  const ball *guess = ball_apply(pool, BALL_OP_MIDPOINT_BINADE, x, NULL);
  const ball *low = ball_pow2(pool, guess);
  return ball_select(pool, lies_in(pool, ball_abs(pool, x), low, ball_scale(pool, low, 1)), guess,
                     ball_unknown(pool));
}

/* log2 of the spacing at x: exact, or unknown. */
static const ball *spacing_exponent(ball_pool *pool, const ball *x, format grid)
{
  if (grid.precision == NO_PRECISION)
    return ball_integer(pool, grid.min_exponent);
  const ball *normal = ball_add(pool, ball_binade(pool, x), ball_integer(pool, 1 - grid.precision));
  if (grid.min_exponent == NO_MIN_EXPONENT)
    return normal;
  const ball *boundary = ball_dyadic(pool, 1, (long)grid.min_exponent + grid.precision - 1);
  return ball_select(pool, ball_le(pool, ball_abs(pool, x), boundary),
                     ball_integer(pool, grid.min_exponent), normal);
}

/* At least the spacing at any point of x. */
static const ball *spacing_bound(ball_pool *pool, const ball *x, format grid)
{
  const ball *least = grid.min_exponent == NO_MIN_EXPONENT
                          ? ball_integer(pool, 0)
                          : ball_dyadic(pool, 1, grid.min_exponent);
  if (grid.precision == NO_PRECISION)
    return least;
  return ball_add(pool, least, ball_scale(pool, ball_abs(pool, x), 1 - grid.precision));
}

const ball *ball_ulp(ball_pool *pool, const ball *x, format grid)
{
  const ball *spacing = ball_pow2(pool, spacing_exponent(pool, x, grid));
  const ball *rough =
      ball_apply(pool, BALL_OP_WIDEN, ball_integer(pool, 0), spacing_bound(pool, x, grid));
  return ball_select(pool, ball_apply(pool, BALL_OP_IS_KNOWN, spacing, NULL), spacing, rough);
}

/* 1 if a magnitude with a fraction on this side of one half rounds up, else 0. */
static const ball *increment(ball_pool *pool, direction way, const ball *negative, const ball *odd,
                             int half)
{
  const ball *by_sign[2];
  for (int sign = 0; sign < 2; sign++)
    by_sign[sign] =
        ball_select(pool, odd, ball_integer(pool, direction_increments(way, sign, true, half)),
                    ball_integer(pool, direction_increments(way, sign, false, half)));
  return ball_select(pool, negative, by_sign[1], by_sign[0]);
}

const ball *ball_round(ball_pool *pool, const ball *x, format grid, direction way)
{
  const ball *zero = ball_integer(pool, 0), *half = ball_dyadic(pool, 1, -1);
  const ball *exponent = spacing_exponent(pool, x, grid);
  const ball *units = ball_mul(pool, ball_abs(pool, x), ball_pow2(pool, ball_neg(pool, exponent)));
  const ball *whole = ball_apply(pool, BALL_OP_MIDPOINT_INTEGER, units, NULL);
  const ball *fraction = ball_sub(pool, units, whole);
  const ball *halved = ball_scale(pool, whole, -1);
  const ball *odd = ball_lt(pool, ball_apply(pool, BALL_OP_MIDPOINT_INTEGER, halved, NULL), halved);
  const ball *negative = ball_lt(pool, x, zero);
  const ball *from_half =
      ball_select(pool, ball_le(pool, fraction, half), increment(pool, way, negative, odd, 0),
                  increment(pool, way, negative, odd, 1));
  const ball *inexact = ball_select(pool, ball_lt(pool, fraction, half),
                                    increment(pool, way, negative, odd, -1), from_half);
  const ball *step = ball_select(pool, ball_is_zero(pool, fraction), zero, inexact);
  const ball *magnitude = ball_mul(pool, ball_add(pool, whole, step), ball_pow2(pool, exponent));
  const ball *rounded = ball_select(pool, negative, ball_neg(pool, magnitude), magnitude);

  const ball *rough = ball_apply(pool, BALL_OP_WIDEN, x, spacing_bound(pool, x, grid));
  const ball *fits = lies_in(pool, fraction, zero, ball_integer(pool, 1));
  const ball *checked = ball_select(pool, fits, rounded, ball_unknown(pool));
  return ball_select(pool, ball_apply(pool, BALL_OP_IS_KNOWN, checked, NULL), checked, rough);
}
