#include "evaluate/batch.h"

#include "evaluate/evaluate.h"
#include "evaluate/grid.h"
#include "evaluate/taylor.h"

typedef enum {
  OP_TERM, /* What its term's kind says. */
  OP_GIVEN,
  OP_NEG,
  OP_ADD,
  OP_SUB,
  OP_MUL,
  OP_DIV,
  /* One operation and its rounding to binary64, as the hardware does them. */
  OP_ROUNDED_ADD,
  OP_ROUNDED_MUL,
  OP_ROUNDED_DIV,
  OP_ROUNDED_SQRT,
  OP_ROUNDED_FMA,
  OP_TO_BINARY32,
  OP_FUNCTION,
  OP_SELECT,
  OP_LE,
  OP_AND,
  OP_NOT,
} opcode;

typedef struct operation operation;
struct operation {
  opcode code;
  const term *model;
  const operation *a, *b, *c;
  taylor_piece *piece;
  ball *entries; /* Of a table. */
  ball values[BATCH_SIZE];
};

struct batch {
  arena *memory;
  arb_library *arb;
  evaluator *constants; /* While it is being built. */
  map compiled;
  VECTOR(operation *) program, inputs;
  const operation *result;
  uint64_t weight; /* Of one point, in 64ths of a step. */
};

/* Building */

static operation *constant(batch *points, ball value)
{
  operation *made = ARENA_NEW(points->memory, operation, 1);
  made->code = OP_GIVEN;
  for (int i = 0; i < BATCH_SIZE; i++)
    made->values[i] = value;
  return made;
}

static operation *emit(batch *points, opcode code, const operation *a, const operation *b,
                       const operation *c)
{
  operation *made = ARENA_NEW(points->memory, operation, 1);
  *made = (operation){code, .a = a, .b = b ? b : a, .c = c ? c : a};
  VECTOR_PUSH(points->memory, points->program, made);
  points->weight += code == OP_TERM ? 8 : code == OP_FUNCTION ? 4 : 1;
  return made;
}

static ball ground_value(const batch *points, const term *t)
{
  MPFR_DECL_INIT(low, 128);
  MPFR_DECL_INIT(high, 128);
  if (!evaluator_enclose(low, high, points->constants, t))
    return BALL_UNKNOWN;
  double middle = mpfr_get_d(low, MPFR_RNDN);
  mpfr_sub_d(low, low, middle, MPFR_RNDA);
  mpfr_sub_d(high, high, middle, MPFR_RNDA);
  return ball_of(middle, fabs(mpfr_get_d(low, MPFR_RNDA)) + fabs(mpfr_get_d(high, MPFR_RNDA)));
}

static const operation *compile(batch *points, const term *t);
static const operation *compile_prop(batch *points, const prop *p);

static const operation *signed_by(batch *points, const operation *value, bool negated)
{
  return negated ? emit(points, OP_NEG, value, NULL, NULL) : value;
}

/* The product that the term is up to its sign, or NULL. */
static const term *product_in(const term *t, bool *negated)
{
  for (; t->kind == TERM_NEG; t = t->left)
    *negated = !*negated;
  return t->kind == TERM_MUL ? t : NULL;
}

static operation *compile_rounded_sum(batch *points, const term *sum)
{
  bool subtracts = sum->kind == TERM_SUB;
  for (int side = 0; side < 2; side++) {
    bool negated = side && subtracts;
    const term *product = product_in(side ? sum->right : sum->left, &negated);
    if (!product)
      continue;
    const operation *first = signed_by(points, compile(points, product->left), negated);
    const operation *second = compile(points, product->right);
    const operation *addend = compile(points, side ? sum->left : sum->right);
    return emit(points, OP_ROUNDED_FMA, first, second,
                signed_by(points, addend, !side && subtracts));
  }
  const operation *left = compile(points, sum->left);
  return emit(points, OP_ROUNDED_ADD, left,
              signed_by(points, compile(points, sum->right), subtracts), NULL);
}

/* NULL unless the hardware has the operation. */
static operation *compile_rounding(batch *points, const term *t)
{
  const term *x = t->left;
  if (t->rounding.direction != ROUND_NE)
    return NULL;
  if (format_equal(t->rounding.grid, (format){24, -149}))
    return emit(points, OP_TO_BINARY32, compile(points, x), NULL, NULL);
  if (!format_equal(t->rounding.grid, (format){53, -1074}))
    return NULL;
  if (x->kind == TERM_ADD || x->kind == TERM_SUB)
    return compile_rounded_sum(points, x);
  if (x->kind != TERM_MUL && x->kind != TERM_DIV && x->kind != TERM_SQRT)
    return NULL;
  const operation *left = compile(points, x->left);
  opcode code = x->kind == TERM_MUL   ? OP_ROUNDED_MUL
                : x->kind == TERM_DIV ? OP_ROUNDED_DIV
                                      : OP_ROUNDED_SQRT;
  return emit(points, code, left, x->right ? compile(points, x->right) : NULL, NULL);
}

static opcode opcode_of(term_kind kind)
{
  switch (kind) {
  case TERM_NEG: return OP_NEG;
  case TERM_ADD: return OP_ADD;
  case TERM_SUB: return OP_SUB;
  case TERM_MUL: return OP_MUL;
  case TERM_DIV: return OP_DIV;
  case TERM_FUNCTION: return OP_FUNCTION;
  case TERM_SELECT: return OP_SELECT;
  default: return OP_TERM;
  }
}

static operation *compile_new(batch *points, const term *t)
{
  if (t->kind == TERM_VARIABLE || (t->kind == TERM_ROUND && t->rounding.kind != ROUNDING_DIRECTED))
    return constant(points, BALL_UNKNOWN);
  if (t->ground)
    return constant(points, ground_value(points, t));
  operation *made = t->kind == TERM_ROUND ? compile_rounding(points, t) : NULL;
  if (made)
    return made;
  const operation *left = compile(points, t->left);
  const operation *right = t->right ? compile(points, t->right) : NULL;
  made = emit(points, opcode_of(t->kind), left, right,
              t->kind == TERM_SELECT ? compile_prop(points, t->condition) : NULL);
  made->model = t;
  if (t->kind == TERM_FUNCTION)
    made->piece = ARENA_NEW(points->memory, taylor_piece, 1);
  if (t->kind == TERM_TABLE) {
    made->entries = ARENA_NEW(points->memory, ball, t->table->count);
    for (size_t i = 0; i < t->table->count; i++)
      made->entries[i] = ground_value(points, t->table->entries[i]);
  }
  return made;
}

static const operation *compile(batch *points, const term *t)
{
  const operation *made = map_get(&points->compiled, t->id);
  if (!made)
    map_put(points->memory, &points->compiled, t->id, made = compile_new(points, t));
  return made;
}

static const operation *between(batch *points, const operation *x, const operation *low,
                                const operation *high)
{
  const operation *above = emit(points, OP_LE, low, x, NULL);
  return emit(points, OP_AND, above, emit(points, OP_LE, x, high, NULL), NULL);
}

static const operation *negated(batch *points, const operation *x)
{
  return x->code == OP_NOT ? x->a : emit(points, OP_NOT, x, NULL, NULL);
}

static const operation *compile_atom(batch *points, const prop *p)
{
  if (p->kind != PROP_LE && p->kind != PROP_EQ && p->kind != PROP_BOUND && p->kind != PROP_RELATIVE)
    return constant(points, BALL_UNKNOWN);
  const operation *a = compile(points, p->a), *b = p->b ? compile(points, p->b) : NULL;
  if (p->kind == PROP_LE || p->kind == PROP_EQ)
    return p->kind == PROP_LE ? emit(points, OP_LE, a, b, NULL) : between(points, a, b, b);
  if (p->kind == PROP_RELATIVE)
    a = emit(points, OP_DIV, emit(points, OP_SUB, a, b, NULL), b, NULL);
  const operation *low = compile(points, p->low);
  return between(points, a, low, compile(points, p->high));
}

/* Every connective is a conjunction, up to negations. */
static const operation *compile_connective(batch *points, const prop *p)
{
  if (p->kind == PROP_TRUE || p->kind == PROP_FALSE)
    return constant(points, ball_truth(true, p->kind == PROP_TRUE));
  const operation *left = compile_prop(points, p->left);
  if (p->kind == PROP_NOT)
    return negated(points, left);
  const operation *right = compile_prop(points, p->right);
  if (p->kind == PROP_AND)
    return emit(points, OP_AND, left, right, NULL);
  left = p->kind == PROP_OR ? negated(points, left) : left;
  return negated(points, emit(points, OP_AND, left, negated(points, right), NULL));
}

static const operation *compile_prop(batch *points, const prop *p)
{
  const operation *made = map_get(&points->compiled, p->id);
  if (!made) {
    made = prop_is_atom(p) ? compile_atom(points, p) : compile_connective(points, p);
    map_put(points->memory, &points->compiled, p->id, made);
  }
  return made;
}

batch *batch_new(arena *memory, const prop *p, const term *const *inputs, size_t input_count,
                 arb_library *arb)
{
  batch *points = ARENA_NEW(memory, batch, 1);
  *points = (batch){memory, arb, evaluator_new(), .weight = 2 * input_count};
  evaluator_choose(points->constants, EVALUATOR_NO_CHOICE);
  for (size_t i = 0; i < input_count; i++) {
    VECTOR_PUSH(memory, points->inputs, constant(points, BALL_UNKNOWN));
    map_put(memory, &points->compiled, inputs[i]->id, points->inputs.items[i]);
  }
  points->result = compile_prop(points, p);
  evaluator_free(points->constants);
  return points;
}

ball *batch_input(batch *points, size_t index)
{
  return points->inputs.items[index]->values;
}

/* Running */

static ball if_exact(double value, double radii)
{
  return radii == 0 ? ball_exact(value) : BALL_UNKNOWN;
}

/* A monotone function is constant on a ball if it has one value at both ends. */
static ball if_equal(double at_low, double at_high)
{
  return at_low == at_high ? ball_exact(at_low) : BALL_UNKNOWN;
}

static bool is_integer(ball x)
{
  return x.radius == 0 && fabs(x.middle) < 0x1p53 && x.middle == (double)(int64_t)x.middle;
}

static ball of_integer(int64_t value)
{
  return value > -((int64_t)1 << 53) && value < (int64_t)1 << 53 ? ball_exact((double)value)
                                                                 : BALL_UNKNOWN;
}

static ball power_of_two(double exponent)
{
  return fabs(exponent) <= 400 ? ball_exact(ldexp(1, (int)exponent)) : BALL_UNKNOWN;
}

static ball on_bits(const term *t, ball a, ball b)
{
  if (t->kind == TERM_ENCODE)
    return a.radius == 0 && grid_fits_double(t->grid) &&
                   grid_round(a.middle, t->grid, ROUND_ZR) == a.middle
               ? of_integer(grid_rank(fabs(a.middle), t->grid))
               : BALL_UNKNOWN;
  if (!is_integer(a) || !is_integer(b))
    return BALL_UNKNOWN;
  int64_t left = (int64_t)a.middle, right = (int64_t)b.middle;
  switch (t->kind) {
  case TERM_DECODE:
    return left >= 0 && grid_fits_double(t->grid) ? ball_exact(grid_member(left, t->grid))
                                                  : BALL_UNKNOWN;
  case TERM_BIT_AND: return of_integer(left & right);
  case TERM_BIT_OR: return of_integer(left | right);
  case TERM_BIT_XOR: return of_integer(left ^ right);
  default: return BALL_UNKNOWN;
  }
}

/* The operators that are too rare or too slow to gain from a loop of their own. */
static ball apply_term(const operation *op, ball a, ball b)
{
  const term *t = op->model;
  if (a.radius == INFINITY)
    return BALL_UNKNOWN;
  double low = a.middle - ball_reach(a), high = a.middle + ball_reach(a);
  bool has_sign = low > 0 || high < 0;
  switch (t->kind) {
  case TERM_ABS: return (ball){fabs(a.middle), a.radius};
  case TERM_SQRT: return ball_sqrt(a);
  case TERM_ROUND:
    return if_equal(grid_round(low, t->rounding.grid, t->rounding.direction),
                    grid_round(high, t->rounding.grid, t->rounding.direction));
  case TERM_ULP:
    return has_sign && grid_unit(low, t->grid) == grid_unit(high, t->grid)
               ? power_of_two((double)grid_unit(low, t->grid))
               : BALL_UNKNOWN;
  case TERM_EXPONENT: return has_sign ? if_equal(ilogb(low), ilogb(high)) : BALL_UNKNOWN;
  case TERM_POW2: return floor(low) == floor(high) ? power_of_two(floor(low)) : BALL_UNKNOWN;
  case TERM_TABLE:
    return is_integer(a) && low >= 0 && low < (double)t->table->count ? op->entries[(size_t)low]
                                                                      : BALL_UNKNOWN;
  default: return on_bits(t, a, b);
  }
}

static ball to_binary32(ball x)
{
  if (!(fabs(x.middle) + x.radius < 0x1p127))
    return BALL_UNKNOWN;
  return if_equal((float)(x.middle - ball_reach(x)), (float)(x.middle + ball_reach(x)));
}

static void run(batch *points, operation *op, int count, uint64_t *steps)
{
  const ball *a = op->a->values, *b = op->b->values, *c = op->c->values;
#define EACH(code, value)                                                                          \
  case code:                                                                                       \
    for (int i = 0; i < count; i++)                                                                \
      op->values[i] = value;                                                                       \
    break;
  switch (op->code) {
    EACH(OP_TERM, apply_term(op, a[i], b[i]))
    EACH(OP_NEG, ball_neg(a[i]))
    EACH(OP_ADD, ball_add(a[i], b[i]))
    EACH(OP_SUB, ball_add(a[i], ball_neg(b[i])))
    EACH(OP_MUL, ball_mul(a[i], b[i]))
    EACH(OP_DIV, ball_div(a[i], b[i]))
    EACH(OP_ROUNDED_ADD, if_exact(a[i].middle + b[i].middle, a[i].radius + b[i].radius))
    EACH(OP_ROUNDED_MUL, if_exact(a[i].middle * b[i].middle, a[i].radius + b[i].radius))
    EACH(OP_ROUNDED_DIV, if_exact(a[i].middle / b[i].middle, a[i].radius + b[i].radius))
    EACH(OP_ROUNDED_SQRT, if_exact(sqrt(a[i].middle), a[i].radius))
    EACH(OP_ROUNDED_FMA, if_exact(fma(a[i].middle, b[i].middle, c[i].middle),
                                  a[i].radius + b[i].radius + c[i].radius))
    EACH(OP_TO_BINARY32, to_binary32(a[i]))
    EACH(OP_SELECT, c[i].radius != 0 ? BALL_UNKNOWN : c[i].middle != 0 ? a[i] : b[i])
    EACH(OP_LE, ball_le(a[i], b[i]))
    EACH(OP_AND, ball_and(a[i], b[i]))
    EACH(OP_NOT, ball_not(a[i]))
  case OP_FUNCTION:
    taylor_evaluate(op->values, op->piece, op->model->function, a, count, points->arb, steps);
    break;
  case OP_GIVEN: break;
  }
}

const ball *batch_run(batch *points, int count, uint64_t *steps)
{
  for (size_t i = 0; i < points->program.count; i++)
    run(points, points->program.items[i], count, steps);
  *steps += 1 + points->weight * (uint64_t)count / 64;
  return points->result->values;
}
