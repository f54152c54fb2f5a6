#include "cli/counterexample.h"

#include "cli/results.h"
#include "cli/source.h"
#include "syntax/print.h"
#include "term/walk.h"

enum { SHORTENING_STEPS = 2000000, SHOWN_CLAIMS = 3, SHOWN_SHARES = 8, SHOWN_BITS = 64 };

static void print_value(arena *memory, evaluator *point, const char *name, const term *t)
{
  mpfr_t low, high;
  mpfr_inits2(SHOWN_BITS, low, high, NULL);
  char decimal[32];
  bool known = evaluator_enclose(low, high, point, t);
  if (known && mpfr_equal_p(low, high))
    say("  %s = %s\n", name, results_number(memory, low));
  else if (known && mpfr_snprintf(decimal, sizeof decimal, "%.17Rg", low) > 0)
    say("  %s is about %s\n", name, decimal);
  mpfr_clears(low, high, NULL);
}

typedef struct {
  arena *memory;
  evaluator *point;
  bool has_unknown_rounding;
} sample;

/* In `x = rnd(x_)`, the reader thinks of x as the input. */
static void print_rounded_input(void *data, const term *t)
{
  sample *at = data;
  if (t->kind != TERM_ROUND)
    return;
  if (t->rounding.kind != ROUNDING_DIRECTED)
    at->has_unknown_rounding = true;
  if (t->name && t->left->kind == TERM_VARIABLE)
    print_value(at->memory, at->point, t->name, t);
}

static void print_measure(term_pool *pool, evaluator *point, const prop *part)
{
  arena *memory = &pool->memory;
  if (part->kind == PROP_RELATIVE)
    print_value(
        memory, point,
        arena_printf(memory, "%s -/ %s", print_term(memory, part->a), print_term(memory, part->b)),
        term_div(pool, term_sub(pool, part->a, part->b), part->b));
  const term *sides[] = {part->a, part->b};
  for (size_t i = 0; i < 2 && part->kind != PROP_RELATIVE; i++)
    if (sides[i] && sides[i]->left)
      print_value(memory, point, print_term(memory, sides[i]), sides[i]);
}

/* The search ends on inputs of many digits; the reader wants as few as still break the formula. */
static const term *shorten(term_pool *pool, evaluator *point, const prop *formula, const prop *part,
                           witness_input input)
{
  const term *shortest = input.value;
  mpq_t rounded;
  mpq_init(rounded);
  for (int32_t bits = 1; bits <= SHOWN_BITS && shortest == input.value; bits += 1 + bits / 4) {
    rational_round(rounded, input.value->value, (format){bits, NO_MIN_EXPONENT}, ROUND_NE);
    evaluator_set(point, input.variable, rounded);
    if (evaluator_glance(point, formula) == TRUTH_FALSE &&
        evaluator_glance(point, part) == TRUTH_FALSE)
      shortest = term_rational(pool, rounded);
  }
  mpq_clear(rounded);
  evaluator_set(point, input.variable, shortest->value);
  return shortest;
}

static void print_counterexample(term_pool *pool, const prop *formula, const witness *found)
{
  arena *memory = &pool->memory;
  sample at = {memory, evaluator_new(), false};
  witness_load(at.point, found);
  say("Counterexample: '%s' is false%s\n", print_prop(memory, found->part),
      found->inputs.count ? " for" : ":");
  for (size_t i = 0; i < found->inputs.count; i++) {
    witness_input input = found->inputs.items[i];
    if (evaluator_steps(at.point) < SHORTENING_STEPS)
      input.value = shorten(pool, at.point, formula, found->part, input);
    say("  %s = %s\n", print_term(memory, input.variable),
        print_rational(memory, input.value->value));
  }
  walk inputs = {.data = &at, .visit_term = print_rounded_input};
  walk_prop(&inputs, formula);
  walk_clear(&inputs);
  print_measure(pool, at.point, found->part->kind == PROP_NOT ? found->part->left : found->part);
  if (at.has_unknown_rounding)
    say("  with one allowed choice of the roundings that the script leaves open\n");
  evaluator_free(at.point);
}

static bool has_error_budget(const outcome_claim *claim)
{
  return claim->shares.count > 1 || (claim->shares.count && claim->shares.items[0].source);
}

static void print_shares(arena *memory, const outcome_claim *claim)
{
  say("Error budget of '%s':\n", print_prop(memory, claim->claim));
  for (size_t i = 0; i < claim->shares.count && i < SHOWN_SHARES; i++) {
    const term *source = claim->shares.items[i].source;
    say("  %5.1f%%  %s%s\n", 100 * claim->shares.items[i].share,
        source && source->kind == TERM_ROUND ? "the rounding in " : "",
        source ? print_term(memory, source) : "what remains with no rounding");
  }
  if (claim->shares.count > SHOWN_SHARES)
    say("  and %zu smaller parts\n", claim->shares.count - SHOWN_SHARES);
}

void counterexample_print(term_pool *pool, const problem *question, const script_verdict *verdict)
{
  const outcome *found = &verdict->found;
  if (verdict->counterexample.refuted)
    print_counterexample(pool, question->formula, &verdict->counterexample);
  for (size_t i = 0, shown = 0; i < found->claims.count && shown < SHOWN_CLAIMS; i++)
    if (!found->claims.items[i].proved && has_error_budget(&found->claims.items[i])) {
      print_shares(&pool->memory, &found->claims.items[i]);
      shown++;
    }
}
