#include "witness/draw.h"

#include "base/map.h"

enum { DEFAULT_PRECISION = 64, DEFAULT_MIN_EXPONENT = -1100, WIDEST_EXPONENT = 20000 };

uint64_t dice_below(dice *random, uint64_t count)
{
  return hash_mix(0x5eed, random->state++ * 0x9e3779b97f4a7c15U) % count;
}

long dice_between(dice *random, long low, long high)
{
  return high > low ? low + (long)dice_below(random, (uint64_t)(high - low) + 1) : low;
}

void draw_fraction(mpfr_ptr result, dice *random)
{
  mpfr_set_zero(result, 1);
  for (int i = 0; i < 3; i++) {
    mpfr_add_d(result, result, (double)dice_below(random, (uint64_t)1 << 48), MPFR_RNDN);
    mpfr_div_2ui(result, result, 48, MPFR_RNDN);
  }
}

static long precision_of(format grid)
{
  return grid.precision > DRAW_BITS / 2 ? DEFAULT_PRECISION : grid.precision;
}

static long least_exponent(format grid)
{
  return grid.min_exponent < -WIDEST_EXPONENT ? DEFAULT_MIN_EXPONENT : grid.min_exponent;
}

static void random_sign(mpfr_ptr x, dice *random)
{
  mpfr_setsign(x, x, dice_one_in(random, 2), MPFR_RNDN);
}

/* A finite stand-in for an infinite end: often of ordinary size, sometimes as large as can be. */
static void stand_in(mpfr_ptr end, dice *random, mpfr_srcptr other, format grid)
{
  long widest = grid.precision == NO_PRECISION ? 70 : 3 - least_exponent(grid);
  long exponent = dice_between(random, 0, dice_one_in(random, 3) ? widest : 8);
  if (mpfr_regular_p(other) && dice_one_in(random, 2))
    exponent = mpfr_get_exp(other) + dice_between(random, -2, 2);
  mpfr_set_si_2exp(end, mpfr_sgn(end), exponent, MPFR_RNDN);
  if (mpfr_number_p(other))
    mpfr_add(end, end, other, MPFR_RNDN);
}

/* low + (high - low) * fraction. */
static void interpolate(mpfr_ptr fraction, mpfr_srcptr low, mpfr_srcptr high)
{
  DRAW_NUMBER(width);
  mpfr_sub(width, high, low, MPFR_RNDN);
  mpfr_fma(fraction, fraction, width, low, MPFR_RNDN);
}

/* Every binade of the range is as likely, or the few largest are, or those around 1. */
static void draw_by_binade(mpfr_ptr result, dice *random, mpfr_srcptr low, mpfr_srcptr high,
                           format grid)
{
  bool spans_zero = mpfr_sgn(low) * mpfr_sgn(high) <= 0;
  bool negative = mpfr_sgn(high) <= 0 || (mpfr_sgn(low) < 0 && dice_one_in(random, 2));
  mpfr_srcptr far = negative ? low : high, near = negative ? high : low;
  long top = mpfr_get_exp(far);
  long bottom = spans_zero ? least_exponent(grid) + 1 : mpfr_get_exp(near);
  long exponent = dice_between(random, bottom, top);
  switch (dice_below(random, 6)) {
  case 0: exponent = top - dice_between(random, 0, precision_of(grid)); break;
  case 1: exponent = top - dice_between(random, 0, 6); break;
  case 2: exponent = bottom + dice_between(random, 0, precision_of(grid)); break;
  case 3: exponent = dice_between(random, -4, 6); break;
  default: break;
  }
  if (exponent < bottom || exponent > top)
    exponent = dice_between(random, bottom, top);
  draw_fraction(result, random);
  mpfr_add_ui(result, result, 1, MPFR_RNDN);
  mpfr_mul_2si(result, result, exponent - 1, MPFR_RNDN);
  mpfr_setsign(result, result, negative, MPFR_RNDN);
}

static void draw_finite(mpfr_ptr result, dice *random, mpfr_srcptr low, mpfr_srcptr high,
                        format grid)
{
  uint64_t style = dice_below(random, 32);
  bool upper = dice_one_in(random, 2);
  if (style < 3 || mpfr_greaterequal_p(low, high)) {
    mpfr_set(result, upper ? high : low, MPFR_RNDN);
  } else if (style < 4) {
    mpfr_set_si(result, upper ? 0 : dice_between(random, -2, 2), MPFR_RNDN);
  } else if (style < 20) {
    draw_fraction(result, random);
    if (style < 8)
      mpfr_div_2si(result, result, dice_between(random, 2, upper ? 8 : 30), MPFR_RNDN);
    bool from_above = dice_one_in(random, 2);
    interpolate(result, from_above ? high : low, from_above ? low : high);
  } else {
    draw_by_binade(result, random, low, high, grid);
    if (style < 23)
      draw_near_power(result, random, result);
  }
}

void draw_between(mpfr_ptr result, dice *random, mpfr_srcptr low, mpfr_srcptr high, format grid)
{
  DRAW_NUMBER(from);
  DRAW_NUMBER(to);
  mpfr_set(from, low, MPFR_RNDU);
  mpfr_set(to, high, MPFR_RNDD);
  if (mpfr_inf_p(low))
    stand_in(from, random, high, grid);
  if (mpfr_inf_p(high))
    stand_in(to, random, low, grid);
  draw_finite(result, random, from, to, grid);
  mpfr_max(result, result, from, MPFR_RNDN);
  mpfr_min(result, result, to, MPFR_RNDN);
}

void draw_near(mpfr_ptr result, dice *random, mpfr_srcptr value, format grid)
{
  long top = mpfr_zero_p(value) ? least_exponent(grid) : mpfr_get_exp(value);
  long unit = top - precision_of(grid);
  unit = unit > grid.min_exponent ? unit : grid.min_exponent;
  DRAW_NUMBER(step);
  draw_fraction(step, random);
  mpfr_add_ui(step, step, 1, MPFR_RNDN);
  long nearest = dice_one_in(random, 2) && top - 12 > unit ? top - 12 : unit;
  mpfr_mul_2si(step, step, dice_between(random, nearest, top - 1), MPFR_RNDN);
  random_sign(step, random);
  mpfr_add(result, value, step, MPFR_RNDN);
}

void draw_near_power(mpfr_ptr result, dice *random, mpfr_srcptr value)
{
  if (mpfr_zero_p(value)) {
    mpfr_set_zero(result, 1);
    return;
  }
  long exponent = mpfr_get_exp(value) - dice_between(random, 0, 1);
  bool negative = mpfr_sgn(value) < 0;
  draw_fraction(result, random);
  mpfr_div_2si(result, result, dice_between(random, 2, dice_one_in(random, 2) ? 10 : 70),
               MPFR_RNDN);
  if (dice_one_in(random, 3))
    mpfr_neg(result, result, MPFR_RNDN);
  mpfr_add_ui(result, result, 1, MPFR_RNDN);
  mpfr_mul_2si(result, result, exponent, MPFR_RNDN);
  mpfr_setsign(result, result, negative, MPFR_RNDN);
}
