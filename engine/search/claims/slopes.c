/* Branch and bound on the kernel's slopes: split the worst box along the input that helps most. */
#include <fenv.h>

#include "kernel/shape.h"
#include "kernel/slope.h"
#include "search/claims/claim.h"
#include "search/analysis/error_bounds.h"
#include "search/analysis/fingerprint.h"
#include "search/analysis/rewriting.h"
#include "term/walk.h"

/* The effort, in evaluations of one operation, for an enclosure and for a stated bound. */
enum { ENCLOSURE_EFFORT = 1500000, BOUND_EFFORT = 60000000, INPUTS_TRIED = 12 };
static const double tolerance = 1.01;

typedef struct box {
  span *ranges;
  double error;
  slope_split split;
  struct box *lower, *upper;
} box;

typedef struct {
  analysis *a;
  slope_tape tape;
  bool relative;
  uint64_t effort;
  size_t first_input;
  VECTOR(box *) heap;
} slope_search;

static double error_on(slope_search *search, const span *ranges)
{
  search->effort += search->tape.nodes.count;
  return span_magnitude(slope_error(&search->tape, ranges, search->relative));
}

static void push(slope_search *search, box *added)
{
  VECTOR_PUSH(search->a->memory, search->heap, added);
  box **heap = search->heap.items;
  size_t i = search->heap.count - 1;
  for (; i && heap[(i - 1) / 2]->error < added->error; i = (i - 1) / 2)
    heap[i] = heap[(i - 1) / 2];
  heap[i] = added;
}

static void pop(slope_search *search)
{
  box **heap = search->heap.items, *last = heap[--search->heap.count];
  size_t i = 0;
  for (size_t child = 1; child < search->heap.count; i = child, child = 2 * i + 1) {
    child += child + 1 < search->heap.count && heap[child + 1]->error > heap[child]->error;
    if (heap[child]->error <= last->error)
      break;
    heap[i] = heap[child];
  }
  heap[i] = last;
}

/* Zero, the geometric mean of a wide range, or the middle. */
static double split_point(span range)
{
  double low = -range.minus_low, high = range.high;
  if (low < 0 && high > 0)
    return 0;
  double least = fmin(fabs(low), fabs(high)), most = fmax(fabs(low), fabs(high));
  if (least > 0 && most > 8 * least)
    return copysign(sqrt(least) * sqrt(most), low);
  return low / 2 + high / 2;
}

static box *half_of(slope_search *search, const box *whole, bool upper, double error)
{
  box *half = ARENA_NEW(search->a->memory, box, 1);
  *half =
      (box){arena_copy(search->a->memory, whole->ranges, search->tape.input_count * sizeof(span)),
            error,
            {-1, 0},
            NULL,
            NULL};
  span *range = &half->ranges[whole->split.input];
  *range = upper ? (span){-whole->split.point, range->high}
                 : (span){range->minus_low, whole->split.point};
  return half;
}

/* An unbounded half costs more than any other, and a narrow input is a poorer choice. */
static double cost_of(const double errors[2], span range, span whole)
{
  double share = (range.minus_low + range.high) / (whole.minus_low + whole.high);
  return (fmin(errors[0], 1e300) + fmin(errors[1], 1e300)) * (1 - 1e-3 * share);
}

static bool split(slope_search *search, box *worst)
{
  double best = INFINITY, best_errors[2] = {0, 0};
  size_t count = search->tape.input_count;
  for (size_t tried = 0; tried < count && tried < INPUTS_TRIED; tried++) {
    size_t i = search->first_input++ % count;
    span whole = worst->ranges[i];
    double point = split_point(whole), errors[2];
    if (!(-whole.minus_low < point && point < whole.high))
      continue;
    for (int upper = 0; upper < 2; upper++) {
      worst->ranges[i] = upper ? (span){-point, whole.high} : (span){whole.minus_low, point};
      errors[upper] = error_on(search, worst->ranges);
    }
    worst->ranges[i] = whole;
    double cost = cost_of(errors, whole, search->tape.box[i]);
    if (cost < best) {
      best = cost;
      memcpy(best_errors, errors, sizeof errors);
      worst->split = (slope_split){(int64_t)i, point};
    }
  }
  if (worst->split.input < 0)
    return false;
  pop(search);
  push(search, worst->lower = half_of(search, worst, false, best_errors[0]));
  push(search, worst->upper = half_of(search, worst, true, best_errors[1]));
  return true;
}

/* The bound at one point of the box, below which no splitting can go. */
static double error_at_middle(slope_search *search, const box *worst, span *scratch)
{
  for (size_t i = 0; i < search->tape.input_count; i++) {
    double middle = worst->ranges[i].high / 2 - worst->ranges[i].minus_low / 2;
    scratch[i] = (span){-middle, middle};
  }
  return error_on(search, scratch);
}

static box *explore(slope_search *search, double target)
{
  box *root = ARENA_NEW(search->a->memory, box, 1);
  span *scratch = ARENA_NEW(search->a->memory, span, search->tape.input_count);
  *root = (box){search->tape.box, error_on(search, search->tape.box), {-1, 0}, NULL, NULL};
  root->ranges =
      arena_copy(search->a->memory, root->ranges, search->tape.input_count * sizeof(span));
  push(search, root);
  uint64_t limit = target > 0 ? BOUND_EFFORT : ENCLOSURE_EFFORT,
           budget = 4 * search->a->prover->budget;
  for (double floor = 0; search->effort < limit && search->effort < budget;) {
    box *worst = search->heap.items[0];
    floor = fmax(floor, error_at_middle(search, worst, scratch));
    bool hopeless = floor >= target;
    if (worst->error <= target || (hopeless && worst->error <= floor * tolerance) ||
        (hopeless && search->effort > ENCLOSURE_EFFORT) ||
        (worst->error > 0x1p30 * larger(target, floor) && search->effort > ENCLOSURE_EFFORT / 8) ||
        !split(search, worst))
      break;
  }
  return root;
}

typedef VECTOR(slope_split) split_list;

static void flatten(arena *memory, split_list *list, const box *from)
{
  VECTOR_PUSH(memory, *list, from->split);
  if (from->lower) {
    flatten(memory, list, from->lower);
    flatten(memory, list, from->upper);
  }
}

typedef struct {
  analysis *a;
  fact_list inputs, errors;
  bool bounded;
} operands;

static bool is_leaf(const operands *found, const term *t)
{
  return is_input(found->a->prover, t) || t->kind < TERM_NEG || t->kind > TERM_ROUND;
}

static bool descends(void *data, const term *t)
{
  return !is_leaf(data, t);
}

static void collect(void *data, const term *t)
{
  operands *found = data;
  analysis *a = found->a;
  if (t->kind == TERM_ROUND && !is_leaf(found, t)) {
    const fact *error = summary_fact(a, rounding_error_of(a->pool, t));
    if (error)
      VECTOR_PUSH(a->memory, found->errors, error);
  } else if (t->kind != TERM_CONSTANT && is_leaf(found, t)) {
    found->bounded &= interval_is_bounded(&summary_of(a, t)->range) && stored_fact(a, t) &&
                      (is_input(a->prover, t) || !hashed_entry(a->prover, t)->rounded);
    VECTOR_PUSH(a->memory, found->inputs, stored_fact(a, t));
  }
}

/* The error of x against the same term with no roundings. */
static const fact *round_off(analysis *a, const term *x, bool relative, double target)
{
  operands found = {.a = a, .bounded = true};
  walk collecting = {.data = &found, .visit_term = collect, .descend = descends};
  walk_term(&collecting, x);
  walk_clear(&collecting);
  step application = {.rule = RULE_SLOPES,
                      .subject = x,
                      .input_count = (long)found.inputs.count,
                      .relative = relative};
  if (!found.bounded || found.errors.count < 2)
    return NULL;
  for (size_t i = 0; i < found.errors.count; i++)
    VECTOR_PUSH(a->memory, found.inputs, found.errors.items[i]);
  application.premises = found.inputs.items;
  application.premise_count = found.inputs.count;
  slope_search search = {.a = a, .relative = relative};
  split_list splits = {0};
  (void)fesetround(FE_UPWARD);
  if (slope_compile(&search.tape, a->kernel, &application))
    flatten(a->memory, &splits, explore(&search, target));
  (void)fesetround(FE_TONEAREST);
  kernel_work(a->kernel)->steps += search.effort / 16;
  application.data = (const unsigned char *)splits.items;
  application.data_size = splits.count * sizeof(slope_split);
  return kernel_infer(a->kernel, &application);
}

static double target_of(analysis *a, const literal_view *view, bool absolute_value)
{
  double high = view->high ? dyadic_to_double(&summary_of(a, view->high)->range.low, MPFR_RNDD) : 0;
  double low =
      view->low ? -dyadic_to_double(&summary_of(a, view->low)->range.high, MPFR_RNDU) : high;
  return !view->high ? low : absolute_value ? high : fmin(low, high);
}

/* The two differ by roundings, or by the rounding of constants. */
static bool are_alike(analysis *a, const term *x, const term *y)
{
  if (hashed_entry(a->prover, x)->shape == hashed_entry(a->prover, y)->shape)
    return true;
  return hashed_entry(a->prover, x)->skeleton == hashed_entry(a->prover, y)->skeleton;
}

bool bound_by_slopes(analysis *a, const claim *c)
{
  const term *error = c->view.measured, *reference = c->view.reference;
  if (!error || literal_atom(c->literal)->kind == PROP_EQ)
    return false;
  bool absolute_value = error->kind == TERM_ABS;
  error = absolute_value ? error->left : error;
  if (!reference && error->kind == TERM_DIV) {
    reference = error->right;
    error = error->left;
  }
  if (error->kind != TERM_SUB)
    return false;
  bool reversed = !hashed_entry(a->prover, error->left)->rounded;
  const term *x = reversed ? error->right : error->left, *y = reversed ? error->left : error->right;
  if ((reference && reference != y) || !are_alike(a, x, y))
    return false;
  const fact *found = round_off(a, x, reference, target_of(a, &c->view, absolute_value));
  if (!found || said(found)->kind == FACT_FALSE)
    return false;
  const term *ideal = said(found)->a->right, *gap = term_sub(a->pool, ideal, y);
  if (reference) {
    const fact *rest = ideal == y ? NULL : ratio_of(a, gap, y, true);
    store_ratio(
        a, ratio_on_representatives(a, DERIVE(a, RULE_RELATIVE_CHAIN, .subject = x, .reference = y,
                                              .middle = ideal, PREMISES(found, rest))));
  } else {
    sharpen(a, gap);
    learn_through(a, DERIVE(a, RULE_DIFFERENCE_CHAIN, .subject = x, .reference = y, .middle = ideal,
                            PREMISES(found, summary_fact(a, gap))));
  }
  return true;
}
