/* `restrict` is a promise about the program's accesses, so it speaks of a pragma's load only where
   the program accesses the same bytes, before or after. A run hopes that it does, and checks at its
   end. */
#include "program/memory/memory.h"

typedef struct own_access own_access;
struct own_access {
  region bytes;
  const condition *path;
  const own_access *earlier;
};

/* A load that was taken to miss some stores wherever `path` holds. */
struct reliance {
  const origin *load;
  region bytes;
  const region
      *clique; /* One of those stores, if the access must be apart from it by its clique. */
  const condition *path;
};

void observation_cover(memory *state, const region *access)
{
  machine *m = state->m;
  own_access made = {*access, m->path, map_get(&state->accesses, access->base->id)};
  map_put(m->memory, &state->accesses, access->base->id, arena_copy(m->memory, &made, sizeof made));
}

static bool same_clique(const region *a, const region *b)
{
  return a->clique == b->clique && a->epoch == b->epoch;
}

static bool relies_alike(const reliance *a, const reliance *b)
{
  return a->load == b->load && a->bytes.base == b->bytes.base &&
         a->bytes.offset == b->bytes.offset && a->bytes.size == b->bytes.size &&
         !a->clique == !b->clique &&
         (!a->clique ||
          (same_clique(a->clique, b->clique) && a->clique->member == b->clique->member));
}

static void rely(memory *state, reliance hope)
{
  machine *m = state->m;
  reliance *last =
      state->reliances.count ? state->reliances.items[state->reliances.count - 1] : NULL;
  if (last && relies_alike(last, &hope))
    last->path = condition_or(&m->logic, last->path, hope.path);
  else
    VECTOR_PUSH(m->memory, state->reliances, arena_copy(m->memory, &hope, sizeof hope));
}

bool observation_misses(memory *state, const region *access, const store *s, const condition *path)
{
  machine *m = state->m;
  const object *other = s->target.base;
  if (access->base == other || (other && other->is_related && access->base->is_related) ||
      state->doubts->all || map_get(&state->doubts->instructions, (uintptr_t)m->here->instruction))
    return false;
  region own = *access;
  own.observed = false;
  own.clique = 0;
  long distance = 0;
  bool by_parameter = region_overlap(m, &own, &s->target, &distance) == OVERLAP_NONE;
  if (!by_parameter && !s->target.clique)
    return false;
  rely(state, (reliance){m->here, *access, by_parameter ? NULL : &s->target,
                         condition_and(&m->logic, path, s->path)});
  return true;
}

static bool covers(machine *m, const region *own, const reliance *hope)
{
  if (hope->clique && (!same_clique(own, hope->clique) || own->member == hope->clique->member))
    return false;
  long distance = 0;
  overlap how = region_overlap(m, &hope->bytes, own, &distance);
  return how == OVERLAP_INSIDE ||
         (how == OVERLAP_AT && distance >= 0 && distance + hope->bytes.size <= own->size);
}

static bool came_true(memory *state, const reliance *hope)
{
  logic *l = &state->m->logic;
  const condition *open = hope->path;
  for (const own_access *own = map_get(&state->accesses, hope->bytes.base->id);
       own && open != l->never && logic_spend(l, COST_STORE_VISIT); own = own->earlier)
    if (covers(state->m, &own->bytes, hope))
      open = condition_unless(l, open, own->path);
  return open == l->never;
}

bool observations_are_covered(memory *state)
{
  observation_doubts *doubts = state->doubts;
  size_t before = doubts->instructions.count;
  for (size_t i = 0; i < state->reliances.count; i++) {
    const gappa_instruction *load = state->reliances.items[i]->load->instruction;
    if (!map_get(&doubts->instructions, (uintptr_t)load) &&
        !came_true(state, state->reliances.items[i]))
      map_put(&doubts->memory, &doubts->instructions, (uintptr_t)load, load);
  }
  return doubts->instructions.count == before;
}
