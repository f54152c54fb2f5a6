#include "runtime/ball.h"

#include <stdlib.h>
#include <string.h>

static bool same_ball(const ball *a, const ball *b)
{
  return a->operation == b->operation && a->inputs[0] == b->inputs[0] &&
         a->inputs[1] == b->inputs[1] && a->inputs[2] == b->inputs[2] &&
         a->fields[0] == b->fields[0] && a->fields[1] == b->fields[1] &&
         a->data_length == b->data_length &&
         (!a->data_length || !memcmp(a->data, b->data, a->data_length * sizeof *a->data));
}

static const ball *intern(ball_pool *pool, ball model)
{
  uint64_t key = hash_mix((uint64_t)model.operation, (uint64_t)model.fields[1]);
  model.is_constant = model.operation != BALL_OP_OPERAND;
  for (int i = 0; i < 3 && model.inputs[i]; i++) {
    key = hash_mix(key, model.inputs[i]->id);
    model.is_constant &= model.inputs[i]->is_constant;
    if (model.depth <= model.inputs[i]->depth)
      model.depth = model.inputs[i]->depth + 1;
  }
  for (uint32_t i = 0; i < model.data_length; i++)
    key = hash_mix(key, (uint64_t)model.data[i]);
  for (const ball *known; (known = map_get(&pool->balls, key)); key++)
    if (same_ball(known, &model))
      return known;
  model.id = ++pool->count;
  if (model.data_length)
    model.data = arena_copy(pool->memory, model.data, model.data_length * sizeof *model.data);
  const ball *made = arena_copy(pool->memory, &model, sizeof model);
  map_put(pool->memory, &pool->balls, key, made);
  return made;
}

const ball *ball_apply(ball_pool *pool, int operation, const ball *a, const ball *b)
{
  if (operation == BALL_OP_NEG && a->operation == BALL_OP_NEG)
    return a->inputs[0];
  return intern(pool, (ball){.operation = operation, .inputs = {a, b}});
}

const ball *ball_select(ball_pool *pool, const ball *condition, const ball *then,
                        const ball *otherwise)
{
  const ball *yes = ball_integer(pool, 1), *no = ball_integer(pool, 0);
  if (then == otherwise || condition == yes)
    return then;
  if (condition == no)
    return otherwise;
  if (then == yes && otherwise == no)
    return condition;
  return intern(pool, (ball){.operation = BALL_OP_SELECT, .inputs = {condition, then, otherwise}});
}

const ball *ball_operand(ball_pool *pool, uint32_t index, const gappa_check_operand *operand)
{
  gappa_type type = operand->type;
  int data[] = {(int)index, type.bits, type.exponent_bits, type.precision};
  return intern(pool, (ball){.operation = BALL_OP_OPERAND,
                             .fields = {type.is_signed, operand->has_excess},
                             .data = data,
                             .data_length = 4});
}

static const ball *from_data(ball_pool *pool, const int *data, int pairs, bool negative)
{
  return intern(pool, (ball){.operation = BALL_OP_CONSTANT,
                             .fields = {pairs, negative},
                             .data = data,
                             .data_length = (uint32_t)(2 + pairs)});
}

const ball *ball_unknown(ball_pool *pool)
{
  return from_data(pool, (int[]){0, LOG_LIMIT}, 0, false);
}

/* With `is_rough`, the value is itself off by less than the last limb that is kept. */
static const ball *from_rational(ball_pool *pool, mpq_srcptr value, bool is_rough)
{
  int data[2 + BALL_LIMBS] = {0, LOG_OF_ZERO};
  if (!mpq_sgn(value))
    return from_data(pool, data, 0, false);
  long binade = rational_exponent(value), exponent = (binade >> 4) - (BALL_LIMBS - 1);
  if (labs(binade) > LOG_LIMIT / LOG_UNIT)
    return ball_unknown(pool);
  mpq_t scaled;
  mpz_t limbs;
  mpq_init(scaled);
  mpz_init(limbs);
  rational_scale(scaled, value, -16 * exponent);
  mpz_tdiv_q(limbs, mpq_numref(scaled), mpq_denref(scaled));
  if (is_rough || mpz_cmp_ui(mpq_denref(scaled), 1))
    data[1] = (int)(16 * exponent + is_rough) * LOG_UNIT;
  mp_bitcnt_t zero_limbs = mpz_scan1(limbs, 0) / 16;
  mpz_tdiv_q_2exp(limbs, limbs, 16 * zero_limbs);
  data[0] = (int)(exponent + (long)zero_limbs);
  size_t pairs = 0;
  mpz_export(data + 2, &pairs, -1, sizeof *data, 0, 0, limbs);
  mpq_clear(scaled);
  mpz_clear(limbs);
  return from_data(pool, data, (int)pairs, mpq_sgn(value) < 0);
}

const ball *ball_rational(ball_pool *pool, mpq_srcptr value)
{
  return from_rational(pool, value, false);
}

const ball *ball_dyadic(ball_pool *pool, long significand, long exponent)
{
  mpq_t value;
  mpq_init(value);
  mpq_set_si(value, significand, 1);
  rational_scale(value, value, exponent);
  const ball *result = ball_rational(pool, value);
  mpq_clear(value);
  return result;
}

const ball *ball_irrational(ball_pool *pool, mpfr_srcptr value)
{
  mpq_t near;
  mpq_init(near);
  mpfr_get_q(near, value);
  const ball *result = from_rational(pool, near, true);
  mpq_clear(near);
  return result;
}
