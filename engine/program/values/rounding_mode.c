#include "program/values/rounding_mode.h"

#include "program/values/definition.h"
#include "program/values/integer.h"
#include "syntax/pragma.h"

#define MODE_TYPE type_unsigned(2)

static const value *known_mode(machine *m, gappa_mode mode)
{
  return integer_constant(m, MODE_TYPE, number_of(m, mode));
}

const value *mode_current(machine *m)
{
  m->mode_was_read = true;
  return m->modes ? definition_value(m, m->modes) : known_mode(m, GAPPA_TO_NEAREST);
}

static void mode_set(machine *m, const value *mode)
{
  if (!m->modes) {
    definition first = {m->logic.always, known_mode(m, GAPPA_TO_NEAREST), NULL};
    m->modes = arena_copy(m->memory, &first, sizeof first);
  }
  definition_add(m, &m->modes, mode);
}

void mode_start(machine *m, gappa_mode mode)
{
  if (mode != GAPPA_TO_NEAREST)
    mode_set(m, known_mode(m, mode));
}

void mode_forget(machine *m, unknown_kind kind, const char *reason)
{
  const value *any = value_unknown(m, MODE_TYPE, kind, "rounding mode", reason);
  value_description(m, any)->remedy = "a function that has a contract is trusted to leave it alone";
  mode_set(m, any);
}

bool mode_direction(machine *m, direction *way)
{
  static const direction ways[] = MODE_DIRECTIONS;
  long index = GAPPA_TO_NEAREST;
  m->mode_was_read = true;
  const value *mode = m->modes ? mode_current(m) : NULL;
  if (m->mode_may_lag || (m->flags & MODE_MAY_LAG) ||
      (mode && (mode->needs || !constant_to_long(&index, mode->number))))
    return false;
  *way = ways[index];
  return index == GAPPA_TO_NEAREST || !(m->flags & GAPPA_MAY_IGNORE_MODE);
}

rounding mode_rounding(machine *m, format grid)
{
  direction way = ROUND_NE;
  if (mode_direction(m, &way))
    return (rounding){ROUNDING_DIRECTED, way, grid, 0};
  goal_unknown open = {.kind = UNKNOWN_CHOICE,
                       .reason = "the way that an operation rounds where the mode may change, or "
                                 "where the operation may ignore it"};
  if (!m->set->direction)
    m->set->direction = value_variable(m, open, "direction", FORMAT_INTEGERS);
  return (rounding){ROUNDING_FAITHFUL, ROUND_NE, grid, term_new_instance(m->pool)};
}
