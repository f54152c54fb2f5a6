/* Arithmetic on an infinity or a NaN gives one. That breaks a side goal wherever the result is used
   as a number, but a guard or a clamp that follows may still be there to catch it. */
#include "program/values/float.h"

enum { MOST_SELECTIONS = 4 };

typedef struct {
  const condition *nan, *negative;
} special;

/* A result is not finite unless `finite` holds. */
struct spoiling {
  const condition *finite;
  const value *source; /* If not NULL, the result is then what this operand is, up to its sign. */
  special_sign sign;
  bool may_signal;
  special kind; /* Filled in on first use. */
};

static const condition *finite_inputs(machine *m, const value *v)
{
  if (v->spoils)
    return v->spoils->finite;
  if (v->needs || v->excess || map_get(&m->bounded, v->finite->id))
    return m->logic.always;
  return condition_decide(&m->logic, v->finite, NULL, m->path);
}

void special_inherit(machine *m, value *result, const value *operand)
{
  const condition *finite = finite_inputs(m, operand);
  if (result->spoils)
    finite = condition_and(&m->logic, result->spoils->finite, finite);
  if (finite == m->logic.always || (m->semantics & GAPPA_FINITE_MATH))
    return;
  result->spoils = ARENA_NEW(m->memory, spoiling, 1);
  result->spoils->finite = finite;
}

void special_follow(value *result, const value *operand, special_sign sign)
{
  if (result->spoils) {
    result->spoils->source = operand;
    result->spoils->sign = sign;
    result->spoils->may_signal = operand->spoils && operand->spoils->may_signal;
  }
}

void special_may_signal(value *result)
{
  if (result->spoils)
    result->spoils->may_signal = true;
}

/* Which of them the value is, where it is not finite. */
static special kind_of(machine *m, const value *v)
{
  logic *l = &m->logic;
  spoiling *s = v->spoils;
  if (!s)
    return (special){
        condition_decide(l, v->nan, NULL, l->always),
        condition_decide(l, fold_lt(m->pool, v->number, number_of(m, 0)), NULL, l->always)};
  if (s->kind.nan)
    return s->kind;
  if (s->source) {
    s->kind = kind_of(m, s->source);
    if (s->sign != SIGN_KEPT)
      s->kind.negative = s->sign == SIGN_CLEARED ? l->never : condition_not(l, s->kind.negative);
    return s->kind;
  }
  const char *reason = "the result of arithmetic on an infinity or a NaN";
  s->kind.nan = value_either_way(m, UNKNOWN_CHOICE, reason);
  s->kind.negative = value_either_way(m, UNKNOWN_CHOICE, reason);
  return s->kind;
}

static const value *instead_of(machine *m, const value *v)
{
  special kind = kind_of(m, v);
  const value *infinity = float_encoded(m, v->type, float_infinity(m, v->type), NULL);
  const value *either = value_select(m, kind.negative, float_neg(m, infinity), infinity);
  return value_select(m, kind.nan,
                      (v->spoils->may_signal ? float_any_nan : float_some_nan)(m, v->type), either);
}

static const value *as_number(machine *m, const value *v)
{
  value *number = value_copy(m, v);
  number->spoils = NULL;
  return number;
}

static bool may_be_spoilt(const value *v, int selections)
{
  return v->spoils ||
         (v->choice && selections &&
          (may_be_spoilt(v->then, selections - 1) || may_be_spoilt(v->otherwise, selections - 1)));
}

static const value *unfolded(machine *m, const value *v, int selections)
{
  if (v->spoils)
    return value_select(m, v->spoils->finite, as_number(m, v), instead_of(m, v));
  if (!may_be_spoilt(v, selections))
    return v;
  const value *then = unfolded(m, v->then, selections - 1);
  return value_select(m, v->choice, then, unfolded(m, v->otherwise, selections - 1));
}

const value *special_unfold(machine *m, const value *v)
{
  return unfolded(m, v, MOST_SELECTIONS);
}

/* Compares each arm, on its own path. A NULL `other` is the value itself. */
static const condition *compare_arms(machine *m, const value *v, const value *other,
                                     uint32_t relations, int selections)
{
  if (!v->choice || !selections)
    return float_compare(m, v, other ? other : v, relations);
  logic *l = &m->logic;
  const condition *path = m->path, *outcomes[2];
  for (int then = 0; then < 2; then++) {
    m->path = (then ? condition_and : condition_unless)(l, path, v->choice);
    outcomes[then] =
        compare_arms(m, then ? v->then : v->otherwise, other, relations, selections - 1);
  }
  m->path = path;
  return condition_choose(l, v->choice, outcomes[1], outcomes[0]);
}

const condition *special_compare(machine *m, const value *a, const value *b, uint32_t relations)
{
  enum { UNFOLDED_SELECTIONS = MOST_SELECTIONS + 3 };
  if ((a != b && !is_constant(b->number)) || !may_be_spoilt(a, MOST_SELECTIONS))
    return float_compare(m, a, b, relations);
  return compare_arms(m, special_unfold(m, a), a == b ? NULL : b, relations, UNFOLDED_SELECTIONS);
}
