/* Arithmetic on an infinity or a NaN gives one. That breaks a side goal wherever the result is used
   as a number, but a guard or a clamp that follows may still be there to catch it. */
#include "program/float.h"

enum { MOST_SELECTIONS = 4 };

/* A result is not finite unless `finite` holds. What it is then is left open. */
struct spoiling {
  const condition *finite;
  const value *instead; /* Filled in on first use. */
};

static const condition *finite_inputs(machine *m, const value *v)
{
  if (v->spoils)
    return v->spoils->finite;
  if (v->needs || map_get(&m->bounded, v->finite->id))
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

static const value *any_special(machine *m, gappa_type type)
{
  const char *reason = "the result of arithmetic on an infinity or a NaN";
  const value *infinity = float_encoded(m, type, float_infinity(m, type), NULL);
  const value *either = value_select(m, value_either_way(m, UNKNOWN_CHOICE, reason), infinity,
                                     float_neg(m, infinity));
  const condition *is_nan = value_either_way(m, UNKNOWN_CHOICE, reason);
  return value_select(m, is_nan, float_some_nan(m, type), either);
}

static const value *instead_of(machine *m, const value *v)
{
  if (!v->spoils->instead)
    v->spoils->instead = any_special(m, v->type);
  return v->spoils->instead;
}

static const value *mapped_arms(machine *m, const value *v,
                                const value *(*change)(machine *, const value *))
{
  if (!v->choice)
    return change(m, v);
  const value *then = mapped_arms(m, v->then, change);
  return value_select(m, v->choice, then, mapped_arms(m, v->otherwise, change));
}

void special_follow(machine *m, value *result, const value *operand,
                    const value *(*change)(machine *, const value *))
{
  if (!operand->spoils)
    return;
  result->spoils = ARENA_NEW(m->memory, spoiling, 1);
  *result->spoils =
      (spoiling){operand->spoils->finite, mapped_arms(m, instead_of(m, operand), change)};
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
