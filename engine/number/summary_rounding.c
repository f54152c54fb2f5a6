#include "number/summary_rounding.h"

static bool exceeds_threshold(const summary *x, rounding how)
{
  if (how.grid.min_exponent == NO_MIN_EXPONENT)
    return true;
  dyadic threshold = dyadic_power_of_two(how.grid.min_exponent);
  return dyadic_compare(&x->least, &threshold) > 0;
}

bool summary_rounds_exactly(const summary *x, rounding how)
{
  switch (how.kind) {
  case ROUNDING_FLUSH:
    return exceeds_threshold(x, how) || x->grid.min_exponent > how.grid.min_exponent;
  case ROUNDING_RELATIVE: return interval_is_zero(&x->range) && exceeds_threshold(x, how);
  default: return summary_fits(x, how.grid);
  }
}

static summary relative_factor(rounding how)
{
  interval error = interval_symmetric(dyadic_power_of_two(-(long)how.grid.precision));
  summary factor = summary_of_range(interval_add_long(&error, 1));
  summary_settle(&factor);
  return factor;
}

/* Roundings to a grid are monotonic, add no bit, and keep a multiple of 2^k one. */
static summary round_to_grid(const summary *x, rounding how)
{
  bool faithful = how.kind == ROUNDING_FAITHFUL;
  direction down = faithful ? ROUND_DN : how.direction, up = faithful ? ROUND_UP : how.direction;
  summary result = summary_of_range(interval_between(dyadic_round(&x->range.low, how.grid, down),
                                                     dyadic_round(&x->range.high, how.grid, up)));
  if (down == ROUND_UP || (down == ROUND_ZR && x->range.low.sign < 0))
    result.range.low_open = x->range.low_open && !dyadic_compare(&x->range.low, &result.range.low);
  if (up == ROUND_DN || (up == ROUND_ZR && x->range.high.sign > 0))
    result.range.high_open =
        x->range.high_open && !dyadic_compare(&x->range.high, &result.range.high);
  result.least = dyadic_round(&x->least, how.grid, ROUND_ZR);
  result.nonzero = x->nonzero && x->grid.min_exponent >= how.grid.min_exponent;
  result.grid = x->grid;
  summary member = summary_unknown();
  member.grid = how.grid;
  return summary_meet(&result, &member);
}

summary summary_round(const summary *x, rounding how)
{
  if (summary_rounds_exactly(x, how))
    return *x;
  if (how.kind == ROUNDING_RELATIVE) {
    summary factor = relative_factor(how);
    return exceeds_threshold(x, how) ? summary_mul(x, &factor) : summary_unknown();
  }
  summary changed = summary_of_range(interval_from_long(0));
  if (how.kind == ROUNDING_FLUSH)
    summary_settle(&changed);
  else
    changed = round_to_grid(x, how);
  return rounding_lands_on_grid(how) ? changed : summary_hull(x, &changed);
}

/* An upper end for the operands whose rounding is at most `end`, a member of the format. */
static interval operands_up_to(const dyadic *end, format grid, bool nearest, bool may_descend)
{
  interval result = interval_between(dyadic_infinity(-1), *end);
  if (!may_descend || end->infinite || (!end->sign && grid.min_exponent == NO_MIN_EXPONENT))
    return result;
  dyadic step = dyadic_power_of_two(dyadic_unit(end, grid) - nearest);
  result.high = dyadic_add(end, &step, MPFR_RNDU);
  result.high_open = !nearest;
  return result;
}

static interval unround_range(const interval *y, rounding how)
{
  bool directed = how.kind != ROUNDING_FAITHFUL;
  bool nearest = directed && direction_is_nearest(how.direction);
  direction way = directed ? how.direction : ROUND_OD;
  dyadic negated_low = dyadic_neg(&y->low);
  interval above = operands_up_to(&y->high, how.grid, nearest,
                                  way != ROUND_UP && !(way == ROUND_ZR && y->high.sign < 0));
  interval below = operands_up_to(&negated_low, how.grid, nearest,
                                  way != ROUND_DN && !(way == ROUND_ZR && y->low.sign > 0));
  below = interval_neg(&below);
  return interval_intersect(&above, &below);
}

summary summary_unround(const summary *y, rounding how)
{
  if (how.kind == ROUNDING_RELATIVE) {
    summary factor = relative_factor(how);
    return how.grid.min_exponent == NO_MIN_EXPONENT ? summary_div(y, &factor) : summary_unknown();
  }
  if (how.kind == ROUNDING_FLUSH) {
    if (y->nonzero || how.grid.min_exponent == NO_MIN_EXPONENT)
      return *y;
    summary tiny = summary_of_range(interval_symmetric(dyadic_power_of_two(how.grid.min_exponent)));
    return summary_hull(y, &tiny);
  }
  if (format_equal(how.grid, FORMAT_REALS))
    return *y;
  interval members = interval_between(dyadic_round(&y->range.low, how.grid, ROUND_DN),
                                      dyadic_round(&y->range.high, how.grid, ROUND_UP));
  summary result = summary_of_range(unround_range(&members, how));
  dyadic least = dyadic_round(&y->least, how.grid, ROUND_ZR);
  if (least.sign) {
    dyadic unit = dyadic_power_of_two(dyadic_unit(&least, how.grid));
    result.least = dyadic_sub(&least, &unit, MPFR_RNDD);
  }
  result.nonzero = y->nonzero;
  return result;
}

static bool is_nearest_or_exact(rounding how)
{
  return how.kind != ROUNDING_FAITHFUL && direction_is_nearest(how.direction);
}

/* The sign that the error cannot oppose, or zero. */
static int error_sign(const summary *x, rounding how)
{
  int side = x->range.low.sign >= 0 ? 1 : x->range.high.sign <= 0 ? -1 : 0;
  if (how.kind == ROUNDING_FAITHFUL)
    return 0;
  switch (how.direction) {
  case ROUND_DN: return -1;
  case ROUND_UP: return 1;
  case ROUND_ZR: return -side;
  case ROUND_AW: return side;
  default: return 0;
  }
}

static interval one_sided(interval error, int sign)
{
  if (sign > 0)
    error = (interval){.high = error.high, .high_open = error.high_open};
  if (sign < 0)
    error = (interval){.low = error.low, .low_open = error.low_open};
  return error;
}

/* To nearest: half a unit, and never more than the distance to zero or to the power of two below.
   Otherwise: less than a unit. A power of two is exact, so it counts in the binade below. */
static interval grid_error(const summary *x, rounding how)
{
  dyadic most = interval_magnitude(&x->range);
  if (most.infinite && how.grid.precision != NO_PRECISION)
    return one_sided(interval_whole(), error_sign(x, how));
  long unit = dyadic_unit(&most, how.grid);
  bool has_finer_binade = unit > how.grid.min_exponent;
  if (!is_nearest_or_exact(how)) {
    unit -= has_finer_binade && dyadic_is_power_of_two(&most);
    interval error = interval_symmetric(dyadic_power_of_two(unit));
    error.low_open = error.high_open = true;
    return one_sided(error, error_sign(x, how));
  }
  dyadic radius = dyadic_power_of_two(unit - 1);
  if (has_finer_binade) {
    dyadic binade = dyadic_power_of_two(most.exponent - 1), below = dyadic_power_of_two(unit - 2);
    dyadic excess = dyadic_sub(&most, &binade, MPFR_RNDU), either = dyadic_max(&excess, &below);
    radius = dyadic_min(&radius, &either);
  }
  return interval_symmetric(dyadic_min(&radius, &most));
}

summary summary_rounding_error(const summary *x, rounding how)
{
  if (summary_rounds_exactly(x, how))
    return summary_of_range(interval_from_long(0));
  if (how.kind == ROUNDING_RELATIVE) {
    interval relative = summary_relative_error(x, how);
    return exceeds_threshold(x, how) ? summary_of_range(interval_mul(&x->range, &relative))
                                     : summary_unknown();
  }
  if (how.kind == ROUNDING_FLUSH) {
    interval tiny = interval_symmetric(dyadic_power_of_two(how.grid.min_exponent));
    interval lost = interval_neg(&x->range), none = interval_from_long(0);
    lost = interval_hull(&lost, &none);
    return summary_of_range(interval_intersect(&lost, &tiny));
  }
  summary error = summary_of_range(grid_error(x, how));
  error.grid.min_exponent = x->grid.min_exponent;
  /* Without underflow, the error is made of the bits that were dropped; to nearest, all but the
   * first. */
  if (x->grid.precision != NO_PRECISION && x->grid.min_exponent >= how.grid.min_exponent)
    error.grid.precision = x->grid.precision - how.grid.precision -
                           (is_nearest_or_exact(how) && x->grid.precision > how.grid.precision + 1);
  return error;
}

error_model summary_error_model(const summary *x, rounding how)
{
  error_model model = {.relative = interval_from_long(0)};
  if (summary_rounds_exactly(x, how))
    return model;
  long exponent = how.grid.min_exponent;
  if (how.kind == ROUNDING_FLUSH) {
    model.absolute = dyadic_power_of_two(exponent);
  } else if (how.kind == ROUNDING_RELATIVE) {
    model.relative = interval_symmetric(dyadic_power_of_two(-(long)how.grid.precision));
    model.absolute = exceeds_threshold(x, how) ? (dyadic){0} : dyadic_infinity(1);
  } else {
    bool nearest = is_nearest_or_exact(how), directed = how.kind != ROUNDING_FAITHFUL;
    int side = x->range.low.sign >= 0 ? 1 : x->range.high.sign <= 0 ? -1 : 0;
    int sign = directed && how.direction == ROUND_ZR   ? -1
               : directed && how.direction == ROUND_AW ? 1
                                                       : error_sign(x, how) * side;
    if (how.grid.precision != NO_PRECISION)
      model.relative = one_sided(
          interval_symmetric(dyadic_power_of_two(1L - how.grid.precision - nearest)), sign);
    /* A multiple of the smallest subnormal is exact below the normal range. */
    if (!summary_is_normal(x, how.grid) && x->grid.min_exponent < exponent)
      model.absolute = dyadic_power_of_two(exponent - nearest);
  }
  return model;
}

interval summary_relative_error(const summary *x, rounding how)
{
  error_model model = summary_error_model(x, how);
  if (!model.absolute.sign)
    return model.relative;
  if (how.kind == ROUNDING_RELATIVE)
    return interval_whole();
  if (how.kind == ROUNDING_FLUSH)
    return interval_between(dyadic_from_long(-1), (dyadic){0});
  /* The error is of one kind or the other, and no rounding crosses zero. */
  interval tiny = interval_symmetric(dyadic_div(&model.absolute, &x->least, MPFR_RNDU));
  interval possible = interval_between(dyadic_from_long(-1), dyadic_infinity(1));
  if (is_nearest_or_exact(how))
    possible.high = dyadic_from_long(1);
  else if (how.kind != ROUNDING_FAITHFUL && how.direction == ROUND_ZR)
    possible.high = (dyadic){0};
  tiny = interval_intersect(&tiny, &possible);
  return interval_hull(&tiny, &model.relative);
}
