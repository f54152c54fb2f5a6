#include "witness/witness.h"

#include <limits.h>

#include "term/walk.h"
#include "witness/conjunct.h"
#include "witness/score.h"
#include "witness/space.h"

enum {
  ELITE_COUNT = 6,
  FIRST_EPOCH = 128,
  SAMPLE_STEPS = 20,
  SETUP_STEPS = 8,
  HARD_CASE_ODDS = 24
};

typedef struct {
  bool filled, refutes;
  score score;
  uint64_t choice;
  mpq_t *values;
} sample;

/* The search on one conjunct of the claim. */
typedef struct {
  const witness_query *query;
  const prop *claim;
  const term *reference; /* The correctly rounded value that the claim asks for, or NULL. */
  space inputs;
  sample elite[ELITE_COUNT], best;
  uint64_t samples, limit;
} climb;

static void sample_init(sample *s, space *inputs)
{
  s->values = ARENA_NEW(&inputs->memory, mpq_t, inputs->axes.count);
  for (size_t i = 0; i < inputs->axes.count; i++)
    mpq_init(s->values[i]);
}

static void sample_clear(sample *s, const space *inputs)
{
  for (size_t i = 0; i < inputs->axes.count; i++)
    mpq_clear(s->values[i]);
}

static void sample_save(sample *s, const space *inputs, score reached, bool refutes)
{
  *s = (sample){true, refutes, reached, inputs->choice, s->values};
  for (size_t i = 0; i < inputs->axes.count; i++)
    mpq_set(s->values[i], inputs->axes.items[i]->value);
}

static void sample_load(const sample *s, space *inputs)
{
  for (size_t i = 0; i < inputs->axes.count; i++)
    space_set_exact(inputs, inputs->axes.items[i], s->values[i]);
  space_choose(inputs, s->choice);
}

/* Moves */

#define ANY_OF(inputs, vector) (vector).items[dice_below(&(inputs)->random, (vector).count)]

static void steer_into(space *inputs, const term *subject, mpfr_srcptr low, mpfr_srcptr high)
{
  DRAW_NUMBER(target);
  draw_between(target, &inputs->random, low, high,
               subject->kind == TERM_VARIABLE ? subject->grid : (format){64, -1100});
  space_steer_term(inputs, subject, target);
}

static void enter_focus(climb *search)
{
  for (size_t i = 0; i < search->query->focus_count; i++) {
    const outcome_range *range = &search->query->focus[i];
    mpfr_t low, high;
    steer_into(&search->inputs, range->subject, dyadic_view(low, &range->range.low),
               dyadic_view(high, &range->range.high));
  }
}

/* A variable that only a coupled hypothesis bounds is best reached from zero. */
static void start_afresh(climb *search)
{
  space *inputs = &search->inputs;
  bool from_zero = dice_one_in(&inputs->random, 2);
  mpq_set_ui(inputs->spare, 0, 1);
  for (size_t i = 0; i < inputs->axes.count; i++)
    if (from_zero)
      space_set_exact(inputs, inputs->axes.items[i], inputs->spare);
    else
      space_redraw(inputs, inputs->axes.items[i]);
  for (size_t i = 0; from_zero && i < inputs->ranges.count; i++) {
    const space_range *range = inputs->ranges.items[i];
    steer_into(inputs, range->subject, range->low, range->high);
  }
  space_choose(inputs, dice_below(&inputs->random, UINT32_MAX));
  if (dice_one_in(&inputs->random, 4))
    enter_focus(search);
  if (inputs->branches.count && dice_one_in(&inputs->random, 4))
    space_steer_prop(inputs, ANY_OF(inputs, inputs->branches), dice_one_in(&inputs->random, 2));
}

static void nudge(space *inputs, space_axis *axis)
{
  DRAW_NUMBER(value);
  mpfr_set_q(value, axis->value, MPFR_RNDN);
  uint64_t style = dice_below(&inputs->random, 16);
  if (style == 0)
    mpfr_neg(value, value, MPFR_RNDN);
  else if (style == 1)
    mpfr_mul_2si(value, value, dice_between(&inputs->random, -3, 3), MPFR_RNDN);
  else
    draw_near(value, &inputs->random, value, axis->grid);
  space_set(inputs, axis, value);
}

/* Aims a rounding's operand at a power of two, or at zero, where everything cancels. */
static void stress_rounding(space *inputs)
{
  const term *operand = ANY_OF(inputs, inputs->roundings)->left;
  mpfr_srcptr present = evaluator_estimate(inputs->point, operand);
  DRAW_NUMBER(target);
  mpfr_set_zero(target, 1);
  if (present && !dice_one_in(&inputs->random, 4))
    draw_near_power(target, &inputs->random, present);
  space_steer_term(inputs, operand, target);
}

static void mutate(climb *search)
{
  space *inputs = &search->inputs;
  uint64_t style = dice_below(&inputs->random, 24);
  if (style < 1 && inputs->choice_mask)
    space_choose(inputs, dice_below(&inputs->random, UINT32_MAX));
  else if (!inputs->axes.count)
    return;
  else if (style < 2)
    space_steer_prop(inputs, search->claim, false);
  else if (style < 4 && inputs->roundings.count)
    stress_rounding(inputs);
  else if (style < 7)
    space_steer_prop(inputs, ANY_OF(inputs, inputs->hypotheses), true);
  else if (style < 9)
    space_redraw(inputs, ANY_OF(inputs, inputs->axes));
  else
    nudge(inputs, ANY_OF(inputs, inputs->axes));
}

/* Selection */

static void keep_if_elite(climb *search, score reached)
{
  sample *weakest = &search->elite[0];
  for (int i = 0; i < ELITE_COUNT && weakest->filled; i++) {
    sample *member = &search->elite[i];
    bool tied = !score_above(member->score, reached) && !score_above(reached, member->score);
    if (!member->filled || tied || score_above(weakest->score, member->score))
      weakest = member;
    /* Replacing an equal lets the search drift over a plateau, and keeps the elite diverse. */
    if (tied)
      break;
  }
  if (!weakest->filled || !score_above(weakest->score, reached))
    sample_save(weakest, &search->inputs, reached, false);
}

static void try_point(climb *search)
{
  space *inputs = &search->inputs;
  inputs->moves += SAMPLE_STEPS;
  if (!space_repair(inputs))
    return;
  search->samples++;
  truth holds = space_holds(inputs, search->claim);
  if (search->query->observe)
    search->query->observe(search->query->data, inputs->point);
  /* Where the precision did not decide the claim, the score is noise. */
  if (holds == TRUTH_UNKNOWN)
    return;
  score reached = score_of(inputs->point, search->claim);
  keep_if_elite(search, reached);
  bool refutes = holds == TRUTH_FALSE;
  sample *best = &search->best;
  if (refutes && !best->refutes) {
    /* A little more climbing shows how far off the claim is. */
    uint64_t enough = space_steps(inputs) + search->limit / 4;
    search->limit = enough < search->limit ? enough : search->limit;
  }
  if (!best->filled || refutes > best->refutes ||
      (refutes == best->refutes && score_above(reached, best->score)))
    sample_save(best, inputs, reached, refutes);
}

/* Each epoch forgets the last one's elite, draws widely, and then climbs. */
static void run_epoch(climb *search, uint64_t length, bool resume)
{
  space *inputs = &search->inputs;
  for (int i = 0; i < ELITE_COUNT; i++)
    search->elite[i].filled = false;
  if (resume && search->best.filled) {
    sample_load(&search->best, inputs);
    keep_if_elite(search, search->best.score);
  }
  for (uint64_t i = 0; i < length && space_steps(inputs) < search->limit; i++) {
    const sample *parent = &search->elite[dice_below(&inputs->random, ELITE_COUNT)];
    bool fresh = i < length / 4 || !parent->filled;
    if (fresh)
      start_afresh(search);
    else
      sample_load(parent, inputs);
    for (bool more = !fresh; more; more = dice_one_in(&inputs->random, 3))
      mutate(search);
    if (search->reference && inputs->axes.count && dice_one_in(&inputs->random, HARD_CASE_ODDS))
      space_find_hard_case(inputs, search->reference, ANY_OF(inputs, inputs->axes));
    try_point(search);
  }
}

/* A readable counterexample */

static bool keep_if_no_worse(climb *search)
{
  space *inputs = &search->inputs;
  bool refutes = evaluator_holds(inputs->point, search->claim) == TRUTH_FALSE;
  for (size_t i = 0; refutes && i < inputs->hypotheses.count; i++)
    refutes = evaluator_holds(inputs->point, inputs->hypotheses.items[i]) == TRUTH_TRUE;
  score reached = score_of(inputs->point, search->claim);
  bool kept = refutes && !score_above(search->best.score, reached);
  if (kept)
    sample_save(&search->best, inputs, reached, true);
  else
    sample_load(&search->best, inputs);
  return kept;
}

static void shorten(climb *search, space_axis *axis)
{
  space *inputs = &search->inputs;
  for (int32_t bits = -7; bits < 64; bits += 4) {
    if (bits < 0)
      mpq_set_ui(inputs->spare, bits > -7, 1);
    else
      rational_round(inputs->spare, axis->value, (format){bits, NO_MIN_EXPONENT}, ROUND_ZR);
    if (mpq_equal(inputs->spare, axis->value))
      return;
    rational_round(inputs->spare, inputs->spare, axis->variable->grid, ROUND_ZR);
    space_set_exact(inputs, axis, inputs->spare);
    if (keep_if_no_worse(search))
      return;
  }
}

/* Many claims fail alike at any scale, and numbers near 1 are the easiest to read. */
static void rescale(climb *search)
{
  space *inputs = &search->inputs;
  long largest = LONG_MIN;
  for (size_t i = 0; i < inputs->axes.count; i++) {
    mpq_srcptr value = inputs->axes.items[i]->value;
    if (mpq_sgn(value) && rational_exponent(value) > largest)
      largest = rational_exponent(value);
  }
  for (size_t i = 0; i < inputs->axes.count && largest != LONG_MIN; i++) {
    space_axis *axis = inputs->axes.items[i];
    rational_scale(inputs->spare, axis->value, -largest);
    rational_round(inputs->spare, inputs->spare, axis->variable->grid, ROUND_ZR);
    space_set_exact(inputs, axis, inputs->spare);
  }
  keep_if_no_worse(search);
}

static void simplify(climb *search)
{
  space *inputs = &search->inputs;
  static const uint64_t needless[] = {UINT64_MAX, MACHINE_FLUSHES, MACHINE_MODE_MASK};
  sample_load(&search->best, inputs);
  for (size_t i = 0; i < sizeof needless / sizeof *needless && inputs->choice; i++) {
    space_choose(inputs, inputs->choice & ~needless[i]);
    keep_if_no_worse(search);
  }
  rescale(search);
  uint64_t limit = space_steps(inputs) + search->query->steps / 4;
  for (size_t i = 0; i < inputs->axes.count && space_steps(inputs) < limit; i++)
    shorten(search, inputs->axes.items[i]);
}

/* The whole claim */

typedef struct {
  term_pool *pool;
  const witness_query *query;
  witness found;
  score closest;
  uint64_t steps;
} hunt;

static void record(hunt *all, const climb *search)
{
  const sample *best = &search->best;
  all->found.samples += search->samples;
  if (!best->filled ||
      (all->found.part && !best->refutes && !score_above(best->score, all->closest)))
    return;
  all->closest = best->score;
  all->found = (witness){.samples = all->found.samples,
                         .refuted = best->refutes,
                         .part = search->claim,
                         .choice = best->choice};
  for (size_t i = 0; i < search->inputs.axes.count; i++)
    VECTOR_PUSH(&all->pool->memory, all->found.inputs,
                (witness_input){search->inputs.axes.items[i]->variable,
                                term_rational(all->pool, best->values[i])});
}

static void find_rounding(void *data, const term *t)
{
  *(bool *)data |= t->kind == TERM_ROUND && t->left->kind != TERM_VARIABLE && !t->ground;
}

/* The side of an equality that rounds an exact expression once, or NULL. */
static const term *rounded_reference(const prop *claim)
{
  for (int side = 0; side < 2 && claim->kind == PROP_EQ; side++) {
    const term *t = side ? claim->a : claim->b;
    if (t->kind != TERM_ROUND || t->rounding.kind != ROUNDING_DIRECTED)
      continue;
    bool rounds_earlier = false;
    walk terms = {.data = &rounds_earlier, .visit_term = find_rounding};
    walk_term(&terms, t->left);
    walk_clear(&terms);
    if (!rounds_earlier)
      return t;
  }
  return NULL;
}

static void search_conjunct(hunt *all, conjunct part, uint64_t steps)
{
  climb search = {.query = all->query,
                  .claim = part.claim,
                  .reference = rounded_reference(part.claim),
                  .limit = steps};
  space *inputs = &search.inputs;
  space_init(inputs, part.hypotheses, part.claim);
  inputs->random.state = steps;
  sample_init(&search.best, inputs);
  for (int i = 0; i < ELITE_COUNT; i++)
    sample_init(&search.elite[i], inputs);
  all->steps += SETUP_STEPS * inputs->varying.count;
  for (uint64_t epoch = 0; space_steps(inputs) < search.limit; epoch++) {
    run_epoch(&search, FIRST_EPOCH * (1 + epoch), epoch % 3 == 2);
    if (!inputs->axes.count)
      break;
  }
  if (search.best.refutes)
    simplify(&search);
  record(all, &search);
  all->steps += space_steps(inputs);
  sample_clear(&search.best, inputs);
  for (int i = 0; i < ELITE_COUNT; i++)
    sample_clear(&search.elite[i], inputs);
  space_clear(inputs);
}

witness witness_search(term_pool *pool, const witness_query *query)
{
  enum { MOST_PARTS = 64, QUICK_SHARE = 8 };
  hunt all = {.pool = pool, .query = query};
  conjunct_list parts = conjuncts_of(pool, query->hypotheses, query->claim);
  size_t count = parts.count < MOST_PARTS ? parts.count : MOST_PARTS;
  for (size_t i = count > 1 ? 0 : count; i < 2 * count && !all.found.refuted; i++) {
    /* On a large formula, setting up a search can cost more than its share. */
    if (all.steps / 2 > query->steps)
      break;
    search_conjunct(&all, parts.items[i % count],
                    query->steps / count / (i < count ? QUICK_SHARE : 1));
  }
  all.found.steps = all.steps;
  if (!all.found.part)
    all.found.samples = 0;
  return all.found;
}

void witness_load(evaluator *point, const witness *found)
{
  for (size_t i = 0; i < found->inputs.count; i++)
    evaluator_set(point, found->inputs.items[i].variable, found->inputs.items[i].value->value);
  evaluator_choose(point, found->choice);
}
