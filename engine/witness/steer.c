/* Inverts terms and propositions, to move a point where they have the value wanted. */
#include "witness/space.h"

enum { INVERSION_STEPS = 3, FUNCTION_INVERSION_STEPS = 40 };

static const format wide_grid = {64, -1100};

/* Copies the term's present value, or zero if it has none. */
static void read_value(mpfr_ptr result, space *inputs, const term *t)
{
  mpfr_srcptr value = evaluator_estimate(inputs->point, t);
  if (value)
    mpfr_set(result, value, MPFR_RNDN);
  else
    mpfr_set_zero(result, 1);
}

/* Whether to change the left one of two terms. */
static bool pick_left(space *inputs, const term *left, const term *right)
{
  if (!space_varies(inputs, left) || !space_varies(inputs, right))
    return !space_varies(inputs, right);
  if (dice_one_in(&inputs->random, 2) && left->depth != right->depth)
    return left->depth < right->depth;
  return dice_one_in(&inputs->random, 2);
}

/* The bits of `wanted` under the mask, and the present ones elsewhere. */
static void invert_bits(mpfr_ptr wanted, term_kind kind, mpfr_srcptr present, mpfr_srcptr other)
{
  enum { WIDEST = 200 };
  if ((mpfr_regular_p(wanted) && mpfr_get_exp(wanted) > WIDEST) || !mpfr_integer_p(other))
    return;
  mpz_t bits, old, mask;
  mpz_inits(bits, old, mask, NULL);
  mpfr_get_z(bits, wanted, MPFR_RNDN);
  mpfr_get_z(old, present, MPFR_RNDN);
  mpfr_get_z(mask, other, MPFR_RNDN);
  if (kind == TERM_BIT_OR)
    mpz_com(mask, mask);
  if (kind != TERM_BIT_XOR) {
    mpz_xor(bits, bits, old);
    mpz_and(bits, bits, mask);
  }
  mpz_xor(bits, bits, kind == TERM_BIT_XOR ? mask : old);
  mpfr_set_z(wanted, bits, MPFR_RNDN);
  mpz_clears(bits, old, mask, NULL);
}

static void invert_power(mpfr_ptr wanted, bool base, mpfr_ptr other)
{
  if (base) {
    mpfr_ui_div(other, 1, other, MPFR_RNDN);
    mpfr_pow(wanted, wanted, other, MPFR_RNDN);
  } else {
    mpfr_log(wanted, wanted, MPFR_RNDN);
    mpfr_log(other, other, MPFR_RNDN);
    mpfr_div(wanted, wanted, other, MPFR_RNDN);
  }
}

static const term *invert_binary(mpfr_ptr wanted, space *inputs, const term *t)
{
  if (t->kind == TERM_MUL && t->left == t->right) {
    mpfr_sqrt(wanted, wanted, MPFR_RNDN);
    mpfr_setsign(wanted, wanted, dice_one_in(&inputs->random, 2), MPFR_RNDN);
    return t->left;
  }
  bool left = pick_left(inputs, t->left, t->right);
  DRAW_NUMBER(other);
  DRAW_NUMBER(present);
  read_value(other, inputs, left ? t->right : t->left);
  switch (t->kind) {
  case TERM_ADD: mpfr_sub(wanted, wanted, other, MPFR_RNDN); break;
  case TERM_SUB: (left ? mpfr_add : mpfr_sub)(wanted, other, wanted, MPFR_RNDN); break;
  case TERM_MUL: mpfr_div(wanted, wanted, other, MPFR_RNDN); break;
  case TERM_DIV: (left ? mpfr_mul : mpfr_div)(wanted, other, wanted, MPFR_RNDN); break;
  case TERM_POW: invert_power(wanted, left, other); break;
  default:
    read_value(present, inputs, left ? t->left : t->right);
    invert_bits(wanted, t->kind, present, other);
  }
  return left ? t->left : t->right;
}

static int cube(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t mode)
{
  return mpfr_pow_ui(result, x, 3, mode);
}

static void invert_function(mpfr_ptr wanted, real_function function)
{
  /* erf is close enough to tanh for a guess. */
  static int (*const inverses[FUNCTION_COUNT])(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = {
      [FUNCTION_EXP] = mpfr_log,     [FUNCTION_EXP2] = mpfr_log2,   [FUNCTION_EXP10] = mpfr_log10,
      [FUNCTION_EXPM1] = mpfr_log1p, [FUNCTION_LOG] = mpfr_exp,     [FUNCTION_LOG2] = mpfr_exp2,
      [FUNCTION_LOG10] = mpfr_exp10, [FUNCTION_LOG1P] = mpfr_expm1, [FUNCTION_SIN] = mpfr_asin,
      [FUNCTION_COS] = mpfr_acos,    [FUNCTION_TAN] = mpfr_atan,    [FUNCTION_ASIN] = mpfr_sin,
      [FUNCTION_ACOS] = mpfr_cos,    [FUNCTION_ATAN] = mpfr_tan,    [FUNCTION_SINH] = mpfr_asinh,
      [FUNCTION_COSH] = mpfr_acosh,  [FUNCTION_TANH] = mpfr_atanh,  [FUNCTION_ERF] = mpfr_atanh,
      [FUNCTION_CBRT] = cube,        [FUNCTION_ASINH] = mpfr_sinh,  [FUNCTION_ACOSH] = mpfr_cosh,
      [FUNCTION_ATANH] = mpfr_tanh};
  bool angle = function >= FUNCTION_ASIN && function <= FUNCTION_ATAN;
  if (!inverses[function] || (angle && mpfr_cmpabs_ui(wanted, 4) > 0))
    mpfr_set_nan(wanted);
  else
    inverses[function](wanted, wanted, MPFR_RNDN);
}

/* Rounding to a fixed grid forgets the low bits, so draw them. */
static void invert_rounding(mpfr_ptr wanted, space *inputs, rounding how)
{
  if (how.grid.precision != NO_PRECISION || how.kind == ROUNDING_FLUSH ||
      how.grid.min_exponent == NO_MIN_EXPONENT)
    return;
  DRAW_NUMBER(low);
  DRAW_NUMBER(high);
  DRAW_NUMBER(fraction);
  mpfr_set_zero(low, 1);
  mpfr_set_d(high, 1 - 0x1p-53, MPFR_RNDN);
  draw_between(fraction, &inputs->random, low, high, wide_grid);
  if (direction_is_nearest(how.direction))
    mpfr_sub_d(fraction, fraction, 0.5, MPFR_RNDN);
  else if (how.direction == ROUND_UP || (how.direction == ROUND_ZR && mpfr_sgn(wanted) < 0))
    mpfr_neg(fraction, fraction, MPFR_RNDN);
  mpfr_mul_2si(wanted, wanted, -(long)how.grid.min_exponent, MPFR_RNDN);
  mpfr_round(wanted, wanted);
  mpfr_add(wanted, wanted, fraction, MPFR_RNDN);
  mpfr_mul_2si(wanted, wanted, how.grid.min_exponent, MPFR_RNDN);
}

static void rank_to_magnitude(mpfr_ptr x, format grid)
{
  DRAW_NUMBER(field);
  mpfr_mul_2si(x, x, 1 - grid.precision, MPFR_RNDN);
  mpfr_floor(field, x);
  long binades = mpfr_fits_sint_p(field, MPFR_RNDN) ? mpfr_get_si(field, MPFR_RNDN) - 1 : 0;
  binades = binades > 0 ? binades : 0;
  mpfr_sub_si(x, x, binades, MPFR_RNDN);
  mpfr_mul_2si(x, x, binades + grid.min_exponent + grid.precision - 1, MPFR_RNDN);
}

static void magnitude_to_rank(mpfr_ptr x, format grid)
{
  long binades = mpfr_zero_p(x) ? 0 : mpfr_get_exp(x) - grid.precision - grid.min_exponent;
  binades = binades > 0 ? binades : 0;
  mpfr_mul_2si(x, x, 1 - grid.precision - grid.min_exponent - binades, MPFR_RNDN);
  mpfr_add_si(x, x, binades, MPFR_RNDN);
  mpfr_mul_2si(x, x, grid.precision - 1, MPFR_RNDN);
}

/* An even function leaves the sign open. Keep the present one more often than not. */
static void pick_sign(mpfr_ptr wanted, space *inputs, const term *operand)
{
  DRAW_NUMBER(present);
  read_value(present, inputs, operand);
  bool flip = dice_one_in(&inputs->random, mpfr_zero_p(present) ? 2 : 5);
  mpfr_setsign(wanted, wanted, (mpfr_sgn(present) < 0) != flip, MPFR_RNDN);
}

static void draw_in_binade(mpfr_ptr wanted, space *inputs, long exponent)
{
  draw_fraction(wanted, &inputs->random);
  mpfr_add_ui(wanted, wanted, 1, MPFR_RNDN);
  mpfr_mul_2si(wanted, wanted, exponent, MPFR_RNDN);
}

static void invert_unary(mpfr_ptr wanted, space *inputs, const term *t)
{
  long exponent = mpfr_zero_p(wanted) ? 0 : mpfr_get_exp(wanted) - 1;
  switch (t->kind) {
  case TERM_NEG: mpfr_neg(wanted, wanted, MPFR_RNDN); return;
  case TERM_SQRT: mpfr_sqr(wanted, wanted, MPFR_RNDN); return;
  case TERM_ROUND: invert_rounding(wanted, inputs, t->rounding); return;
  case TERM_DECODE: magnitude_to_rank(wanted, t->grid); return;
  case TERM_POW2: mpfr_set_si(wanted, exponent, MPFR_RNDN); return;
  case TERM_TABLE:
    mpfr_set_si(wanted, dice_between(&inputs->random, 0, (long)t->table->count - 1), MPFR_RNDN);
    return;
  case TERM_FUNCTION:
    inputs->moves += FUNCTION_INVERSION_STEPS;
    invert_function(wanted, t->function);
    return;
  case TERM_ENCODE: rank_to_magnitude(wanted, t->grid); break;
  case TERM_ULP: draw_in_binade(wanted, inputs, exponent + t->grid.precision - 1); break;
  case TERM_EXPONENT: draw_in_binade(wanted, inputs, mpfr_get_si(wanted, MPFR_RNDN)); break;
  default: break;
  }
  pick_sign(wanted, inputs, t->left);
}

static const term *invert_selection(space *inputs, const term *t)
{
  bool taken = evaluator_glance(inputs->point, t->condition) == TRUTH_TRUE;
  if (!space_varies(inputs, taken ? t->left : t->right) || dice_one_in(&inputs->random, 6)) {
    taken = !taken;
    space_steer_prop(inputs, t->condition, taken);
  }
  return taken ? t->left : t->right;
}

void space_steer_term(space *inputs, const term *t, mpfr_srcptr target)
{
  DRAW_NUMBER(wanted);
  mpfr_set(wanted, target, MPFR_RNDN);
  while (space_varies(inputs, t) && mpfr_number_p(wanted)) {
    inputs->moves += INVERSION_STEPS;
    if (t->kind == TERM_VARIABLE) {
      space_set(inputs, map_get(&inputs->axis_of, t->id), wanted);
      return;
    }
    if (t->kind == TERM_SELECT) {
      t = invert_selection(inputs, t);
    } else if (t->right) {
      t = invert_binary(wanted, inputs, t);
    } else {
      invert_unary(wanted, inputs, t);
      t = t->left;
    }
  }
  /* No operand gives that value, as with a product by zero: try another operand. */
  if (space_varies(inputs, t)) {
    draw_in_binade(wanted, inputs, dice_between(&inputs->random, -3, 3));
    space_steer_term(inputs, t, wanted);
  }
}

/* Draws a target between the ends, which it may change, and within the term's own range. */
static void steer_between(space *inputs, const term *t, mpfr_ptr low, mpfr_ptr high)
{
  const space_range *range = space_range_of(inputs, t);
  if (range && mpfr_lessequal_p(range->low, high) && mpfr_lessequal_p(low, range->high)) {
    mpfr_max(low, low, range->low, MPFR_RNDN);
    mpfr_min(high, high, range->high, MPFR_RNDN);
  }
  if (t->kind == TERM_ABS && mpfr_sgn(low) < 0)
    mpfr_set_zero(low, 1);
  DRAW_NUMBER(target);
  draw_between(target, &inputs->random, low, high, t->kind == TERM_VARIABLE ? t->grid : wide_grid);
  space_steer_term(inputs, t, target);
}

static void steer_order(space *inputs, const term *smaller, const term *larger)
{
  DRAW_NUMBER(low);
  DRAW_NUMBER(high);
  bool left = pick_left(inputs, smaller, larger);
  mpfr_set_inf(low, -1);
  mpfr_set_inf(high, 1);
  read_value(left ? high : low, inputs, left ? larger : smaller);
  steer_between(inputs, left ? smaller : larger, low, high);
}

static void steer_equal(space *inputs, const term *a, const term *b)
{
  bool left = pick_left(inputs, a, b);
  const term *moved = left ? a : b, *model = left ? b : a;
  space_axis *axis = map_get(&inputs->axis_of, moved->id);
  if (axis && format_equal(axis->grid, FORMAT_REALS) &&
      evaluator_exact(inputs->spare, inputs->point, model)) {
    space_set_exact(inputs, axis, inputs->spare);
    return;
  }
  DRAW_NUMBER(target);
  read_value(target, inputs, model);
  space_steer_term(inputs, moved, target);
}

static void steer_relative(space *inputs, const prop *p, mpfr_srcptr low, mpfr_srcptr high)
{
  DRAW_NUMBER(factor);
  DRAW_NUMBER(target);
  draw_between(factor, &inputs->random, low, high, wide_grid);
  mpfr_add_ui(factor, factor, 1, MPFR_RNDN);
  bool left = pick_left(inputs, p->a, p->b);
  read_value(target, inputs, left ? p->b : p->a);
  (left ? mpfr_mul : mpfr_div)(target, target, factor, MPFR_RNDN);
  space_steer_term(inputs, left ? p->a : p->b, target);
}

static void steer_bound(space *inputs, const prop *p, bool inside)
{
  DRAW_NUMBER(low);
  DRAW_NUMBER(high);
  read_value(low, inputs, p->low);
  read_value(high, inputs, p->high);
  if (!inside) {
    bool above = dice_one_in(&inputs->random, 2);
    mpfr_swap(low, high);
    mpfr_set_inf(above ? high : low, above ? 1 : -1);
  }
  if (p->kind == PROP_RELATIVE)
    steer_relative(inputs, p, low, high);
  else
    steer_between(inputs, p->a, low, high);
}

static void steer_grid(space *inputs, const prop *p, bool member)
{
  DRAW_NUMBER(target);
  read_value(target, inputs, p->a);
  if (!member) {
    draw_near(target, &inputs->random, target, wide_grid);
  } else if (!mpfr_zero_p(target)) {
    long unit = p->kind == PROP_FIX ? p->bits : mpfr_get_exp(target) - p->bits;
    mpfr_mul_2si(target, target, -unit, MPFR_RNDN);
    mpfr_round(target, target);
    mpfr_mul_2si(target, target, unit, MPFR_RNDN);
  }
  space_steer_term(inputs, p->a, target);
}

static void steer_connective(space *inputs, const prop *p, bool wanted)
{
  const prop *operands[] = {p->left, p->right};
  bool wants[] = {p->kind == PROP_IMPLIES ? !wanted : wanted, wanted};
  if ((p->kind == PROP_AND) != wanted) {
    int which = dice_one_in(&inputs->random, 2);
    space_steer_prop(inputs, operands[which], wants[which]);
    return;
  }
  for (int i = 0; i < 2; i++)
    if (evaluator_glance(inputs->point, operands[i]) != (wants[i] ? TRUTH_TRUE : TRUTH_FALSE))
      space_steer_prop(inputs, operands[i], wants[i]);
}

void space_steer_prop(space *inputs, const prop *p, bool wanted)
{
  /* Shared conditions could make one move exponentially long. */
  if (!inputs->fuel)
    return;
  inputs->fuel--;
  inputs->moves++;
  bool swapped = p->kind == PROP_EQ ? dice_one_in(&inputs->random, 2) : !wanted;
  if (p->kind == PROP_NOT)
    space_steer_prop(inputs, p->left, !wanted);
  else if (p->kind == PROP_AND || p->kind == PROP_OR || p->kind == PROP_IMPLIES)
    steer_connective(inputs, p, wanted);
  else if (p->kind == PROP_EQ && wanted)
    steer_equal(inputs, p->a, p->b);
  else if (p->kind == PROP_EQ || p->kind == PROP_LE)
    steer_order(inputs, swapped ? p->b : p->a, swapped ? p->a : p->b);
  else if (p->kind == PROP_BOUND || p->kind == PROP_RELATIVE)
    steer_bound(inputs, p, wanted);
  else if (p->kind == PROP_FIX || p->kind == PROP_FLT)
    steer_grid(inputs, p, wanted);
}

bool space_repair(space *inputs)
{
  enum { SWEEPS = 6, TRIES = 3, FUEL = 100 };
  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    bool intact = true;
    for (size_t i = 0; i < inputs->hypotheses.count; i++) {
      const prop *hypothesis = inputs->hypotheses.items[i];
      int tries = 0;
      for (; tries < TRIES && space_holds(inputs, hypothesis) != TRUTH_TRUE; tries++) {
        intact = false;
        inputs->fuel = FUEL;
        space_steer_prop(inputs, hypothesis, true);
      }
      if (tries == TRIES && space_holds(inputs, hypothesis) != TRUTH_TRUE)
        break;
    }
    inputs->fuel = FUEL;
    if (intact)
      return true;
  }
  return false;
}
