/* Puts a graph of balls in order, and gives each a place that is used again after its last use. */
#include "runtime/ball.h"

typedef struct {
  uint32_t uses;
  int place;
  bool is_done;
} ball_state;

typedef struct {
  arena *memory;
  map states;
  uint64_t taken; /* A bit for each place. */
  bool overflows;
  int place_count;
  VECTOR(int) code;
  VECTOR(uint32_t) operands;
} encoder;

static ball_state *count_use(encoder *e, const ball *x)
{
  ball_state *state = map_get(&e->states, x->id);
  if (!state) {
    state = ARENA_NEW(e->memory, ball_state, 1);
    map_put(e->memory, &e->states, x->id, state);
    for (int i = 0; i < 3 && x->inputs[i]; i++)
      count_use(e, x->inputs[i]);
  }
  state->uses++;
  return state;
}

static int take_place(encoder *e)
{
  e->overflows |= e->taken == UINT64_MAX;
  int place = e->overflows ? 0 : __builtin_ctzll(~e->taken);
  e->taken |= UINT64_C(1) << place;
  if (e->place_count <= place)
    e->place_count = place + 1;
  return place;
}

static void put_instruction(encoder *e, int operation, int place, const int *fields)
{
  int word = operation << FIELD_BITS | place;
  for (int i = 2; i >= 0; i--)
    word = word << FIELD_BITS | fields[i];
  VECTOR_PUSH(e->memory, e->code, word);
}

static int operand_position(encoder *e, uint32_t index)
{
  size_t position = 0;
  while (position < e->operands.count && e->operands.items[position] != index)
    position++;
  if (position == e->operands.count)
    VECTOR_PUSH(e->memory, e->operands, index);
  return (int)position;
}

static ball_state *put_ball(encoder *e, const ball *x);

/* The deepest goes first, so that few others wait. */
static void put_inputs(encoder *e, const ball *x)
{
  for (int i = 0; i < 3 && x->inputs[i]; i++)
    if (x->inputs[i]->depth + 1 == x->depth)
      put_ball(e, x->inputs[i]);
  for (int i = 0; i < 3 && x->inputs[i]; i++)
    put_ball(e, x->inputs[i]);
}

static ball_state *put_ball(encoder *e, const ball *x)
{
  ball_state *state = map_get(&e->states, x->id);
  if (state->is_done)
    return state;
  put_inputs(e, x);
  state->place = take_place(e);
  int fields[3] = {x->fields[0], x->fields[1], 0};
  for (int i = 0; i < 3 && x->inputs[i]; i++) {
    ball_state *input = map_get(&e->states, x->inputs[i]->id);
    fields[i] = input->place;
    if (!--input->uses)
      e->taken &= ~(UINT64_C(1) << input->place);
  }
  state->is_done = true;
  put_instruction(e, x->operation, state->place, fields);
  for (uint32_t i = 0; i < x->data_length; i++)
    VECTOR_PUSH(e->memory, e->code,
                x->operation == BALL_OP_OPERAND && !i ? operand_position(e, (uint32_t)x->data[0])
                                                      : x->data[i]);
  return state;
}

bool ball_encode(gappa_test *test, arena *memory, const ball *root)
{
  encoder e = {.memory = memory};
  count_use(&e, root);
  put_instruction(&e, BALL_OP_RETURN, 0, (int[3]){put_ball(&e, root)->place});
  test->code = e.code.items;
  test->code_length = (uint32_t)e.code.count;
  test->ball_count = (uint32_t)e.place_count;
  test->operands = e.operands.items;
  test->operand_count = (uint32_t)e.operands.count;
  return !e.overflows;
}

bool ball_enclose(mpq_ptr low, mpq_ptr high, arena *memory, const ball *constant)
{
  gappa_test test = {0};
  if (!ball_encode(&test, memory, constant))
    return false;
  int *balls = ARENA_NEW(memory, int, (size_t)test.ball_count *BALL_WORDS);
  gappa_evaluate(test.code, NULL, balls);
  const int *value = balls + (ptrdiff_t)(test.code[test.code_length - 1] & FIELD_MASK) * BALL_WORDS;
  if (value[BALL_RADIUS] == LOG_LIMIT)
    return false;
  mpq_t middle, radius;
  mpq_inits(middle, radius, NULL);
  mpz_import(mpq_numref(middle), BALL_LIMBS, -1, sizeof *value, 0, 8 * sizeof *value - 16, value);
  rational_scale(middle, middle, 16L * value[BALL_EXPONENT]);
  if (value[BALL_NEGATIVE])
    mpq_neg(middle, middle);
  if (value[BALL_RADIUS] != LOG_OF_ZERO) {
    mpq_set_ui(radius, 1, 1);
    rational_scale(radius, radius, value[BALL_RADIUS] / LOG_UNIT + 1);
  }
  mpq_sub(low, middle, radius);
  mpq_add(high, middle, radius);
  mpq_clears(middle, radius, NULL);
  return true;
}
