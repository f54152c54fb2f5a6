/* An entry is a list of 64-bit words, and then the proof. It names a term or a proposition by its
   place in a walk over the formula, from 1. */
#include "verify/stored.h"

#include <string.h>

#include "kernel/replay.h"
#include "kernel/rule.h"
#include "term/walk.h"
#include "verify/measure.h"

typedef struct {
  VECTOR(const term *) terms;
  VECTOR(const prop *) props;
  map places;
  VECTOR(uint64_t) written;
  const uint64_t *next, *end;
  bool malformed;
  arena memory;
} entry;

static void set_place(entry *e, uint32_t id, size_t place)
{
  map_put(&e->memory, &e->places, id, arena_copy(&e->memory, &place, sizeof place));
}

static void number_term(void *data, const term *t)
{
  entry *e = data;
  VECTOR_PUSH(&e->memory, e->terms, t);
  set_place(e, t->id, e->terms.count);
}

static void number_prop(void *data, const prop *p)
{
  entry *e = data;
  VECTOR_PUSH(&e->memory, e->props, p);
  set_place(e, p->id, e->props.count);
}

static void entry_init(entry *e, const prop *formula)
{
  *e = (entry){0};
  walk numbering = {.data = e, .visit_term = number_term, .visit_prop = number_prop};
  walk_prop(&numbering, formula);
  walk_clear(&numbering);
}

/* Writing */

static void put(entry *e, uint64_t word)
{
  VECTOR_PUSH(&e->memory, e->written, word);
}

static void put_end(entry *e, const dyadic *end)
{
  uint64_t limbs[DYADIC_BITS / 64];
  memcpy(limbs, end->limbs, sizeof limbs);
  put(e, (uint64_t)(end->sign + 1));
  put(e, end->infinite);
  put(e, (uint32_t)end->exponent);
  for (size_t i = 0; i < DYADIC_BITS / 64; i++)
    put(e, limbs[i]);
}

static void put_claim(entry *e, const outcome_claim *claim)
{
  const size_t *place = map_get(&e->places, claim->claim->id);
  put(e, place ? *place : 0);
  put(e, claim->vacuous);
  put_end(e, &claim->best.low);
  put_end(e, &claim->best.high);
  put(e, claim->shares.count);
  for (size_t i = 0; i < claim->shares.count; i++) {
    const outcome_share *share = &claim->shares.items[i];
    place = share->source ? map_get(&e->places, share->source->id) : NULL;
    put(e, place ? *place : 0);
    put(e, (uint64_t)(share->share * 0x1p52));
  }
}

/* An unchecked reader has an entry of its own without the proof, which may be megabytes long. */
static cache_key key_to_read(const cache_slot *slot)
{
  return (cache_key){{slot->key.halves[0], slot->key.halves[1] ^ slot->unchecked}};
}

void stored_save(const cache_slot *slot, const outcome *result)
{
  if (result->status != OUTCOME_PROVED && slot->keeps_failures)
    cache_store(slot->folder, key_to_read(slot), "", 0);
  if (result->status != OUTCOME_PROVED || !result->proof)
    return;
  entry e;
  entry_init(&e, slot->formula);
  put(&e, result->steps);
  put(&e, result->claims.count);
  for (size_t i = 0; i < result->claims.count; i++)
    put_claim(&e, &result->claims.items[i]);
  size_t head = e.written.count * sizeof(uint64_t);
  char *bytes = arena_reserve(&e.memory, head + result->proof_size);
  memcpy(bytes, e.written.items, head);
  memcpy(bytes + head, result->proof, result->proof_size);
  cache_store(slot->folder, slot->key, bytes, head + result->proof_size);
  if (slot->unchecked)
    cache_store(slot->folder, key_to_read(slot), bytes, head);
  arena_clear(&e.memory);
}

/* Reading */

static uint64_t get(entry *e, uint64_t most)
{
  e->malformed |= e->next == e->end || *e->next > most;
  return e->malformed ? 0 : *e->next++;
}

static dyadic get_end(entry *e)
{
  enum { EXPONENT_LIMIT = 1 << 29 };
  dyadic end = {.sign = (int8_t)((int)get(e, 2) - 1)};
  end.infinite = get(e, 1);
  end.exponent = (int32_t)(uint32_t)get(e, UINT32_MAX);
  uint64_t limbs[DYADIC_BITS / 64];
  for (size_t i = 0; i < DYADIC_BITS / 64; i++)
    limbs[i] = get(e, UINT64_MAX);
  memcpy(end.limbs, limbs, sizeof limbs);
  if (end.infinite || !end.sign)
    return end.sign ? dyadic_infinity(end.sign) : (dyadic){0};
  e->malformed |= !(end.limbs[DYADIC_LIMBS - 1] >> (GMP_NUMB_BITS - 1)) ||
                  end.exponent > EXPONENT_LIMIT || end.exponent < -EXPONENT_LIMIT;
  return end;
}

static void get_claim(entry *e, outcome *result, term_pool *pool)
{
  size_t place = get(e, e->props.count);
  outcome_claim claim = {.proved = true, .vacuous = get(e, 1)};
  claim.best.low = get_end(e);
  claim.best.high = get_end(e);
  for (uint64_t count = get(e, UINT32_MAX); count && !e->malformed; count--) {
    size_t source = get(e, e->terms.count);
    double share = (double)get(e, (uint64_t)1 << 53) * 0x1p-52;
    VECTOR_PUSH(&pool->memory, claim.shares,
                (outcome_share){source ? e->terms.items[source - 1] : NULL, share});
  }
  if (!place)
    return;
  claim.claim = e->props.items[place - 1];
  measure what = measure_of(pool, claim.claim);
  claim.measured = what.measured;
  claim.reference = what.reference;
  VECTOR_PUSH(&pool->memory, result->claims, claim);
}

typedef struct {
  term_pool *pool;
  const outcome *stored;
} audit;

/* In each case of a proof, an enclosure is answered by one step from a bound. The hull of what was
   stored for that enclosure must hold every such bound. */
static bool audit_step(void *data, kernel *k, const step *application, const fact *conclusion)
{
  const audit *check = data;
  if (conclusion->kind != FACT_HOLDS || conclusion->holds->kind != PROP_ENCLOSE)
    return true;
  const term *a = conclusion->holds->a, *b = conclusion->holds->b;
  const interval *found = b ? premise_ratio(application, term_sub(check->pool, a, b), b)
                            : &premise_summary(k, application, a)->range;
  found = found && interval_is_bounded(found) ? found : NULL;
  interval hull = {dyadic_infinity(1), dyadic_infinity(-1), false, false};
  for (size_t i = 0; found && i < check->stored->claims.count; i++) {
    const outcome_claim *claim = &check->stored->claims.items[i];
    if (claim->claim == conclusion->holds && !claim->vacuous)
      hull = interval_is_empty(&hull) ? claim->best : interval_hull(&hull, &claim->best);
  }
  return !found || interval_contains(&hull, found);
}

bool stored_load(outcome *result, const cache_slot *slot, uint64_t budget)
{
  entry e;
  entry_init(&e, slot->formula);
  size_t size = 0;
  const unsigned char *bytes = cache_load(&size, &e.memory, slot->folder, key_to_read(slot));
  bool valid = bytes != NULL;
  if (valid && !size && slot->keeps_failures) {
    *result = (outcome){.status = OUTCOME_UNPROVED};
  } else if (valid) {
    e.next = (const uint64_t *)(const void *)bytes;
    e.end = e.next + size / sizeof(uint64_t);
    *result = (outcome){.status = OUTCOME_PROVED, .steps = get(&e, UINT64_MAX / 8)};
    for (uint64_t count = get(&e, UINT32_MAX); count && !e.malformed; count--)
      get_claim(&e, result, slot->pool);
    const unsigned char *proof = (const unsigned char *)e.next;
    audit check = {slot->pool, result};
    valid = !e.malformed && (slot->unchecked || replay_filtered(slot->pool, slot->formula, proof,
                                                                size - (size_t)(proof - bytes),
                                                                budget, audit_step, &check));
  }
  arena_clear(&e.memory);
  return valid;
}
