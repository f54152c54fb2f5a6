/* `isnan` and its kin, and `implements`. The latter is one implication for each case of the
   function and each way in which the code makes the value, so that the prover sees an ordinary
   bound in each.
 */
#include "program/facts/probe.h"
#include "program/pragmas/marker_text.h"
#include "program/pragmas/special_cases.h"
#include "program/values/float.h"
#include "program/values/rounding_mode.h"

enum { MOST_ARMS = 48 };

const char *predicate_complaint(const reading *text, const float_predicate *written)
{
  arena *memory = text->state->m->memory;
  if (written->kind != PREDICATE_IMPLEMENTS)
    return NULL;
  if (type_is_integer(reading_operand(text, written->subject.path)->type))
    return arena_printf(memory,
                        "'%s' is an integer, and only a floating-point value implements a function",
                        written->subject.path->text);
  if (!special_cases_exist(written->function))
    return arena_printf(memory, "'%s' is no function of C's whose special cases are known",
                        written->function);
  return NULL;
}

/* One of the values that a selection chooses among. */
typedef struct {
  const prop *when;
  const value *given;
} arm;

typedef VECTOR(arm) arms;

static void add_arms(machine *m, arms *all, const value *v, const condition *when, int room)
{
  logic *l = &m->logic;
  while (float_copied(v))
    v = float_copied(v);
  if (when == l->never)
    return;
  if (!v->choice || (int)all->count >= room) {
    VECTOR_PUSH(m->memory, *all, (arm){as_prop(m, when), v});
    return;
  }
  add_arms(m, all, v->then, condition_and(l, when, v->choice), room - 1);
  add_arms(m, all, v->otherwise, condition_unless(l, when, v->choice), room - 1);
}

static const prop *is_infinity(machine *m, const value *v, bool negative)
{
  const prop *below = fold_lt(m->pool, v->number, number_of(m, 0));
  return prop_and(m->pool, float_is_infinite(m, v), negative ? below : prop_not(m->pool, below));
}

/* That the sign is as the case says. */
static const prop *has_sign(machine *m, const prop *is_negative, const prop *wanted)
{
  term_pool *pool = m->pool;
  if (!wanted || is_negative == wanted)
    return prop_constant(pool, true);
  return prop_and(pool, prop_implies(pool, wanted, is_negative),
                  prop_implies(pool, is_negative, wanted));
}

/* That a zero has that sign. */
static const prop *zero_has_sign(machine *m, const value *v, const prop *wanted)
{
  term_pool *pool = m->pool;
  const prop *is_zero = fold_eq(pool, v->real, number_of(m, 0));
  if (is_zero->kind == PROP_FALSE || v->finite->kind == PROP_FALSE)
    return prop_constant(pool, true);
  const prop *negative =
      m->semantics & GAPPA_NO_SIGNED_ZEROS ? float_is_negative(m, v) : float_zero_is_negative(m, v);
  return prop_implies(pool, is_zero, has_sign(m, negative, wanted));
}

static const prop *is_rounding(machine *m, const value *v, const special_case *c, direction way)
{
  term_pool *pool = m->pool;
  const term *zero = number_of(m, 0), *largest = float_largest(m, v->type);
  const term *tie = fold_scale(pool, fold_add(pool, largest, float_infinity(m, v->type)), -1);
  const prop *all = prop_not(pool, v->nan), *ordinary = v->finite;
  for (int negative = 0; negative < 2; negative++) {
    const term *real = negative ? fold_neg(pool, c->real) : c->real;
    bool saturates = way != ROUND_NE && way != (negative ? ROUND_DN : ROUND_UP);
    const prop *overflows = saturates         ? prop_constant(pool, false)
                            : way == ROUND_NE ? fold_le(pool, tie, real)
                                              : fold_lt(pool, largest, real);
    all = prop_and(pool, all, prop_implies(pool, is_infinity(m, v, negative), overflows));
    if (!saturates)
      continue;
    const prop *at_end = fold_le(pool, largest, negative ? fold_neg(pool, v->real) : v->real);
    all = prop_and(
        pool, all,
        prop_implies(pool, prop_and(pool, v->finite, at_end), fold_le(pool, largest, real)));
    ordinary = prop_and(pool, ordinary, prop_not(pool, at_end));
  }
  const prop *equal = fold_eq(pool, v->real, fold_round(pool, float_grid(v->type), way, c->real));
  const prop *minus_zero = prop_and(pool, c->negative, fold_eq(pool, c->real, zero));
  const prop *sign = zero_has_sign(m, v, prop_or(pool, fold_lt(pool, c->real, zero), minus_zero));
  return prop_and(pool, all, prop_implies(pool, ordinary, prop_and(pool, equal, sign)));
}

static const prop *is_near(machine *m, const value *v, const term *real, const term *ulps)
{
  term_pool *pool = m->pool;
  const term *spacing = term_in_format(pool, TERM_ULP, float_grid(v->type), real);
  return fold_le(pool, fold_abs(pool, fold_sub(pool, v->real, real)),
                 term_mul(pool, ulps, spacing));
}

/* An infinity counts as the power of two that encodes it, and so does a real value beyond that. */
static const prop *is_within(machine *m, const value *v, const term *real, const term *ulps)
{
  term_pool *pool = m->pool;
  const term *top = float_infinity(m, v->type), *bottom = fold_neg(pool, top);
  const prop *above = fold_le(pool, top, real), *below = fold_le(pool, real, bottom);
  const prop *between = prop_and(pool, prop_not(pool, above), prop_not(pool, below));
  const prop *all = prop_not(pool, v->nan);
  const value *ways[] = {v, float_finite(m, v->type, top, NULL),
                         float_finite(m, v->type, bottom, NULL)};
  for (int i = 0; i < 3; i++) {
    const prop *near = prop_implies(pool, between, is_near(m, ways[i], real, ulps));
    if (ways[i]->real != top)
      near = prop_and(pool, near, prop_implies(pool, above, is_near(m, ways[i], top, ulps)));
    if (ways[i]->real != bottom)
      near = prop_and(pool, near, prop_implies(pool, below, is_near(m, ways[i], bottom, ulps)));
    all = prop_and(pool, all, prop_implies(pool, i ? is_infinity(m, v, i == 2) : v->finite, near));
  }
  return all;
}

/* `mode` is NULL if the claim does not depend on it. */
static const prop *meets_case(machine *m, const value *v, const special_case *c,
                              const float_predicate *written, const value *mode)
{
  static const direction ways[] = MODE_DIRECTIONS;
  term_pool *pool = m->pool;
  const prop *all = prop_constant(pool, true);
  switch (c->kind) {
  case RESULT_ANY: return all;
  case RESULT_NAN: return v->nan;
  case RESULT_INFINITY:
    return prop_and(pool, float_is_infinite(m, v),
                    has_sign(m, fold_lt(pool, v->number, number_of(m, 0)), c->negative));
  case RESULT_EXACT:
    all = prop_and(pool, v->finite, fold_eq(pool, v->real, c->real));
    return is_constant(c->real) && constant_sign(c->real)
               ? all
               : prop_and(pool, all, zero_has_sign(m, v, c->negative));
  case RESULT_ROUNDED: break;
  }
  if (!mode)
    return written->ulps ? is_within(m, v, c->real, written->ulps)
                         : is_rounding(m, v, c, written->way);
  for (long i = 0; i < MODE_COUNT; i++) {
    const prop *in_force = fold_eq(pool, mode->number, number_of(m, i));
    if (in_force->kind != PROP_FALSE)
      all = prop_and(pool, all, prop_implies(pool, in_force, is_rounding(m, v, c, ways[i])));
  }
  return all;
}

static bool may_be_reached(reading *text, const prop *when, const value *v)
{
  term_pool *pool = text->state->m->pool;
  return !probe_claim(&(probe){.known = text->state->known}, prop_constant(pool, true),
                      prop_not(pool, prop_and(pool, when, v->finite)));
}

/* All but the error of a finite result, which is what a reader wants to see. */
static void mark_incidental(reading *text, const prop *claim, const term *computed,
                            const term *real)
{
  if (claim->kind == PROP_AND)
    mark_incidental(text, claim->left, computed, real);
  if (claim->kind == PROP_AND || claim->kind == PROP_IMPLIES) {
    mark_incidental(text, claim->right, computed, real);
    return;
  }
  machine *m = text->state->m;
  bool is_error = real && claim->kind == PROP_LE &&
                  claim->a == fold_abs(m->pool, fold_sub(m->pool, computed, real));
  bool is_equality =
      real && claim->kind == PROP_EQ && (claim->a->left == real || claim->b->left == real);
  if (!is_error && !is_equality)
    map_put(m->memory, &text->incidental, claim->id, claim);
}

/* A float as it is, and anything else as a real number, which must exist. */
static const value *argument_of(reading *text, c_argument written, statement *whole)
{
  machine *m = text->state->m;
  const value *x = written.path ? reading_operand(text, written.path) : NULL;
  if (x && x->type.kind == GAPPA_FLOAT) {
    x = reading_seen(m, x);
    VECTOR_PUSH(m->memory, text->named, x);
  } else {
    x = reading_value(text, written.value);
    whole->claim = prop_and(m->pool, whole->claim, x->finite);
    x = value_real(m, x->real, prop_constant(m->pool, true), x->needs);
  }
  whole->needs = dependency_join(&m->logic, whole->needs, x->needs);
  return x;
}

static void add_implements(reading *text, const float_predicate *written, const value *v,
                           statement *whole)
{
  machine *m = text->state->m;
  term_pool *pool = m->pool;
  const value *arguments[MOST_ARGUMENTS] = {0};
  for (size_t i = 0; i < written->argument_count; i++)
    arguments[i] = argument_of(text, written->arguments[i], whole);
  const value *mode = written->ulps || written->is_directed ? NULL : mode_current(m);
  whole->needs = dependency_join(&m->logic, whole->needs, mode ? mode->needs : NULL);
  special_cases cases =
      special_cases_of(m, written->function, arguments,
                       substitute_term(&text->state->meaning, written->application));
  arms ways = {0};
  add_arms(m, &ways, v, m->logic.always, v->excess ? 0 : MOST_ARMS);
  for (const special_case *c = cases.items; c < cases.items + cases.count; c++) {
    const prop *met = prop_constant(pool, true);
    for (const arm *way = ways.items; way < ways.items + ways.count; way++) {
      const prop *claim = meets_case(m, way->given, c, written, mode);
      bool is_shown = c->kind == RESULT_ROUNDED && way->given->finite->kind != PROP_FALSE &&
                      marker_is_goal(text->marker) &&
                      may_be_reached(text, prop_and(pool, c->when, way->when), way->given);
      mark_incidental(text, claim, way->given->real, is_shown ? c->real : NULL);
      met = prop_and(pool, met, prop_implies(pool, way->when, claim));
    }
    whole->claim = prop_and(pool, whole->claim, prop_implies(pool, c->when, met));
  }
}

statement predicate_statement(reading *text, const float_predicate *written)
{
  machine *m = text->state->m;
  const value *v = float_follow(m, reading_operand(text, written->subject.path));
  const value *seen = reading_seen(m, v);
  VECTOR_PUSH(m->memory, text->named, seen);
  statement whole = {
      .claim = prop_constant(m->pool, true), .needs = seen->needs, .asks = m->logic.always};
  bool is_float = v->type.kind == GAPPA_FLOAT;
  switch (written->kind) {
  case PREDICATE_ISNAN: whole.claim = seen->nan; break;
  case PREDICATE_ISINF: whole.claim = float_is_infinite(m, seen); break;
  case PREDICATE_ISFINITE: whole.claim = seen->finite; break;
  case PREDICATE_SIGNBIT:
    whole.claim =
        is_float ? float_is_negative(m, seen) : fold_lt(m->pool, seen->real, number_of(m, 0));
    break;
  case PREDICATE_IMPLEMENTS:
    if (is_float)
      add_implements(text, written, v->excess ? seen : v, &whole);
    break;
  }
  if (v->type.kind == GAPPA_OPAQUE)
    whole.claim = as_prop(
        m, value_either_way(m, UNKNOWN_UNSUPPORTED, "a value of a type that is not modelled"));
  whole.fact = whole.claim;
  return whole;
}
