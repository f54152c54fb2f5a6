#include "program/execute/loop_writes.h"

#include <stdlib.h>

#include "program/values/integer.h"
#include "program/facts/probe.h"

enum { WIDEST_RANGE = 1 << 24, MOST_PROBES = 24 };

/* All the bytes that the store may reach in any iteration, such as one array of a structure. That
   is worth a proof only if other bytes of the object may be wanted. */
static region widened(run *r, loop_writes *w, const store *s)
{
  machine *m = &r->m;
  region target = s->target;
  const value *offset = target.offset;
  const condition *path = m->path;
  const term *least = NULL, *most = NULL;
  long low = 0, high = 0;
  m->path = s->path;
  bool bounded = target.base->has_fixed_access && w->probes++ < MOST_PROBES &&
                 probe_range(&(probe){.known = &r->known}, offset, &least, &most) &&
                 constant_to_long(&low, least) && constant_to_long(&high, most) &&
                 labs(low) < WIDEST_RANGE && labs(high) < WIDEST_RANGE &&
                 labs(low) >> (offset->type.bits - 2) == 0 &&
                 labs(high) >> (offset->type.bits - 2) == 0;
  m->path = path;
  target.offset = bounded ? integer_constant(m, type_signed(offset->type.bits), least) : NULL;
  return bounded ? region_part(m, target, 0, high - low + target.size) : target;
}

/* The same bytes in any iteration. */
static region generalised(run *r, loop_writes *w, const store *s)
{
  region target = s->target;
  if (target.base && target.base->id > w->objects && !target.base->declared) {
    if (!w->anywhere)
      w->anywhere = object_behind(&r->m, term_variable(r->m.pool, NULL, FORMAT_INTEGERS), NULL);
    target.base = w->anywhere;
    target.offset = NULL;
  }
  if (target.offset && (!is_constant(target.offset->number) || target.offset->needs))
    target = widened(r, w, s);
  target.clique = 0;
  return target;
}

static bool same_region(const region *a, const region *b)
{
  return a->base == b->base && a->alias_class == b->alias_class && !a->offset == !b->offset &&
         (!a->offset || (a->offset->number == b->offset->number && a->size == b->size));
}

static bool note_write(machine *m, loop_writes *w, region target)
{
  uint64_t key = hash_mix(hash_mix(target.base ? target.base->id : 0, target.alias_class),
                          target.offset ? target.offset->number->id : 0);
  for (const region *known; (known = map_get(&w->seen, key)); key++)
    if (same_region(known, &target))
      return false;
  map_put(m->memory, &w->seen, key, arena_copy(m->memory, &target, sizeof target));
  VECTOR_PUSH(m->memory, w->written, target);
  return true;
}

bool writes_outlive(const run *r, const loop_writes *w, const object *o)
{
  return !o || !o->declared || o->declared->storage != GAPPA_LOCAL || o->id <= w->objects ||
         map_get(&r->top->locals, (uint64_t)(o->declared - r->m.unit->objects)) == o;
}

bool writes_note(run *r, loop_writes *w, const store *since)
{
  bool grew = false;
  for (const store *s = r->store.latest; s != since && logic_spend(&r->m.logic, COST_STORE_VISIT);
       s = s->previous)
    if (writes_outlive(r, w, s->target.base))
      grew |= note_write(&r->m, w, generalised(r, w, s));
  return grew;
}
