/* A correct rounding goes wrong only where the real value is very near to a boundary between two
   results, which may be one input in millions. Over a run of consecutive inputs that value is
   nearly a parabola, so two additions an input find the nearest approach. */
#include "witness/space.h"

enum { MOST_RUN_BITS = 18, INPUTS_PER_STEP = 100 };

static long unit_at(mpfr_srcptr x, format grid)
{
  long unit = mpfr_get_exp(x) - (long)grid.precision;
  return grid.precision == NO_PRECISION || unit < grid.min_exponent ? grid.min_exponent : unit;
}

/* A run of 2^bits inputs, 2^step apart. */
typedef struct {
  space *inputs;
  space_axis *axis;
  mpfr_ptr start;
  long step;
  int bits;
} run;

static void move_to(const run *along, long offset)
{
  DRAW_NUMBER(x);
  mpfr_set_si_2exp(x, offset, along->step, MPFR_RNDN);
  mpfr_add(x, x, along->start, MPFR_RNDN);
  space_set(along->inputs, along->axis, x);
}

/* The first 64 bits after the binary point. */
static uint64_t fraction_of(mpfr_srcptr x)
{
  DRAW_NUMBER(rest);
  mpfr_floor(rest, x);
  mpfr_sub(rest, x, rest, MPFR_RNDZ);
  uint64_t bits = 0;
  for (int half = 0; half < 2; half++) {
    mpfr_mul_2ui(rest, rest, 32, MPFR_RNDZ);
    unsigned long word = mpfr_get_ui(rest, MPFR_RNDZ);
    mpfr_sub_ui(rest, rest, word, MPFR_RNDZ);
    bits = bits << 32 | word;
  }
  return bits;
}

/* The k below 2^bits for which the parabola through the three values, at k = 0, 2^(bits - 1) and
   2^bits, is nearest to an integer. */
static long nearest_approach(mpfr_srcptr first, mpfr_srcptr middle, mpfr_srcptr last, int bits)
{
  DRAW_NUMBER(slope);
  DRAW_NUMBER(bend);
  DRAW_NUMBER(part);
  mpfr_add(bend, first, last, MPFR_RNDN);
  mpfr_mul_2ui(part, middle, 1, MPFR_RNDN);
  mpfr_sub(bend, bend, part, MPFR_RNDN);
  mpfr_mul_2si(bend, bend, 1 - 2 * bits, MPFR_RNDN);
  mpfr_sub(slope, last, first, MPFR_RNDN);
  mpfr_mul_2si(slope, slope, -bits, MPFR_RNDN);
  mpfr_mul_ui(part, bend, (1UL << bits) - 1, MPFR_RNDN);
  mpfr_sub(slope, slope, part, MPFR_RNDN);
  uint64_t value = fraction_of(first), difference = fraction_of(slope);
  uint64_t second_difference = 2 * fraction_of(bend), least = UINT64_MAX;
  long nearest = 0;
  for (long k = 0; k < 1L << bits; k++, value += difference, difference += second_difference) {
    uint64_t distance = value >> 63 ? -value : value;
    if (distance < least) {
      least = distance;
      nearest = k;
    }
  }
  return nearest;
}

/* The operand at the run's start, middle and end, scaled so that the boundaries are the integers.
 */
static bool sample_run(mpfr_ptr const values[3], const run *along, const term *rounded)
{
  long unit = 0;
  for (int i = 0; i < 3; i++) {
    move_to(along, (long)i << (along->bits - 1));
    mpfr_srcptr value = evaluator_estimate(along->inputs->point, rounded->left);
    if (!value || !mpfr_regular_p(value))
      return false;
    unit = i ? unit : unit_at(value, rounded->rounding.grid);
    mpfr_mul_2si(values[i], value, -unit, MPFR_RNDN);
    if (direction_is_nearest(rounded->rounding.direction))
      mpfr_sub_d(values[i], values[i], 0.5, MPFR_RNDN);
  }
  return true;
}

/* Where the operand is so flat that the run crosses no boundary, one step of the secant method puts
   the nearest at its middle. Returns whether the run moved. */
static bool centre_on_boundary(const run *along, mpfr_ptr const values[3])
{
  DRAW_NUMBER(rise);
  DRAW_NUMBER(shift);
  mpfr_sub(rise, values[2], values[0], MPFR_RNDN);
  if (!mpfr_regular_p(rise) || mpfr_get_exp(rise) > 0)
    return false;
  mpfr_round(shift, values[1]);
  mpfr_sub(shift, shift, values[1], MPFR_RNDN);
  mpfr_div(shift, shift, rise, MPFR_RNDN);
  mpfr_mul_2si(shift, shift, along->bits, MPFR_RNDN);
  mpfr_round(shift, shift);
  mpfr_mul_2si(shift, shift, along->step, MPFR_RNDN);
  mpfr_add(along->start, along->start, shift, MPFR_RNDN);
  return true;
}

void space_find_hard_case(space *inputs, const term *rounded, space_axis *axis)
{
  DRAW_NUMBER(start);
  DRAW_NUMBER(first);
  DRAW_NUMBER(middle);
  DRAW_NUMBER(last);
  mpfr_ptr const values[] = {first, middle, last};
  mpfr_set_q(start, axis->value, MPFR_RNDN);
  if (mpfr_zero_p(start) || axis->grid.precision == NO_PRECISION)
    return;
  /* Beyond half the precision, the cubic term shows. */
  int bits = axis->grid.precision / 2 - 2;
  run along = {inputs, axis, start, unit_at(start, axis->grid),
               bits < 1               ? 1
               : bits > MOST_RUN_BITS ? MOST_RUN_BITS
                                      : bits};
  if (!sample_run(values, &along, rounded) ||
      (centre_on_boundary(&along, values) && !sample_run(values, &along, rounded)))
    return;
  inputs->moves += (1U << along.bits) / INPUTS_PER_STEP;
  move_to(&along, nearest_approach(first, middle, last, along.bits));
}
