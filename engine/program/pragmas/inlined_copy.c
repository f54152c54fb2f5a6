/* Keeps an inlined copy apart from a caller that has no pragmas. */
#include "program/pragmas/marker.h"
#include "term/walk.h"

typedef struct {
  const map *wanted;
  bool found;
} search;

static void look_for(void *data, const term *t)
{
  search *s = data;
  s->found |= map_get(s->wanted, t->id) != NULL;
}

static bool mentions(const term *t, const map *wanted)
{
  search s = {wanted, false};
  walk parts = {.data = &s, .visit_term = look_for};
  walk_term(&parts, t);
  walk_clear(&parts);
  return s.found;
}

/* An inlined copy must not fail for what goes wrong in a caller that nobody specified, so it takes
   such a value as it would an argument. That spares what the compiler hoisted out of the copy,
   which is computed from values that the copy's hypotheses name. */
const value *marker_isolate(pragma_state *state, const value *v, bool assumed)
{
  machine *m = state->m;
  bool indexes = v->base && v->base->declared && v->base->declared->storage != GAPPA_CONSTANT &&
                 !is_constant(v->number);
  activation *a =
      (v->needs || indexes) && state->inlined ? knowledge_activation(state->known, 1) : NULL;
  if (!a || !state->known->depth || v->type.kind == GAPPA_OPAQUE ||
      (v->needs ? v->needs->id > a->since : v->number->id > a->terms_since))
    return v;
  const value *instead = map_get(&a->isolated, (uintptr_t)v);
  if (instead)
    return instead;
  bool kept = assumed ? v->strict : v->number && mentions(v->number, &a->assumed);
  if (!kept)
    address_escape(m, v);
  uint32_t flags = m->flags;
  m->flags = v->excess ? GAPPA_EXCESS : 0;
  instead = kept ? v
                 : value_unknown(m, v->type, UNKNOWN_CHOICE, v->number ? v->number->name : NULL,
                                 "an argument from a function without pragmas");
  m->flags = flags;
  map_put(m->memory, &a->isolated, (uintptr_t)v, instead);
  return instead;
}
