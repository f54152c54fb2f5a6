#include "witness/space.h"

#include "term/walk.h"

enum { REAL_VARIABLE_BITS = 120 };

bool space_varies(const space *inputs, const term *t)
{
  return t && map_get(&inputs->varying, t->id);
}

const space_range *space_range_of(const space *inputs, const term *t)
{
  return map_get(&inputs->range_of, t->id);
}

uint64_t space_steps(const space *inputs)
{
  return evaluator_steps(inputs->point) + inputs->moves;
}

static void note_rounding(space *inputs, const term *t)
{
  static const uint64_t relevant_bits[] = {[ROUNDING_FAITHFUL] = MACHINE_MODE_MASK,
                                           [ROUNDING_OPTIONAL] = MACHINE_SPILLS,
                                           [ROUNDING_FLUSH] = MACHINE_FLUSHES,
                                           [ROUNDING_RELATIVE] = UINT32_MAX};
  inputs->choice_mask |= relevant_bits[t->rounding.kind];
  if (space_varies(inputs, t))
    VECTOR_PUSH(&inputs->memory, inputs->roundings, t);
}

static void note_term(void *data, const term *t)
{
  space *inputs = data;
  if (t->kind == TERM_VARIABLE || t->kind == TERM_SELECT || space_varies(inputs, t->left) ||
      space_varies(inputs, t->right))
    map_put(&inputs->memory, &inputs->varying, t->id, t);
  if (t->kind == TERM_ROUND)
    note_rounding(inputs, t);
  if (t->kind == TERM_SELECT)
    VECTOR_PUSH(&inputs->memory, inputs->branches, t->condition);
  if (t->kind != TERM_VARIABLE)
    return;
  space_axis *axis = ARENA_NEW(&inputs->memory, space_axis, 1);
  axis->variable = t;
  axis->grid = t->grid;
  mpq_init(axis->value);
  evaluator_set(inputs->point, t, axis->value);
  VECTOR_PUSH(&inputs->memory, inputs->axes, axis);
  map_put(&inputs->memory, &inputs->axis_of, t->id, axis);
}

static void init_infinite(mpfr_ptr end, arena *memory, int sign)
{
  void *limbs = arena_reserve(memory, mpfr_custom_get_size(DRAW_BITS));
  mpfr_custom_init_set(end, sign * MPFR_INF_KIND, 0, DRAW_BITS, limbs);
}

/* subject <= end if `upper`, else subject >= end. */
static void narrow(space *inputs, const term *subject, mpfr_srcptr end, bool upper)
{
  if (!end)
    return;
  space_range *range = map_get(&inputs->range_of, subject->id);
  if (!range) {
    range = ARENA_NEW(&inputs->memory, space_range, 1);
    range->subject = subject;
    init_infinite(range->low, &inputs->memory, -1);
    init_infinite(range->high, &inputs->memory, 1);
    if (subject->kind == TERM_ABS)
      mpfr_set_zero(range->low, 1);
    map_put(&inputs->memory, &inputs->range_of, subject->id, range);
    VECTOR_PUSH(&inputs->memory, inputs->ranges, range);
  }
  if (upper)
    mpfr_min(range->high, range->high, end, MPFR_RNDD);
  else
    mpfr_max(range->low, range->low, end, MPFR_RNDU);
  if (upper && subject->kind == TERM_ABS) {
    DRAW_NUMBER(opposite);
    mpfr_neg(opposite, end, MPFR_RNDN);
    narrow(inputs, subject->left, end, true);
    narrow(inputs, subject->left, opposite, false);
  }
}

static void note_order(space *inputs, const term *smaller, const term *larger)
{
  if (space_varies(inputs, smaller) && !space_varies(inputs, larger))
    narrow(inputs, smaller, evaluator_estimate(inputs->point, larger), true);
  if (space_varies(inputs, larger) && !space_varies(inputs, smaller))
    narrow(inputs, larger, evaluator_estimate(inputs->point, smaller), false);
}

static void note_literal(space *inputs, const prop *p)
{
  space_axis *axis = prop_is_atom(p) ? map_get(&inputs->axis_of, p->a->id) : NULL;
  if (p->kind == PROP_NOT && p->left->kind == PROP_LE) {
    note_order(inputs, p->left->b, p->left->a);
  } else if (p->kind == PROP_LE) {
    note_order(inputs, p->a, p->b);
  } else if (p->kind == PROP_BOUND) {
    note_order(inputs, p->low, p->a);
    note_order(inputs, p->a, p->high);
  } else if (p->kind == PROP_FIX && axis && p->bits > axis->grid.min_exponent) {
    axis->grid.min_exponent = p->bits;
  } else if (p->kind == PROP_FLT && axis && p->bits > 0 && p->bits < axis->grid.precision) {
    axis->grid.precision = p->bits;
  }
}

static void add_hypothesis(space *inputs, map *seen, const prop *p)
{
  if (map_get(seen, p->id))
    return;
  map_put(&inputs->memory, seen, p->id, p);
  if (p->kind == PROP_AND) {
    add_hypothesis(inputs, seen, p->left);
    add_hypothesis(inputs, seen, p->right);
  } else {
    VECTOR_PUSH(&inputs->memory, inputs->hypotheses, p);
    note_literal(inputs, p);
  }
}

void space_init(space *inputs, const prop *hypotheses, const prop *claim)
{
  *inputs = (space){.point = evaluator_new()};
  mpq_init(inputs->spare);
  walk terms = {.data = inputs, .visit_term = note_term};
  walk_prop(&terms, hypotheses);
  walk_prop(&terms, claim);
  walk_clear(&terms);
  map seen = {0};
  add_hypothesis(inputs, &seen, hypotheses);
}

void space_clear(space *inputs)
{
  for (size_t i = 0; i < inputs->axes.count; i++)
    mpq_clear(inputs->axes.items[i]->value);
  mpq_clear(inputs->spare);
  evaluator_free(inputs->point);
  arena_clear(&inputs->memory);
}

truth space_holds(space *inputs, const prop *p)
{
  enum { CAREFUL_ALLOWANCE = 20000 };
  truth answer = evaluator_glance(inputs->point, p);
  uint64_t before = space_steps(inputs);
  if (answer == TRUTH_UNKNOWN && inputs->careful_steps < CAREFUL_ALLOWANCE + before / 3) {
    answer = evaluator_holds(inputs->point, p);
    inputs->careful_steps += space_steps(inputs) - before;
  }
  return answer;
}

void space_set_exact(space *inputs, space_axis *axis, mpq_srcptr value)
{
  inputs->moves++;
  if (mpq_equal(axis->value, value))
    return;
  mpq_set(axis->value, value);
  evaluator_set(inputs->point, axis->variable, value);
}

/* MPFR's directed roundings compose, so rounding twice does no harm. */
static void round_to_grid(mpfr_ptr x, format grid, mpfr_rnd_t mode)
{
  MPFR_DECL_INIT(shorter, REAL_VARIABLE_BITS);
  if (grid.precision < REAL_VARIABLE_BITS)
    mpfr_custom_init_set(shorter, MPFR_ZERO_KIND, 0, grid.precision,
                         mpfr_custom_get_significand(shorter));
  mpfr_set(shorter, x, mode);
  mpfr_set(x, shorter, MPFR_RNDN);
  if (grid.min_exponent == NO_MIN_EXPONENT)
    return;
  mpfr_mul_2si(x, x, -(long)grid.min_exponent, MPFR_RNDN);
  mpfr_rint(x, x, mode);
  mpfr_mul_2si(x, x, grid.min_exponent, MPFR_RNDN);
}

void space_set(space *inputs, space_axis *axis, mpfr_srcptr value)
{
  enum { EXPONENT_LIMIT = 1 << 15, SETTING_STEPS = 8 };
  DRAW_NUMBER(member);
  mpfr_set(member, value, MPFR_RNDN);
  round_to_grid(member, axis->grid, dice_one_in(&inputs->random, 2) ? MPFR_RNDD : MPFR_RNDU);
  const space_range *range = space_range_of(inputs, axis->variable);
  if (range && (mpfr_less_p(member, range->low) || mpfr_greater_p(member, range->high))) {
    bool below = mpfr_less_p(member, range->low);
    mpfr_set(member, below ? range->low : range->high, MPFR_RNDN);
    round_to_grid(member, axis->grid, below ? MPFR_RNDU : MPFR_RNDD);
  }
  inputs->moves += SETTING_STEPS;
  if (mpfr_zero_p(member) || (mpfr_regular_p(member) && mpfr_get_exp(member) < EXPONENT_LIMIT &&
                              mpfr_get_exp(member) > -EXPONENT_LIMIT)) {
    mpfr_get_q(inputs->spare, member);
    space_set_exact(inputs, axis, inputs->spare);
  }
}

void space_choose(space *inputs, uint64_t choice)
{
  inputs->choice = choice & inputs->choice_mask;
  evaluator_choose(inputs->point, inputs->choice);
}

void space_redraw(space *inputs, space_axis *axis)
{
  DRAW_NUMBER(low);
  DRAW_NUMBER(high);
  DRAW_NUMBER(value);
  mpfr_set_inf(low, -1);
  mpfr_set_inf(high, 1);
  const space_range *range = space_range_of(inputs, axis->variable);
  draw_between(value, &inputs->random, range ? range->low : low, range ? range->high : high,
               axis->grid);
  space_set(inputs, axis, value);
}
