#include "program/pragmas/declaration.h"

#include "program/values/definition.h"
#include "search/prover.h"

/* The compiler may have copied a marker, so a let has a value for each path, like a register. */
typedef struct {
  const gappa_marker *marker;
  syntax_scope name;
  const definition *values;
  const hint *advice;
} declaration;

static uint64_t key_of(pragma_state *state, uint32_t id)
{
  const activation *a = knowledge_activation(state->known, state->known->depth);
  return hash_string(hash_mix((uint64_t)state->known->depth, id), a ? a->function : NULL);
}

static declaration *find(pragma_state *state, uint32_t id)
{
  return id ? map_get(&state->declarations, key_of(state, id)) : NULL;
}

static declaration *declare(pragma_state *state, const gappa_marker *marker)
{
  declaration *d = find(state, marker->id);
  if (!d) {
    d = ARENA_NEW(state->m->memory, declaration, 1);
    map_put(state->m->memory, &state->declarations, key_of(state, marker->id), d);
  }
  d->marker = marker;
  return d;
}

static const syntax_scope *scope_from(pragma_state *state, uint32_t id)
{
  const declaration *d = find(state, id);
  if (!d)
    return NULL;
  const syntax_scope *outer = scope_from(state, d->marker->scope);
  if (!d->name.name)
    return outer;
  syntax_scope *scope = arena_copy(state->m->memory, &d->name, sizeof d->name);
  scope->outer = outer;
  scope->value = d->values ? reading_spell(state, definition_value(state->m, d->values)) : NULL;
  return scope;
}

const syntax_scope *declarations_scope(pragma_state *state, const gappa_marker *marker)
{
  return scope_from(state, marker->scope);
}

static void add_hints_from(pragma_state *state, uint32_t id, goal *g)
{
  const declaration *d = find(state, id);
  if (!d)
    return;
  add_hints_from(state, d->marker->scope, g);
  if (d->advice)
    VECTOR_PUSH(state->m->memory, g->hints, *d->advice);
}

void declarations_add_hints(pragma_state *state, const gappa_marker *marker, goal *g)
{
  add_hints_from(state, marker->scope, g);
}

/* One of file scope is the same number wherever it is run. */
static const value *unknown_real(reading *text)
{
  pragma_state *state = text->state;
  const gappa_pragma *pragma = text->marker->pragma;
  const value *v = pragma->function ? NULL : map_get(&state->shared_unknowns, (uintptr_t)pragma);
  if (!v) {
    v = value_unknown(state->m, TYPE_REAL, UNKNOWN_LET, text->parsed.declaration.name, NULL);
    map_put(state->m->memory, &state->shared_unknowns, (uintptr_t)pragma, v);
  }
  return v;
}

static const value *skipped(machine *m, const char *name)
{
  return value_unknown(m, TYPE_REAL, UNKNOWN_UNSUPPORTED, name, "a 'let' that a jump skips");
}

void declare_let(reading *text)
{
  pragma_state *state = text->state;
  machine *m = state->m;
  declaration *d = declare(state, text->marker);
  d->name = text->parsed.declaration;
  if (!d->name.value)
    return;
  const value *v = text->parsed.unknown ? unknown_real(text) : reading_value(text, d->name.value);
  if (!v->real->name && !is_constant(v->real))
    term_set_name(m->pool, v->real, d->name.name);
  if (!d->values) {
    definition before = {m->logic.always, skipped(m, d->name.name), NULL};
    d->values = arena_copy(m->memory, &before, sizeof before);
  }
  definition_add(state->m, &d->values, v);
}

void marker_forget(pragma_state *state, const gappa_marker *marker)
{
  declaration *d = marker->pragma->kind == GAPPA_LET && (marker->in_helper || !state->m->here->call)
                       ? find(state, marker->id)
                       : NULL;
  if (!d || !d->values || !marker->pragma->function)
    return;
  const char *reason = "a 'let' of an earlier iteration";
  const value *v = value_unknown(state->m, TYPE_REAL, UNKNOWN_LOOP, d->name.name, reason);
  definition_add(state->m, &d->values,
                 value_real(state->m, v->real,
                            as_prop(state->m, value_either_way(state->m, UNKNOWN_LOOP, reason)),
                            NULL));
}

void declare_fault(pragma_state *state, syntax_error error)
{
  machine *m = state->m;
  const gappa_pragma *pragma = m->here->instruction->marker->pragma;
  if (!map_get(&state->faulty, (uintptr_t)pragma))
    VECTOR_PUSH(m->memory, m->set->faults, (goal_fault){m->here, error});
  map_put(m->memory, &state->faulty, (uintptr_t)pragma, pragma);
}

static const char *hint_fault(hint_status status)
{
  switch (status) {
  case HINT_ZERO_DENOMINATOR: return "this hint divides by an expression that is always zero";
  case HINT_TOO_LARGE: return "this hint is too large to be checked as an identity";
  default: return "this hint is not an identity: its two sides differ";
  }
}

/* It may be an identity as it is written, or only once the C values are expanded. */
void declare_hint(reading *text)
{
  pragma_state *state = text->state;
  machine *m = state->m;
  const parsed_pragma *parsed = &text->parsed;
  hint meant = substitute_hint(&state->meaning, &parsed->hint);
  declaration *d = declare(state, text->marker);
  d->advice = arena_copy(m->memory, &meant, sizeof meant);
  hint_status status =
      meant.kind == HINT_REWRITE ? prover_check_hint(m->pool, &parsed->hint) : HINT_VALID;
  if (status == HINT_VALID || prover_check_hint(m->pool, &meant) == HINT_VALID)
    return;
  d->advice = NULL;
  declare_fault(state,
                (syntax_error){parsed->body_offset, parsed->body_length, hint_fault(status), NULL});
}
