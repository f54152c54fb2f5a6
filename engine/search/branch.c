/* Chooses a split by trying it. A useless split doubles all the work below it, so the options are
   examined until one is good, starting with the one that did best higher up. */
#include <math.h>
#include <stdlib.h>

#include "search/case.h"

enum { OPTIONS_TRIED = 4, DEFAULT_DEPTH = 400 };
/* A split that lowers the excess by less than this part has gained nothing. */
static const double least_gain = 0.02;

static proof_case *make_half(prover *p, const proof_case *c, const split_option *option, int side)
{
  proof_case *half = ARENA_NEW(&p->memory, proof_case, 1);
  const prop *assumption = side ? prop_not(p->pool, option->condition) : option->condition;
  *half = (proof_case){.scope = kernel_open(p->kernel, c->scope, assumption),
                       .parent = c,
                       .origin = *option,
                       .depth = c->depth + 1,
                       .gallop = 1,
                       .is_narrowed = c->is_narrowed || option->subject,
                       .zero_quotients = c->zero_quotients || option->on_zero_denominator};
  half->claims = ARENA_NEW(&p->memory, claim *, c->count - c->focus);
  for (size_t i = c->focus; i < c->count; i++)
    if (is_open(c, i))
      half->claims[half->count++] = c->claims[i];
  for (const proof_case *above = c; above->parent && option->inner == side; above = above->parent)
    if (above->origin.subject == option->subject) {
      half->gallop = above->gallop * (above->gain < 0.1 ? 2 : 1);
      break;
    }
  analysis a;
  examine(&a, p, half);
  return half;
}

/* The last gain of the option's subject on the way here, and how often in a row it gained nothing.
 */
static double history(const proof_case *c, const split_option *option, int *idle)
{
  double last = option->weight > 0.02 ? 1 + fmin(option->weight, 1) : option->weight + least_gain;
  bool seen = false;
  *idle = 0;
  for (; c->parent; c = c->parent)
    if (c->origin.subject == option->subject && !c->origin.forced) {
      last = seen ? last : c->gain;
      seen = true;
      if (c->gain >= least_gain)
        break;
      ++*idle;
    }
  return last - 1e-3 * *idle;
}

static size_t most_promising(const proof_case *c, const bool *tried, int *idle)
{
  size_t best = c->options.count;
  double promise = -INFINITY;
  for (size_t i = 0; i < c->options.count; i++) {
    int own_idle = 0;
    double own = history(c, &c->options.items[i], &own_idle);
    if (!tried[i] && own > promise) {
      best = i;
      promise = own;
      *idle = own_idle;
    }
  }
  return best;
}

static void note_progress(proof_case *c, double before, case_cost *cost, const void *data)
{
  double costs[2] = {cost(c->halves[0], data), cost(c->halves[1], data)};
  for (int side = 0; side < 2; side++) {
    proof_case *half = c->halves[side];
    half->gain = 1 - costs[side] / before;
    /* Peeling a proved half off costs little; doubling the work for nothing costs much. */
    bool progressed = half->origin.forced || half->gain >= least_gain || costs[side] == 0;
    half->stall = progressed ? c->stall / 2 : c->stall + (costs[!side] > 0 ? 4 : 1);
  }
}

bool branch(prover *p, proof_case *c, case_cost *cost, const void *data)
{
  int depth_limit = p->options->split_depth ? p->options->split_depth : DEFAULT_DEPTH;
  if (c->depth >= depth_limit || !c->options.count)
    return false;
  proof_case alone = *c;
  alone.claims += c->focus;
  alone.results += c->focus;
  double before = fmax(cost(&alone, data), 1e-12), best = INFINITY;
  bool *tried = ARENA_NEW(&p->memory, bool, c->options.count);
  for (size_t attempt = 0;
       attempt < c->options.count && attempt < OPTIONS_TRIED && !out_of_budget(p); attempt++) {
    int idle = 0;
    size_t index = most_promising(c, tried, &idle);
    tried[index] = true;
    proof_case *halves[2] = {make_half(p, c, &c->options.items[index], 0),
                             make_half(p, c, &c->options.items[index], 1)};
    double first = cost(halves[0], data), second = cost(halves[1], data);
    double total = (first + second) * (1 + 0.15 * idle);
    if (total < best) {
      best = total;
      c->halves[0] = halves[0];
      c->halves[1] = halves[1];
    }
    if (first + second <= 1.25 * before && fmax(first, second) <= 0.9 * before)
      break;
  }
  if (c->halves[0])
    note_progress(c, before, cost, data);
  return c->halves[0] != NULL;
}

const fact *join_halves(prover *p, const proof_case *c, const fact *first, const fact *second)
{
  if (!first || !second)
    return NULL;
  kernel_enter(p->kernel, c->scope);
  return kernel_keep(p->kernel, INFER(p->kernel, RULE_CASES, PREMISES(first, second)));
}
