/* The propositions that see all of a C value: `isnan` and its kin, and `implements`. */
#include "runtime/planner.h"

/* The low bits of a value's encoding, as an integer. */
static const ball *encoding(planner *p, const gappa_check_operand *operand, int bits,
                            bool is_signed)
{
  gappa_check_operand as_integer = {.type = {GAPPA_INTEGER, (uint16_t)bits, is_signed, 0, 0}};
  return ball_operand(&p->balls, planner_index(p, operand), &as_integer);
}

static const ball *classify(planner *p, predicate_kind kind, const gappa_check_operand *operand)
{
  ball_pool *pool = &p->balls;
  gappa_type type = operand->type;
  if (kind == PREDICATE_SIGNBIT)
    return ball_lt(pool, encoding(p, operand, type.bits, type.is_signed), ball_integer(pool, 0));
  const ball *finite = ball_apply(pool, BALL_OP_IS_KNOWN,
                                  ball_operand(pool, planner_index(p, operand), operand), NULL);
  if (kind == PREDICATE_ISFINITE)
    return finite;
  if (type.kind != GAPPA_FLOAT)
    return ball_integer(pool, 0);
  const ball *no_fraction = ball_is_zero(pool, encoding(p, operand, type.precision - 1, false));
  return ball_and(pool, ball_not(pool, finite),
                  kind == PREDICATE_ISINF ? no_fraction : ball_not(pool, no_fraction));
}

static const ball *is_known(ball_pool *pool, const ball *x)
{
  return ball_apply(pool, BALL_OP_IS_KNOWN, x, NULL);
}

/* Only the ordinary case is decided: arguments that are finite and not zero, and a real value that
   is in range. Without a direction, any rounding mode may be in force. */
static const ball *implements(planner *p, const float_predicate *written, gappa_type type)
{
  ball_pool *pool = &p->balls;
  long top = 1L << (type.exponent_bits - 1);
  format grid = {type.precision, (int32_t)(3 - top - type.precision)};
  const ball *real = planner_term(p, written->application);
  const ball *value = planner_term(p, written->subject.value);
  const ball *ordinary = ball_le(pool, ball_abs(pool, real), ball_dyadic(pool, 1, top - 1));
  for (size_t i = 0; i < written->argument_count; i++) {
    const ball *x = planner_term(p, written->arguments[i].value);
    ordinary = ball_and(pool, ordinary, ball_not(pool, ball_is_zero(pool, x)));
  }
  const ball *close = NULL;
  if (written->ulps) {
    close = ball_le(pool, ball_abs(pool, ball_sub(pool, value, real)),
                    ball_mul(pool, planner_term(p, written->ulps), ball_ulp(pool, real, grid)));
  } else {
    const ball *low = ball_round(pool, real, grid, written->is_directed ? written->way : ROUND_DN);
    const ball *high = ball_round(pool, real, grid, written->is_directed ? written->way : ROUND_UP);
    close = ball_and(pool, ball_le(pool, low, value), ball_le(pool, value, high));
  }
  if (!p->result.omission)
    p->result.omission = "'implements' is tested only where the arguments are ordinary numbers";
  return ball_select(pool, ordinary, ball_and(pool, is_known(pool, value), close),
                     ball_unknown(pool));
}

const ball *planner_predicate(planner *p, const float_predicate *written)
{
  // This reports a value that cannot be read.
  const ball *value = planner_term(p, written->subject.value);
  const variable_meaning *meaning = map_get(&p->meanings, written->subject.value->id);
  if (p->omission || !meaning || !meaning->operand)
    return value;
  if (written->kind != PREDICATE_IMPLEMENTS)
    return classify(p, written->kind, meaning->operand);
  return meaning->operand->type.kind == GAPPA_FLOAT ? implements(p, written, meaning->operand->type)
                                                    : ball_unknown(&p->balls);
}
