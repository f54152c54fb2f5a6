/* A rounding's part is its own error, times the derivative of the whole with respect to its result.
   One backward pass gives every derivative. */
#include "witness/blame.h"

#include <math.h>
#include <stdlib.h>

#include "term/walk.h"
#include "witness/draw.h"

/* A rounding that seems to weigh this many times the whole error is no error: it picks a table's
   entry or wraps an integer, and its result stays put when its operand moves. */
enum { STRUCTURAL_WEIGHT = 64 };

typedef struct {
  evaluator *point;
  VECTOR(const term *) order;
  const map *written;
  map slopes;
  arena memory;
} backward;

static void list_term(void *data, const term *t)
{
  backward *pass = data;
  VECTOR_PUSH(&pass->memory, pass->order, t);
}

static void add_slope(backward *pass, const term *t, mpfr_srcptr amount)
{
  mpfr_ptr slope = map_get(&pass->slopes, t->id);
  if (!slope) {
    slope = ARENA_NEW(&pass->memory, mpfr_t, 1)[0];
    mpfr_custom_init_set(slope, MPFR_ZERO_KIND, 0, DRAW_BITS,
                         arena_reserve(&pass->memory, mpfr_custom_get_size(DRAW_BITS)));
    map_put(&pass->memory, &pass->slopes, t->id, slope);
  }
  if (mpfr_number_p(amount))
    mpfr_add(slope, slope, amount, MPFR_RNDN);
}

static void function_slope(mpfr_ptr result, real_function function, mpfr_srcptr x,
                           mpfr_srcptr value)
{
  long step = (mpfr_zero_p(x) ? 0 : mpfr_get_exp(x)) - DRAW_BITS / 3;
  mpfr_set_si_2exp(result, 1, step, MPFR_RNDN);
  mpfr_add(result, result, x, MPFR_RNDN);
  function_evaluate(result, function, result, MPFR_RNDN);
  mpfr_sub(result, result, value, MPFR_RNDN);
  mpfr_div_2si(result, result, step, MPFR_RNDN);
}

/* Of the magnitude with respect to its rank. */
static long spacing_exponent(mpfr_srcptr x, format grid)
{
  long unit = mpfr_zero_p(x) ? grid.min_exponent : mpfr_get_exp(x) - grid.precision;
  return unit > grid.min_exponent ? unit : grid.min_exponent;
}

/* The derivative of t with respect to one operand. */
static void local_slope(mpfr_ptr result, backward *pass, const term *t, bool right)
{
  mpfr_srcptr value = evaluator_estimate(pass->point, t);
  mpfr_srcptr a = evaluator_estimate(pass->point, t->left);
  mpfr_srcptr b = t->right ? evaluator_estimate(pass->point, t->right) : a;
  mpfr_set_ui(result, 0, MPFR_RNDN);
  if (t->kind == TERM_SELECT)
    mpfr_set_ui(result, (evaluator_glance(pass->point, t->condition) == TRUTH_TRUE) != right,
                MPFR_RNDN);
  if (!value || !a || !b)
    return;
  switch (t->kind) {
  case TERM_ADD:
  case TERM_BIT_OR:
  case TERM_ROUND: mpfr_set_si(result, 1, MPFR_RNDN); break;
  case TERM_SUB: mpfr_set_si(result, right ? -1 : 1, MPFR_RNDN); break;
  case TERM_NEG: mpfr_set_si(result, -1, MPFR_RNDN); break;
  case TERM_ABS: mpfr_set_si(result, mpfr_sgn(a), MPFR_RNDN); break;
  case TERM_MUL: mpfr_set(result, right ? a : b, MPFR_RNDN); break;
  case TERM_FUNCTION: function_slope(result, t->function, a, value); break;
  case TERM_DECODE: mpfr_set_si_2exp(result, 1, spacing_exponent(value, t->grid), MPFR_RNDN); break;
  case TERM_ENCODE:
    mpfr_set_si_2exp(result, mpfr_sgn(a), -spacing_exponent(a, t->grid), MPFR_RNDN);
    break;
  case TERM_SQRT: mpfr_d_div(result, 0.5, value, MPFR_RNDN); break;
  case TERM_DIV:
    mpfr_si_div(result, right ? -1 : 1, b, MPFR_RNDN);
    if (right)
      mpfr_mul(result, result, value, MPFR_RNDN);
    break;
  default: break;
  }
}

/* As a multiple of the whole error. */
static double weight_of(backward *pass, const term *rounded, mpfr_srcptr slope, mpfr_srcptr whole)
{
  mpfr_srcptr after = evaluator_estimate(pass->point, rounded);
  bool masks_right = rounded->kind == TERM_BIT_AND && rounded->left->ground;
  mpfr_srcptr before =
      evaluator_estimate(pass->point, masks_right ? rounded->right : rounded->left);
  if (!after || !before)
    return 0;
  DRAW_NUMBER(part);
  mpfr_sub(part, after, before, MPFR_RNDN);
  mpfr_mul(part, part, slope, MPFR_RNDN);
  mpfr_div(part, part, whole, MPFR_RNDN);
  return mpfr_get_d(part, MPFR_RNDN);
}

static void pass_on(backward *pass, const term *t, mpfr_srcptr slope)
{
  DRAW_NUMBER(local);
  for (int right = 0; t->left && right <= (t->right != NULL); right++) {
    local_slope(local, pass, t, right);
    mpfr_mul(local, local, slope, MPFR_RNDN);
    add_slope(pass, right ? t->right : t->left, local);
  }
}

static int by_share(const void *a, const void *b)
{
  double left = ((const outcome_share *)a)->share, right = ((const outcome_share *)b)->share;
  return left > right ? -1 : left < right;
}

bool underflows_at(evaluator *point, const term *rounded)
{
  format grid = rounded->rounding.grid;
  if (rounded->kind != TERM_ROUND || grid.min_exponent == NO_MIN_EXPONENT ||
      (grid.precision == NO_PRECISION && rounded->rounding.kind != ROUNDING_FLUSH))
    return false;
  mpfr_srcptr after = evaluator_estimate(point, rounded);
  mpfr_srcptr before = evaluator_estimate(point, rounded->left);
  long normal = grid.min_exponent + (rounded->rounding.kind == ROUNDING_FLUSH ? 1 : grid.precision);
  return after && before && !mpfr_equal_p(after, before) && mpfr_get_exp(before) < normal;
}

typedef struct {
  share_list shares; /* With their signs, at first. */
  double rest;
} tally;

/* Takes the share only if less then remains to be accounted for. */
static void take_if_it_helps(tally *sum, arena *memory, outcome_share candidate)
{
  if (fabs(sum->rest - candidate.share) < 0.95 * fabs(sum->rest)) {
    sum->rest -= candidate.share;
    VECTOR_PUSH(memory, sum->shares, candidate);
  }
}

/* An underflow is far from first order: a product of two values that vanished has no slope. So see
   how much of the error goes when nothing underflows. */
static void weigh_underflows(tally *sum, backward *pass, arena *memory, const term *error,
                             mpfr_srcptr whole)
{
  DRAW_NUMBER(with);
  DRAW_NUMBER(ratio);
  mpfr_set(with, whole, MPFR_RNDN);
  outcome_share all = {NULL, 1};
  enum { MOST_UNDERFLOWS = 16 };
  for (size_t i = 0, found = 0; i < pass->order.count && found < MOST_UNDERFLOWS; i++) {
    const term *t = pass->order.items[i];
    if (!underflows_at(pass->point, t))
      continue;
    all.source = found++ ? all.source : t;
    for (size_t j = 0; j < sum->shares.count; j++)
      all.share -= sum->shares.items[j].source == t ? sum->shares.items[j].share : 0;
    evaluator_spill(pass->point, t, SPILL_NEVER);
  }
  mpfr_srcptr without = all.source ? evaluator_estimate(pass->point, error) : NULL;
  if (!without)
    return;
  mpfr_div(ratio, without, with, MPFR_RNDN);
  all.share -= mpfr_get_d(ratio, MPFR_RNDN);
  take_if_it_helps(sum, memory, all);
}

static share_list weigh(backward *pass, arena *memory, const term *error, mpfr_srcptr whole)
{
  tally sum = {.rest = 1};
  share_list truncations = {0};
  DRAW_NUMBER(one);
  mpfr_set_ui(one, 1, MPFR_RNDN);
  add_slope(pass, error, one);
  for (size_t i = pass->order.count; i--;) {
    const term *t = pass->order.items[i];
    mpfr_srcptr slope = map_get(&pass->slopes, t->id);
    bool truncates = t->kind == TERM_BIT_AND ||
                     (t->kind == TERM_ROUND && t->rounding.grid.precision == NO_PRECISION &&
                      t->rounding.kind == ROUNDING_DIRECTED && !map_get(pass->written, t->id));
    double weight =
        slope && (truncates || t->kind == TERM_ROUND) ? weight_of(pass, t, slope, whole) : 0;
    if (!slope || mpfr_zero_p(slope) || fabs(weight) > STRUCTURAL_WEIGHT)
      continue;
    if (truncates) {
      VECTOR_PUSH(&pass->memory, truncations, (outcome_share){t, weight});
      continue;
    }
    if (weight != 0)
      VECTOR_PUSH(memory, sum.shares, (outcome_share){t, weight});
    sum.rest -= weight;
    pass_on(pass, t, slope);
  }
  for (size_t i = 0; i < truncations.count; i++)
    take_if_it_helps(&sum, memory, truncations.items[i]);
  weigh_underflows(&sum, pass, memory, error, whole);
  VECTOR_PUSH(memory, sum.shares, (outcome_share){NULL, sum.rest});
  double total = 0;
  for (size_t i = 0; i < sum.shares.count; i++)
    total += fabs(sum.shares.items[i].share);
  for (size_t i = 0; i < sum.shares.count; i++)
    sum.shares.items[i].share = fabs(sum.shares.items[i].share) / total;
  qsort(sum.shares.items, sum.shares.count, sizeof *sum.shares.items, by_share);
  return sum.shares;
}

share_list blame_roundings(arena *memory, const witness *at, const term *error, const map *written)
{
  backward pass = {.point = evaluator_new(), .written = written};
  witness_load(pass.point, at);
  walk terms = {.data = &pass, .visit_term = list_term};
  walk_term(&terms, error);
  walk_clear(&terms);
  /* The pass works at the lowest precision, which must be enough to see the error. */
  MPFR_DECL_INIT(low, 16);
  MPFR_DECL_INIT(high, 16);
  bool known = evaluator_enclose(low, high, pass.point, error);
  mpfr_nextbelow(low);
  mpfr_srcptr whole = evaluator_estimate(pass.point, error);
  share_list shares = {0};
  if (known && whole && !mpfr_zero_p(whole) && mpfr_lessequal_p(low, whole) &&
      mpfr_lessequal_p(whole, high))
    shares = weigh(&pass, memory, error, whole);
  evaluator_free(pass.point);
  arena_clear(&pass.memory);
  return shares;
}
