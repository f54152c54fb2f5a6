#include "program/facts/side_goals.h"

enum { DISCHARGES_TRIED = 4 };

/* No check in a dependency fails on an execution where `where` holds. */
struct discharge {
  const condition *where;
  const warrant *proof;
  const discharge *earlier;
};

/* The parts still to visit, as a heap with the newest on top: a part comes after all its users. */
typedef struct {
  obligations *o;
  VECTOR(const dependency *) heap;
  map where;
} agenda;

static void schedule(agenda *a, const dependency *part, const condition *where)
{
  logic *l = &a->o->known->m->logic;
  if (!part || where == l->never)
    return;
  const condition *before = map_get(&a->where, part->id);
  map_put(&a->o->memory, &a->where, part->id, before ? condition_or(l, before, where) : where);
  if (before)
    return;
  VECTOR_PUSH(&a->o->memory, a->heap, part);
  size_t place = a->heap.count - 1;
  for (; place && a->heap.items[(place - 1) / 2]->id < part->id; place = (place - 1) / 2)
    a->heap.items[place] = a->heap.items[(place - 1) / 2];
  a->heap.items[place] = part;
}

static const dependency *take_newest(agenda *a)
{
  const dependency **items = a->heap.items, *newest = items[0], *last = items[--a->heap.count];
  size_t place = 0;
  for (size_t child = 1; child < a->heap.count; place = child, child = 2 * child + 1) {
    child += child + 1 < a->heap.count && items[child + 1]->id > items[child]->id;
    if (items[child]->id < last->id)
      break;
    items[place] = items[child];
  }
  items[place] = last;
  return newest;
}

static bool is_discharged(obligations *o, const dependency *part, const condition *where)
{
  machine *m = o->known->m;
  int tried = 0;
  for (const discharge *d = part->discharged; d && tried++ < DISCHARGES_TRIED; d = d->earlier) {
    if (!knowledge_serves(o->known, d->proof->scope) ||
        !condition_implies(&m->logic, condition_and(&m->logic, m->path, where), d->where))
      continue;
    if (!map_get(&o->used, (uintptr_t)d->proof))
      VECTOR_PUSH(&o->memory, o->warrants, d->proof);
    map_put(&o->memory, &o->used, (uintptr_t)d->proof, d);
    return true;
  }
  return false;
}

/* States the checks among the parts visited from `first` on, oldest first and each claim once. */
static bool state_checks(obligations *o, size_t first, const prop *given)
{
  machine *m = o->known->m;
  bool any = false;
  for (size_t i = o->visited.count; i-- > first;) {
    obligation owed = o->visited.items[i];
    if (!owed.part->check || !map_get(&o->covered, owed.part->id))
      continue;
    any = true;
    side_goal side = *owed.part->check;
    const condition *before = map_get(&o->stated, side.claim->id);
    if (before && condition_implies(&m->logic, owed.where, before))
      continue;
    map_put(&o->memory, &o->stated, side.claim->id, owed.where);
    side.guard = prop_and(m->pool, given, as_prop(m, owed.where));
    VECTOR_PUSH(&o->memory, o->sides, side);
  }
  return any;
}

bool obligations_add(obligations *o, const dependency *needs, const condition *where,
                     const prop *given)
{
  logic *l = &o->known->m->logic;
  agenda a = {.o = o};
  size_t first = o->visited.count;
  bool rests = false;
  schedule(&a, needs, where);
  while (a.heap.count && logic_spend(l, COST_TERM_VISIT)) {
    const dependency *part = take_newest(&a);
    where = map_get(&a.where, part->id);
    const condition *covered = map_get(&o->covered, part->id);
    if (covered && condition_implies(l, where, covered)) {
      rests |= o->sides.count > 0;
      continue;
    }
    VECTOR_PUSH(&o->memory, o->visited, (obligation){part, where});
    if (is_discharged(o, part, where))
      continue;
    map_put(&o->memory, &o->covered, part->id, covered ? condition_or(l, covered, where) : where);
    if (part->trust)
      VECTOR_PUSH(&o->memory, o->trusts, part->trust);
    schedule(&a, part->left, part->guard ? condition_and(l, where, part->guard) : where);
    schedule(&a, part->right, where);
  }
  return state_checks(o, first, given) || rests;
}

void obligations_discharge(obligations *o, const warrant *proof)
{
  machine *m = o->known->m;
  for (size_t i = 0; i < o->visited.count; i++) {
    dependency *part = (dependency *)o->visited.items[i].part;
    discharge made = {condition_and(&m->logic, m->path, o->visited.items[i].where), proof,
                      part->discharged};
    if (made.earlier && made.earlier->proof == proof) {
      made.where = condition_or(&m->logic, made.where, made.earlier->where);
      made.earlier = made.earlier->earlier;
    }
    part->discharged = arena_copy(m->memory, &made, sizeof made);
  }
}

void obligations_clear(obligations *o)
{
  arena_clear(&o->memory);
  *o = (obligations){.known = o->known};
}
