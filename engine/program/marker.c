/* What each kind of marker does. */
#include <string.h>

#include "program/declaration.h"
#include "program/obligation.h"
#include "term/walk.h"

enum { COPIES_TESTED = 16 };

typedef VECTOR(const term *) terms;

bool marker_is_goal(const gappa_marker *marker)
{
  gappa_pragma_kind kind = marker->pragma->kind;
  return kind == GAPPA_PROVE || kind == GAPPA_INVARIANT ||
         kind == (marker->at_call ? GAPPA_REQUIRES : GAPPA_ENSURES);
}

static bool same_text(const char *a, const char *b)
{
  return a && b && !strcmp(a, b);
}

static const char *body_of(const reading *text)
{
  return arena_string(text->r->m.memory, text->marker->pragma->text + text->parsed.body_offset,
                      text->parsed.body_length);
}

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
const value *marker_isolate(run *r, const value *v, bool assumed)
{
  machine *m = &r->m;
  bool indexes = v->base && v->base->declared && v->base->declared->storage != GAPPA_CONSTANT &&
                 !is_constant(v->number);
  activation *a = (v->needs || indexes) && r->inlined ? knowledge_activation(&r->known, 1) : NULL;
  if (!a || !r->known.depth || v->type.kind == GAPPA_OPAQUE ||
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

/* A fact that follows from others is worth having where the values that it is about appear. */
static terms keys_of(const reading *text, bool inputs_too)
{
  machine *m = &text->r->m;
  terms keys = {0};
  for (size_t i = 0; i < text->named.count; i++) {
    const term *t = text->named.items[i]->real;
    while (t->kind == TERM_NEG || t->kind == TERM_ABS)
      t = t->left;
    const goal_unknown *unknown = t->kind == TERM_VARIABLE ? goal_set_unknown(m->set, t) : NULL;
    if (!is_constant(t) && (inputs_too || !unknown || unknown->kind > UNKNOWN_LET))
      VECTOR_PUSH(m->memory, keys, t);
  }
  return keys;
}

/* Takes it that nothing in `needs` went wrong, and returns what that says. */
static const prop *grant(run *r, const dependency *needs, const condition *where)
{
  machine *m = &r->m;
  const prop *all = prop_constant(m->pool, true);
  obligations o = {.known = &r->known};
  obligations_add(&o, needs, where, all);
  warrant *proof = ARENA_NEW(m->memory, warrant, 1);
  proof->scope = knowledge_activation(&r->known, r->known.depth);
  obligations_discharge(&o, proof);
  for (size_t i = 0; i < o.sides.count; i++)
    all = prop_and(m->pool, all,
                   prop_implies(m->pool, o.sides.items[i].guard, o.sides.items[i].claim));
  obligations_clear(&o);
  return all;
}

static goal *new_goal(reading *text)
{
  run *r = text->r;
  machine *m = &r->m;
  goal *g = ARENA_NEW(m->memory, goal, 1);
  *g = (goal){.kind = text->marker->pragma->kind,
              .from = m->here,
              .text = body_of(text),
              .inductive = r->inductions > 0};
  for (uint32_t i = 0; i < text->operand_count; i++)
    VECTOR_PUSH(m->memory, g->operands,
                (goal_operand){text->marker->names[i], reading_seen(m, text->operands[i])->real});
  declarations_add_hints(r, text->marker, g);
  VECTOR_PUSH(m->memory, m->set->goals, g);
  return g;
}

static void run_goal(reading *text)
{
  run *r = text->r;
  machine *m = &r->m;
  const gappa_marker *marker = text->marker;
  statement asked = reading_statement(text);
  asked.needs = dependency_join(&m->logic, asked.needs, r->hazards);
  known_fact learnt = {.kind = HYPOTHESIS_LEMMA, .formula = asked.fact, .path = m->path};
  if (r->silence) {
    grant(r, dependency_join(&m->logic, m->path->needs, asked.needs), asked.asks);
    learnt.kind = HYPOTHESIS_INDUCTION;
    learnt.scope = knowledge_activation(&r->known, r->known.depth);
  } else {
    warrant *proof = ARENA_NEW(m->memory, warrant, 1);
    goal *g = new_goal(text);
    learnt.scope = knowledge_assemble(&r->known, g, &asked, proof);
    learnt.lemma = g;
    if (marker->pragma->kind == GAPPA_ENSURES)
      VECTOR_PUSH(m->memory, r->exports, proof);
  }
  terms keys = keys_of(text, marker->at_call || r->silence);
  const known_fact *added = knowledge_add(&r->known, learnt, keys.items, keys.count);
  if (marker->at_call)
    map_put(m->memory, &r->owed, asked.fact->id, added);
  for (uint32_t i = 0; marker->pragma->kind == GAPPA_INVARIANT && i < text->operand_count; i++)
    knowledge_restart_exact(&r->known, text->operands[i]);
}

static bool has_twin(const gappa_unit *unit, const gappa_function *function)
{
  for (uint32_t i = 0; i < unit->function_count; i++)
    if (&unit->functions[i] != function && same_text(unit->functions[i].name, function->name))
      return true;
  return false;
}

/* The compiler specialises its copies of a marker, so a pragma is vacuous only if they all are. */
static void test_for_vacuity(reading *text, const known_fact *assumed)
{
  run *r = text->r;
  machine *m = &r->m;
  if (r->silence || (r->top->function->is_clone && has_twin(m->unit, r->top->function)))
    return;
  uintptr_t key = (uintptr_t)text->marker->pragma;
  struct tally {
    size_t place, copies;
  } *known = map_get(&r->tested, key);
  if (known && ++known->copies > COPIES_TESTED)
    return;
  goal_assumption test = knowledge_together(&r->known, assumed);
  if (known) {
    goal_assumption *first = &m->set->assumptions.items[known->place];
    if (first->together != test.together)
      first->together = prop_or(m->pool, first->together, test.together);
    return;
  }
  test.text = body_of(text);
  struct tally first = {m->set->assumptions.count, 1};
  map_put(m->memory, &r->tested, key, arena_copy(m->memory, &first, sizeof first));
  VECTOR_PUSH(m->memory, m->set->assumptions, test);
}

/* An inlined callee proved the side goals of its `ensures`, on grounds that the caller now shares.
 */
static void accept_exports(run *r, const char *callee, const activation *scope)
{
  for (size_t i = 0; i < r->exports.count; i++) {
    warrant *proof = r->exports.items[i];
    if (proof->scope && proof->scope->depth == r->known.depth + 1 &&
        same_text(proof->by->from->instruction->marker->pragma->function, callee))
      proof->scope = scope;
  }
}

static bool was_proved_by_caller(run *r, const prop *formula)
{
  const known_fact *owed = map_get(&r->owed, formula->id);
  return owed && knowledge_serves(&r->known, owed->scope) &&
         condition_implies(&r->m.logic, r->m.path, owed->path);
}

static void run_hypothesis(reading *text)
{
  run *r = text->r;
  machine *m = &r->m;
  const gappa_pragma *pragma = text->marker->pragma;
  activation *scope = knowledge_activation(&r->known, r->known.depth);
  const dependency *granted = NULL;
  statement said = reading_hypothesis(text, &granted, scope && scope->is_own);
  if (pragma->kind == GAPPA_REQUIRES && was_proved_by_caller(r, said.fact))
    return;
  known_fact learnt = {
      .kind = HYPOTHESIS_ENSURED, .path = m->path, .needs = said.needs, .scope = scope};
  terms keys = {0};
  if (pragma->kind == GAPPA_ENSURES) {
    accept_exports(r, pragma->function, scope);
    keys = keys_of(text, false);
    if (text->marker->trusted)
      learnt.trust = knowledge_trust(&r->known, TRUST_CONTRACT, body_of(text));
  } else {
    bool assumes = pragma->kind == GAPPA_ASSUME;
    learnt.kind = assumes ? HYPOTHESIS_ASSUMED : HYPOTHESIS_REQUIRED;
    learnt.trust =
        knowledge_trust(&r->known, assumes ? TRUST_ASSUMPTION : TRUST_REQUIREMENT, body_of(text));
  }
  learnt.formula = prop_and(m->pool, said.fact, grant(r, granted, m->logic.always));
  activation *outermost = knowledge_activation(&r->known, 1);
  for (size_t i = 0; outermost && i < text->named.count; i++)
    map_put(m->memory, &outermost->assumed, text->named.items[i]->real->id, text->named.items[i]);
  const known_fact *added = knowledge_add(&r->known, learnt, keys.items, keys.count);
  if (learnt.trust)
    test_for_vacuity(text, added);
}

static void enter(run *r, const gappa_instruction *instruction)
{
  const char *name = instruction->marker->pragma->function;
  activation *a = knowledge_enter(&r->known, name);
  if (a->depth == 1) {
    a->is_own =
        !r->entered && r->m.path == r->m.logic.always && same_text(name, r->top->function->name);
    r->inlined = !a->is_own;
  }
  r->entered = true;
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    knowledge_restart_exact(&r->known, run_operand(r, instruction->operands[i]));
}

void run_marker(run *r, const gappa_instruction *instruction)
{
  const gappa_marker *marker = instruction->marker;
  gappa_pragma_kind kind = marker->pragma->kind;
  if (kind == GAPPA_ENTER || kind == GAPPA_LEAVE) {
    if (kind == GAPPA_ENTER)
      enter(r, instruction);
    else
      knowledge_leave(&r->known);
    return;
  }
  if (marker->at_call && kind == GAPPA_REQUIRES)
    r->exports.count = 0;
  reading text = {.r = r, .marker = marker, .operand_count = instruction->operand_count};
  text.operands = ARENA_NEW(r->m.memory, const value *, text.operand_count);
  for (uint32_t i = 0; i < text.operand_count; i++)
    text.operands[i] = run_operand(r, instruction->operands[i]);
  syntax_error error;
  if (!reading_parse(&text, declarations_scope(r, marker), &error))
    declare_fault(r, error);
  else if (kind == GAPPA_LET)
    declare_let(&text);
  else if (kind == GAPPA_HINT)
    declare_hint(&text);
  else if (marker_is_goal(marker))
    run_goal(&text);
  else
    run_hypothesis(&text);
}
