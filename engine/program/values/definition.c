#include "program/values/definition.h"

void definition_add(machine *m, const definition **place, const value *given)
{
  const definition *earlier = *place;
  if (earlier && earlier->path == m->path)
    earlier = earlier->earlier;
  definition made = {m->path, given, earlier};
  *place = arena_copy(m->memory, &made, sizeof made);
}

/* A definition dominates its uses, so the earliest one needs no test. */
static const value *defined_on(machine *m, const definition *d, const condition *path)
{
  logic *l = &m->logic;
  while (d->earlier && logic_spend(l, 1) && condition_and(l, path, d->path) == l->never)
    d = d->earlier;
  if (!d->earlier || l->exhausted || condition_implies(l, path, d->path))
    return d->given;
  const value *before = defined_on(m, d->earlier, condition_unless(l, path, d->path));
  return value_select(m, condition_given(l, d->path, path), d->given, before);
}

const value *definition_value(machine *m, const definition *latest)
{
  return defined_on(m, latest, m->path);
}
