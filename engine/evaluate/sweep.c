#include "evaluate/sweep.h"

#include <fenv.h>
#include <float.h>

#include "evaluate/batch.h"
#include "evaluate/evaluate.h"
#include "evaluate/grid.h"

_Static_assert(FLT_EVAL_METHOD == 0 && DBL_MANT_DIG == 53, "a ball's operations need binary64");

/* The same members within the range, as a format that fits a double; if there is one. */
static format narrowed_grid(const interval *range, format grid)
{
  dyadic most = interval_magnitude(range), least = interval_mignitude(range);
  if (grid.precision > 53 && (!most.sign || (long)most.exponent - grid.min_exponent <= 53))
    grid.precision = 53;
  if (grid.min_exponent < -1074 && least.sign && least.exponent > -1000)
    grid.min_exponent = -1074;
  return grid;
}

bool sweep_axis_of(sweep_axis *result, const term *input, const summary *known)
{
  const interval *range = &known->range;
  double low = dyadic_to_double(&range->low, MPFR_RNDD);
  double high = dyadic_to_double(&range->high, MPFR_RNDU);
  format grid = low == high ? (format){53, -1074} : narrowed_grid(range, known->grid);
  if (!(low <= high && low > -0x1p1023 && high < 0x1p1023) || !grid_fits_double(grid))
    return false;
  low = grid_round(low, grid, ROUND_UP);
  high = grid_round(high, grid, ROUND_DN);
  if (!(low <= high))
    return false;
  int64_t first = grid_rank(low, grid);
  *result = (sweep_axis){input, grid, first, (uint64_t)grid_rank(high, grid) - (uint64_t)first + 1};
  return true;
}

typedef struct {
  const sweep_axis *axes;
  size_t axis_count;
  uint64_t position[SWEEP_MOST_AXES];
  double values[SWEEP_MOST_AXES][BATCH_SIZE];
} odometer;

/* Consecutive members, by adding the spacing as long as it stays the same. */
static void fill(double *values, int count, const sweep_axis *axis, uint64_t position)
{
  int64_t rank = (int64_t)((uint64_t)axis->first + position);
  double first = grid_member(rank, axis->grid), last = grid_member(rank + count - 1, axis->grid);
  long unit = grid_unit(first, axis->grid);
  bool is_even = (first > 0) == (last > 0) && unit == grid_unit(last, axis->grid);
  double spacing = ldexp(1, (int)unit);
  for (int i = 0; i < count; i++)
    values[i] = is_even ? first + i * spacing : grid_member(rank + i, axis->grid);
}

/* Returns how many points there are: zero at the end. */
static int next_points(odometer *box)
{
  int count = 0;
  const sweep_axis *axes = box->axes;
  size_t last = box->axis_count - 1;
  while (count < BATCH_SIZE && box->position[last] < axes[last].count) {
    uint64_t left = axes[0].count - box->position[0];
    int run = left < (uint64_t)(BATCH_SIZE - count) ? (int)left : BATCH_SIZE - count;
    fill(box->values[0] + count, run, &axes[0], box->position[0]);
    for (size_t k = 1; k <= last; k++) {
      fill(box->values[k] + count, 1, &axes[k], box->position[k]);
      for (int i = 1; i < run; i++)
        box->values[k][count + i] = box->values[k][count];
    }
    count += run;
    box->position[0] += (uint64_t)run;
    for (size_t k = 0; k < last && box->position[k] == axes[k].count; k++) {
      box->position[k] = 0;
      box->position[k + 1]++;
    }
  }
  return count;
}

static truth holds_exactly(evaluator *exact, const prop *p, const odometer *box, int lane)
{
  mpq_t value;
  mpq_init(value);
  for (size_t k = 0; k < box->axis_count; k++) {
    mpq_set_d(value, box->values[k][lane]);
    evaluator_set(exact, box->axes[k].input, value);
  }
  mpq_clear(value);
  return evaluator_holds(exact, p);
}

/* False, with the result filled in, at the first point that is not shown true. */
static bool check_points(sweep_result *result, const prop *p, const odometer *box, int count,
                         batch *points, evaluator *exact)
{
  for (size_t k = 0; k < box->axis_count; k++) {
    ball *inputs = batch_input(points, k);
    for (int i = 0; i < count; i++)
      inputs[i] = ball_exact(box->values[k][i]);
  }
  const ball *truths = batch_run(points, count, &result->steps);
  for (int i = 0; i < count; i++) {
    if (ball_is(truths[i], true))
      continue;
    uint64_t before = evaluator_steps(exact);
    truth holds = holds_exactly(exact, p, box, i);
    result->steps += evaluator_steps(exact) - before;
    if (holds == TRUTH_TRUE)
      continue;
    result->status = holds == TRUTH_FALSE ? SWEEP_FALSE : SWEEP_UNDECIDED;
    for (size_t k = 0; k < box->axis_count; k++)
      result->point[k] = box->values[k][i];
    return false;
  }
  return true;
}

sweep_result sweep(const prop *p, const sweep_axis *axes, size_t axis_count, arb_library *arb,
                   uint64_t most_steps)
{
  sweep_result result = {.status = SWEEP_UNFINISHED};
  if (!axis_count || axis_count > SWEEP_MOST_AXES || fegetround() != FE_TONEAREST)
    return result;
  const term *inputs[SWEEP_MOST_AXES];
  double total = 1, done = 0;
  for (size_t k = 0; k < axis_count; k++) {
    inputs[k] = axes[k].input;
    total *= (double)axes[k].count;
  }
  arena memory = {0};
  batch *points = batch_new(&memory, p, inputs, axis_count, arb);
  result.steps = memory.held / 256;
  evaluator *exact = evaluator_new();
  evaluator_choose(exact, EVALUATOR_NO_CHOICE);
  odometer box = {axes, .axis_count = axis_count};
  /* The first points pay for constants and polynomials, so a part of the steps does not count. */
  for (double grace = (double)most_steps / 64;
       result.steps <= most_steps &&
       ((double)result.steps <= grace ||
        ((double)result.steps - grace) * total <= (double)most_steps * (done + BATCH_SIZE));) {
    int count = next_points(&box);
    if (!count)
      result.status = SWEEP_HOLDS;
    if (!count || !check_points(&result, p, &box, count, points, exact))
      break;
    done += count;
  }
  evaluator_free(exact);
  arena_clear(&memory);
  return result;
}
