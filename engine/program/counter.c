#include "program/counter.h"

#include "program/integer.h"
#include "program/probe.h"

enum { MOST_LIMITS = 4, MOST_CANDIDATES = 48 };

/* start + step * (k + ahead) stands in one of the relations to the limit. */
typedef struct {
  counter *subject;
  const value *limit;
  int ahead;
  uint32_t relations;
  bool is_range; /* The limit is the end of the counter's type. */
} candidate;

typedef struct {
  run *r;
  const term *iterations;
  candidate items[MOST_CANDIDATES];
  size_t count;
  probe prover;
} induction;

/* Offsets are signed, whatever holds the address. */
static const value *as_number(machine *m, const value *v)
{
  if (v->base)
    v = integer_convert(m, address_offset(m, v), type_signed(v->type.bits));
  return integer_normal(m, v);
}

/* NULL unless it is constant modulo the width. */
static const term *distance(machine *m, const value *from, const value *to)
{
  if (!type_is_integer(from->type) || !from->number || !to->number || from->base != to->base)
    return NULL;
  progression a = progression_of(m, from->number), b = progression_of(m, to->number);
  if (a.stride != b.stride || a.index != b.index)
    return NULL;
  return integer_constant(m, type_signed(from->type.bits), fold_sub(m->pool, b.rest, a.rest))
      ->number;
}

static const term *step_between(machine *m, const value *from, const value *to)
{
  const term *step = distance(m, from, to);
  if (step || !type_is_integer(from->type) || !from->number)
    return step;
  return distance(m, address_at(m, from->base, as_number(m, from)), to);
}

counter counter_guess(machine *m, const value *first, const value *second)
{
  const term *step = step_between(m, first, second);
  return (counter){step ? as_number(m, first) : NULL, step, false};
}

static const term *position(machine *m, const counter *c, const term *iterations)
{
  return fold_add(m->pool, c->start->number, fold_mul(m->pool, iterations, c->step));
}

const value *counter_at(machine *m, const counter *c, const value *first, const term *iterations)
{
  term_pool *pool = m->pool;
  gappa_type type = c->start->type;
  const term *low = c->start->low, *high = c->start->high;
  const term *reach = fold_scale(pool, c->step, ITERATION_BITS);
  if (constant_sign(c->step) > 0)
    high = c->wraps ? fold_add(pool, high, reach) : integer_largest(m, type);
  else if (constant_sign(c->step) < 0)
    low = c->wraps ? fold_add(pool, low, reach) : integer_least(m, type);
  value *v = integer_make(m, first->type, position(m, c, iterations), low, high, first->needs);
  v->base = first->base;
  v->from_address = first->from_address;
  return v;
}

bool counter_advances(machine *m, const counter *c, const value *before, const value *after)
{
  return step_between(m, before, after) == c->step;
}

static void propose(induction *s, candidate c)
{
  for (size_t i = 0; i < s->count; i++) {
    const candidate *other = &s->items[i];
    if (other->subject == c.subject && other->limit->number == c.limit->number &&
        other->ahead == c.ahead && other->relations == c.relations)
      return;
  }
  if (s->count < MOST_CANDIDATES)
    s->items[s->count++] = c;
}

/* A term older than k does not change in the loop. */
static bool is_fixed(const induction *s, const value *v)
{
  return v->number && (is_constant(v->number) || v->number->id < s->iterations->id);
}

static void propose_for(induction *s, counter *c)
{
  run *r = s->r;
  machine *m = &r->m;
  bool rises = constant_sign(c->step) > 0;
  uint32_t before = rises ? GAPPA_LESS : GAPPA_GREATER;
  gappa_type type = c->start->type;
  const term *end = rises ? integer_largest(m, type) : integer_least(m, type);
  propose(s, (candidate){c, integer_constant(m, type, end), 0, before | GAPPA_EQUAL, true});
  int limits = 0;
  for (size_t i = 0; i < r->compared.count && limits < MOST_LIMITS; i++) {
    const value *limit = r->compared.items[i], *other = r->compared.items[i ^ 1];
    if (!is_fixed(s, limit) || !other->number || is_fixed(s, other))
      continue;
    limits++;
    limit = as_number(m, limit);
    propose(s, (candidate){c, limit, 0, before | GAPPA_EQUAL, false});
    propose(s, (candidate){c, limit, 1, before | GAPPA_EQUAL, false});
    const term *utmost = rises ? limit->high : limit->low;
    limit = integer_make(m, limit->type, utmost, NULL, NULL, NULL);
    propose(s, (candidate){c, limit, 0, before | GAPPA_EQUAL, false});
  }
}

static const prop *claim_at(machine *m, const candidate *c, const term *iterations)
{
  const term *later = fold_add(m->pool, iterations, number_of(m, c->ahead));
  return relation_holds(m->pool, position(m, c->subject, later), c->limit->number, c->relations);
}

static const prop *all_claims(const induction *s)
{
  machine *m = &s->r->m;
  const prop *all = prop_constant(m->pool, true);
  for (size_t i = 0; i < s->count; i++)
    all = prop_and(m->pool, all, claim_at(m, &s->items[i], s->iterations));
  return all;
}

/* Keeps the candidates that hold after `iterations`. False if there was one to drop. */
static bool sift(induction *s, const prop *given, const term *iterations)
{
  size_t kept = 0, count = s->count;
  for (size_t i = 0; i < count; i++)
    if (probe_claim(&s->prover, given, claim_at(&s->r->m, &s->items[i], iterations)))
      s->items[kept++] = s->items[i];
  s->count = kept;
  return kept == count;
}

static bool stays_in_range(const induction *s, const counter *c)
{
  for (size_t i = 0; i < s->count; i++)
    if (s->items[i].subject == c && s->items[i].is_range)
      return true;
  return false;
}

static void record(induction *s, const condition *entry)
{
  machine *m = &s->r->m;
  known_fact bounds = {
      .kind = HYPOTHESIS_LEMMA, .formula = all_claims(s), .path = entry, .scope = s->prover.scope};
  for (size_t i = 0; i < s->count; i++)
    bounds.needs = dependency_join(&m->logic, bounds.needs,
                                   needs_of(m, s->items[i].limit, s->items[i].subject->start));
  bounds.basis = s->prover.latest;
  knowledge_add(&s->r->known, bounds, &s->iterations, 1);
}

bool counters_bound(run *r, counter *counters, size_t count, const term *iterations,
                    const condition *entry)
{
  machine *m = &r->m;
  induction s = {.r = r, .iterations = iterations, .prover = {.known = &r->known}};
  for (size_t i = 0; i < count; i++)
    if (counters[i].step && constant_sign(counters[i].step) && !counters[i].wraps)
      propose_for(&s, &counters[i]);
  const condition *back = m->path;
  const prop *nothing = prop_constant(m->pool, true);
  m->path = entry;
  sift(&s, nothing, number_of(m, 0));
  m->path = back;
  while (!sift(&s, all_claims(&s), fold_add(m->pool, iterations, number_of(m, 1)))) {
  }
  if (s.count && !probe_path(&s.prover, all_claims(&s)))
    s.count = 0;
  bool as_taken = true;
  for (counter *c = counters; c < counters + count; c++)
    if (c->step && constant_sign(c->step) && !c->wraps && !stays_in_range(&s, c)) {
      c->wraps = true;
      as_taken = false;
    }
  if (as_taken && s.count)
    record(&s, entry);
  return as_taken;
}
