/* Narrows an enclosure by splitting the case that reaches farthest, for as long as that pays. */
#include <math.h>

#include "search/cases/case.h"

/* An end must move by this part of the width within a few splits. */
static const double worthwhile = 0.004;
enum { PATIENCE = 4, FORCED_CREDIT = 8, UNBOUNDED_PATIENCE = 40 };

typedef struct {
  bool upper;
  dyadic level, scale; /* A case costs what it reaches beyond the level. */
} target_level;

typedef VECTOR(proof_case *) case_list;

static bool is_dead(const proof_case *c)
{
  return fact_is(c->results[0].bound, FACT_FALSE);
}

/* The end, negated if it is the lower one. */
static dyadic reach_of(const proof_case *c, bool upper)
{
  if (is_dead(c))
    return dyadic_infinity(-1);
  return upper ? c->results[0].range.high : dyadic_neg(&c->results[0].range.low);
}

static double reach_cost(const proof_case *c, const void *data)
{
  const target_level *aim = data;
  dyadic reach = reach_of(c, aim->upper);
  if (reach.infinite || aim->level.infinite)
    return reach.infinite && reach.sign > 0 ? EXCESS_UNBOUNDED : 0;
  dyadic miss = dyadic_sub(&reach, &aim->level, MPFR_RNDU);
  return excess_of(&miss, &aim->scale);
}

static size_t farthest(const case_list *leaves, bool upper)
{
  size_t best = 0;
  for (size_t i = 1; i < leaves->count; i++) {
    dyadic own = reach_of(leaves->items[i], upper), other = reach_of(leaves->items[best], upper);
    best = dyadic_compare(&own, &other) >= 0 ? i : best;
  }
  return best;
}

static dyadic scale_of(const case_list *leaves, bool upper)
{
  dyadic own = reach_of(leaves->items[farthest(leaves, upper)], upper);
  dyadic other = reach_of(leaves->items[farthest(leaves, !upper)], !upper);
  return other.infinite ? dyadic_abs(&own) : dyadic_add(&own, &other, MPFR_RNDU);
}

/* A half inherits its whole's range, and its idleness unless its end has moved. */
static void adopt_halves(proof_case *whole, bool upper, const dyadic *step)
{
  dyadic before = reach_of(whole, upper);
  for (int side = 0; side < 2; side++) {
    proof_case *half = whole->halves[side];
    half->results[0].range = interval_intersect(&half->results[0].range, &whole->results[0].range);
    dyadic after = reach_of(half, upper), moved = dyadic_sub(&before, &after, MPFR_RNDD);
    half->idle = half->origin.forced || after.infinite || dyadic_compare(&moved, step) >= 0
                     ? 0
                     : whole->idle + 1;
  }
}

static void narrow_end(prover *p, case_list *leaves, bool upper, uint64_t effort)
{
  uint64_t *steps = &kernel_work(p->kernel)->steps, limit = *steps + effort;
  for (size_t i = 0; i < leaves->count; i++)
    leaves->items[i]->idle = 0;
  while (!out_of_budget(p)) {
    size_t index = farthest(leaves, upper);
    proof_case *worst = leaves->items[index];
    dyadic reach = reach_of(worst, upper), scale = scale_of(leaves, upper);
    const term *measured = worst->claims[0]->view.measured;
    if (is_dead(worst) || !scale.sign || (!upper && !reach.sign && measured->kind == TERM_ABS))
      return;
    dyadic part = dyadic_from_double(worthwhile), step = dyadic_mul(&scale, &part, MPFR_RNDU);
    dyadic aim = dyadic_scale(&scale, -3, MPFR_RNDU);
    target_level goal = {upper, reach.infinite ? reach : dyadic_sub(&reach, &aim, MPFR_RNDN),
                         scale};
    bool forced = worst->options.count && worst->options.items[0].forced;
    /* An error that is relative to something that vanishes stays huge until the zero is set apart.
     */
    bool hopeless = reach.infinite || (worst->may_vanish && reach.exponent > 0);
    bool gives_up =
        hopeless ? worst->stall > UNBOUNDED_PATIENCE
                 : *steps > limit || (!forced && (worst->idle >= PATIENCE || worst->used_slopes));
    uint64_t before = *steps;
    if (gives_up || !branch(p, worst, reach_cost, &goal))
      return;
    /* Splits that cannot be avoided are no effort, and each of their cases may need narrowing. */
    limit += forced ? FORCED_CREDIT * (*steps - before) : hopeless ? *steps - before : 0;
    *steps += leaves->count / 2;
    adopt_halves(worst, upper, &step);
    leaves->items[index] = worst->halves[0];
    VECTOR_PUSH(&p->memory, *leaves, worst->halves[1]);
  }
}

static const fact *best_bound(prover *p, const proof_case *c)
{
  const fact *own = c->results[0].bound;
  return c->halves[0]
             ? join_bounds(p, c, own, best_bound(p, c->halves[0]), best_bound(p, c->halves[1]))
             : own;
}

const fact *enclose(prover *p, proof_case *root, uint64_t effort, const proof_case **worst)
{
  case_list leaves = {0};
  VECTOR_PUSH(&p->memory, leaves, root);
  narrow_end(p, &leaves, true, effort);
  narrow_end(p, &leaves, false, effort);
  const proof_case *top = leaves.items[farthest(&leaves, true)],
                   *bottom = leaves.items[farthest(&leaves, false)];
  dyadic high = reach_of(top, true), low = reach_of(bottom, false);
  *worst = dyadic_compare(&high, &low) >= 0 ? top : bottom;
  return best_bound(p, root);
}
