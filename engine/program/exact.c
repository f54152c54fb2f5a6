/* exact(v): the term of v without the machine's roundings. Selections keep their conditions and
   tables their indices, since that is the path that the machine took.

   An unknown that is no input was computed somehow: by earlier iterations, by a callee, or by code
   that is not modelled. Its exact value is a second unknown, its twin, of which only invariants and
   contracts say anything. So is that of the bits of a rounded value. */
#include <string.h>

#include "program/declaration.h"
#include "program/reading.h"

typedef struct {
  machine *m;
  activation *scope;
  map done;
  const dependency *needs;
  int selections; /* How many the current term is in. */
  arena memory;
} removal;

static const term *without_roundings(removal *s, const term *t);

static const term *twin_of(removal *s, const term *t, goal_unknown model, format grid)
{
  machine *m = s->m;
  const term *twin = map_get(&s->scope->twins, t->id);
  if (twin)
    return twin;
  const char *name = arena_printf(m->memory, "exact(%s)", t->name ? t->name : "bits");
  goal_unknown *made = value_variable(m, model, name, grid);
  made->from = model.from ? model.from : made->from;
  map_put(m->memory, &s->scope->twins, t->id, made->variable);
  return made->variable;
}

static const term *exact_of_unknown(removal *s, const term *t)
{
  const goal_unknown *unknown = goal_set_unknown(s->m->set, t);
  if (!unknown || !unknown->may_be_computed)
    return t;
  goal_unknown model = {.kind = unknown->kind > UNKNOWN_LET ? unknown->kind : UNKNOWN_CHOICE,
                        .from = unknown->from};
  model.reason = arena_printf(s->m->memory, "the computation, without its roundings, of %s",
                              unknown->reason ? unknown->reason : "what a volatile object holds");
  return twin_of(s, t, model, unknown->is_float ? FORMAT_REALS : t->grid);
}

static const term *exact_of_bits(removal *s, const term *t)
{
  bool unrounded = without_roundings(s, t->left) == t->left;
  goal_unknown model = {.kind = UNKNOWN_CHOICE,
                        .reason = "the exact value of something made from a rounded value's bits",
                        .remedy = "compare with a formula, rather than with 'exact'"};
  return unrounded ? t
                   : twin_of(s, t, model, t->kind == TERM_ENCODE ? FORMAT_INTEGERS : FORMAT_REALS);
}

static void require_defined(removal *s, const term *t)
{
  term_pool *pool = s->m->pool;
  const term *zero = term_integer(pool, 0);
  if (t->kind == TERM_DIV)
    s->needs = value_check(s->m, s->needs, SIDE_DOMAIN, t->right,
                           prop_not(pool, fold_eq(pool, t->right, zero)));
  else if (t->kind == TERM_SQRT)
    s->needs = value_check(s->m, s->needs, SIDE_DOMAIN, t->left, fold_le(pool, zero, t->left));
}

static const term *exact_of_operation(removal *s, const term *t)
{
  bool selects = t->kind == TERM_SELECT;
  s->selections += selects;
  const term *left = without_roundings(s, t->left);
  const term *right = t->right ? without_roundings(s, t->right) : NULL;
  s->selections -= selects;
  if (t->kind == TERM_ROUND && !format_equal(t->rounding.grid, FORMAT_INTEGERS))
    return left;
  const term *changed = term_rebuild(s->m->pool, t, left, right);
  if (changed != t && !s->selections)
    require_defined(s, changed);
  return changed;
}

static const term *without_roundings(removal *s, const term *t)
{
  if (is_constant(t) || t->kind == TERM_TABLE || map_get(&s->scope->exact_starts, t->id))
    return t;
  const term *result = map_get(&s->done, t->id);
  if (result)
    return result;
  logic_spend(&s->m->logic, COST_TERM_VISIT);
  if (!t->left)
    result = exact_of_unknown(s, t);
  else if (t->kind == TERM_ENCODE || t->kind == TERM_DECODE)
    result = exact_of_bits(s, t);
  else
    result = exact_of_operation(s, t);
  map_put(&s->memory, &s->done, t->id, result);
  return result;
}

static bool is_unrounded(removal *s, const value *v)
{
  const term *t = v->real ? v->real : v->number;
  return is_address(v) || without_roundings(s, t) == t;
}

/* The callee's `exact` starts from what it is given. That is the caller's `exact` too only if none
   of it was rounded. */
static bool got_unrounded_inputs(removal *s, const unfollowed_call *call)
{
  const gappa_instruction *instruction = call->from->instruction;
  for (uint32_t i = 0; i < instruction->operand_count; i++)
    if (!is_unrounded(s, call->arguments[i]))
      return false;
  for (const store *w = instruction->flags & GAPPA_CONST_CALL ? NULL : call->before;
       w && logic_spend(&s->m->logic, COST_STORE_VISIT); w = w->previous)
    if (!(w->target.base && object_never_leaves(w->target.base)) &&
        !(w->stored && is_unrounded(s, w->stored)))
      return false;
  return true;
}

/* Whether the call that this `ensures` is about made the value. */
static bool was_made_by(run *r, const unfollowed_call *call, const gappa_pragma *pragma,
                        const char *name, const value *v)
{
  const goal_unknown *unknown = goal_set_unknown(r->m.set, v->real);
  if (!call || !unknown || !call->callee || strcmp(call->callee, pragma->function))
    return false;
  if (unknown->kind == UNKNOWN_OVERWRITTEN)
    return unknown->from == call->from;
  bool names_result =
      strcspn(name, ".[") == strlen("result") && !strncmp(name, "result", strlen("result"));
  return names_result && map_get(&call->results, v->real->id);
}

typedef struct {
  const origin *first_named;
  const value *named, *exact;
} callee_exact;

/* The callee's computation is some real number to its caller. The `ensures` of one call share it;
   the next call is known by the first of them coming round again. */
static const value *exact_of_callee(run *r, const gappa_pragma *pragma, const char *name,
                                    const value *v)
{
  machine *m = &r->m;
  uint64_t key = hash_string(hash_string(v->real->id, name), pragma->function);
  const callee_exact *known = map_get(&r->callee_exacts, key);
  if (known && known->named->real == v->real &&
      (known->first_named == m->here || known->first_named->instruction->marker->pragma != pragma))
    return known->exact;
  const value *any =
      value_unknown(m, TYPE_REAL, UNKNOWN_RESULT, arena_printf(m->memory, "exact(%s)", name),
                    "a callee's computation without its roundings");
  callee_exact made = {m->here, v, value_real(m, any->real, v->finite, v->needs)};
  map_put(m->memory, &r->callee_exacts, key, arena_copy(m->memory, &made, sizeof made));
  return made.exact;
}

const value *exact_value(const reading *text, const char *name, const value *v)
{
  run *r = text->r;
  const gappa_marker *marker = text->marker;
  bool ensured = marker->at_call && marker->pragma->kind == GAPPA_ENSURES;
  /* On entry a function has computed nothing, whatever its caller did. */
  if (!ensured && (marker->at_call || marker->pragma->kind == GAPPA_REQUIRES))
    return v;
  activation *scope = knowledge_activation(&r->known, r->known.depth);
  removal s = {.m = &r->m, .scope = scope ? scope : ARENA_NEW(r->m.memory, activation, 1)};
  const value *result = NULL;
  if (!ensured || (was_made_by(r, r->latest_call, marker->pragma, name, v) &&
                   got_unrounded_inputs(&s, r->latest_call))) {
    s.needs = v->needs;
    const term *number = without_roundings(&s, v->real);
    result = value_real(&r->m, number, v->finite, s.needs);
  }
  arena_clear(&s.memory);
  return result ? result : exact_of_callee(r, marker->pragma, name, v);
}
