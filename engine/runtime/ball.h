/* Computations for evaluator.c, as a graph of its instructions. Call inside deep_call. */
#ifndef GAPPA_RUNTIME_BALL_H
#define GAPPA_RUNTIME_BALL_H

#include "base/map.h"
#include "number/function.h"
#include "number/rounding.h"
#include "runtime/check.h"

typedef struct ball ball;
struct ball {
  int operation;
  const ball *inputs[3];
  int fields[2];   /* Those of an instruction that has no inputs. */
  const int *data; /* The words that follow it. */
  uint32_t data_length;
  uint32_t id, depth;
  bool is_constant; /* No C value goes into it. */
};

/* Equal computations are one ball. Set `memory`, and leave the rest zero. */
typedef struct {
  arena *memory;
  map balls;
  uint32_t count;
} ball_pool;

/* In ball.c. */

const ball *ball_apply(ball_pool *pool, int operation, const ball *a, const ball *b);
const ball *ball_select(ball_pool *pool, const ball *condition, const ball *then,
                        const ball *otherwise);
const ball *ball_operand(ball_pool *pool, uint32_t index, const gappa_check_operand *operand);
const ball *ball_rational(ball_pool *pool, mpq_srcptr value);
/* significand * 2^exponent. */
const ball *ball_dyadic(ball_pool *pool, long significand, long exponent);
/* An irrational number, given to BALL_CONSTANT_BITS bits. */
const ball *ball_irrational(ball_pool *pool, mpfr_srcptr value);
enum { BALL_CONSTANT_BITS = 16 * BALL_LIMBS + 32 };
/* Any number, or a proposition that is undecided. */
const ball *ball_unknown(ball_pool *pool);

/* In encode.c. */

/* Fills in the test's code and operands. False if it needs more balls at once than there are. */
bool ball_encode(gappa_test *test, arena *memory, const ball *root);
/* Encloses a constant. False if nothing is known of it. */
bool ball_enclose(mpq_ptr low, mpq_ptr high, arena *memory, const ball *constant);

/* In ball_formats.c. */

/* floor(log2 |x|). */
const ball *ball_binade(ball_pool *pool, const ball *x);
const ball *ball_ulp(ball_pool *pool, const ball *x, format grid);
const ball *ball_round(ball_pool *pool, const ball *x, format grid, direction way);

/* In ball_functions.c. */

const ball *ball_pi(ball_pool *pool);
/* NULL for a function that cannot be evaluated. */
const ball *ball_function(ball_pool *pool, real_function function, const ball *x);

static inline const ball *ball_integer(ball_pool *pool, long value)
{
  return ball_dyadic(pool, value, 0);
}

static inline const ball *ball_neg(ball_pool *pool, const ball *a)
{
  return ball_apply(pool, BALL_OP_NEG, a, NULL);
}

static inline const ball *ball_abs(ball_pool *pool, const ball *a)
{
  return ball_apply(pool, BALL_OP_ABS, a, NULL);
}

static inline const ball *ball_sqrt(ball_pool *pool, const ball *a)
{
  return ball_apply(pool, BALL_OP_SQRT, a, NULL);
}

static inline const ball *ball_pow2(ball_pool *pool, const ball *integer)
{
  return ball_apply(pool, BALL_OP_POW2, integer, NULL);
}

static inline const ball *ball_add(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_apply(pool, BALL_OP_ADD, a, b);
}

static inline const ball *ball_sub(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_add(pool, a, ball_neg(pool, b));
}

static inline const ball *ball_mul(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_apply(pool, BALL_OP_MUL, a, b);
}

static inline const ball *ball_div(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_apply(pool, BALL_OP_DIV, a, b);
}

/* a * 2^exponent. */
static inline const ball *ball_scale(ball_pool *pool, const ball *a, long exponent)
{
  return ball_mul(pool, a, ball_dyadic(pool, 1, exponent));
}

static inline const ball *ball_not(ball_pool *pool, const ball *p)
{
  return ball_select(pool, p, ball_integer(pool, 0), ball_integer(pool, 1));
}

static inline const ball *ball_and(ball_pool *pool, const ball *p, const ball *q)
{
  return ball_select(pool, p, q, ball_integer(pool, 0));
}

static inline const ball *ball_or(ball_pool *pool, const ball *p, const ball *q)
{
  return ball_select(pool, p, ball_integer(pool, 1), q);
}

static inline const ball *ball_le(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_apply(pool, BALL_OP_IS_NONNEGATIVE, ball_sub(pool, b, a), NULL);
}

static inline const ball *ball_lt(ball_pool *pool, const ball *a, const ball *b)
{
  return ball_not(pool, ball_le(pool, b, a));
}

static inline const ball *ball_is_zero(ball_pool *pool, const ball *a)
{
  return ball_apply(pool, BALL_OP_IS_NONNEGATIVE, ball_neg(pool, ball_abs(pool, a)), NULL);
}

#endif
