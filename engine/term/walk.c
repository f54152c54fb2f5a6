#include "term/walk.h"

static bool first_visit(walk *state, uint64_t id)
{
  if (map_get(&state->seen, id))
    return false;
  map_put(&state->memory, &state->seen, id, state);
  return true;
}

void walk_term(walk *state, const term *t)
{
  if (!t || !first_visit(state, t->id))
    return;
  if (!state->descend || state->descend(state->data, t)) {
    if (t->kind == TERM_SELECT)
      walk_prop(state, t->condition);
    walk_term(state, t->left);
    walk_term(state, t->right);
  }
  if (state->visit_term)
    state->visit_term(state->data, t);
}

void walk_prop(walk *state, const prop *p)
{
  if (!p || !first_visit(state, p->id))
    return;
  walk_prop(state, p->left);
  walk_prop(state, p->right);
  walk_term(state, p->a);
  walk_term(state, p->b);
  walk_term(state, p->low);
  walk_term(state, p->high);
  if (state->visit_prop)
    state->visit_prop(state->data, p);
}

void walk_hint(walk *state, const hint *h)
{
  walk_term(state, h->from);
  walk_term(state, h->to);
  walk_prop(state, h->condition);
  for (size_t i = 0; i < h->target_count; i++)
    walk_term(state, h->targets[i]);
  for (size_t i = 0; i < h->split_count; i++) {
    walk_term(state, h->splits[i].subject);
    for (size_t j = 0; j < h->splits[i].point_count; j++)
      walk_term(state, h->splits[i].points[j]);
  }
}

void walk_problem(walk *state, const problem *question)
{
  walk_prop(state, question->formula);
  for (size_t i = 0; i < question->hint_count; i++)
    walk_hint(state, &question->hints[i]);
}

bool walk_has_seen(const walk *state, const term *t)
{
  return map_get(&state->seen, t->id) != NULL;
}

void walk_clear(walk *state)
{
  arena_clear(&state->memory);
  state->seen = (map){0};
}

static bool find_variable(void *data, const term *t)
{
  bool *found = data;
  *found = *found || t->kind == TERM_VARIABLE;
  return !*found;
}

bool term_has_variable(const term *t)
{
  if (!t->left)
    return t->kind == TERM_VARIABLE;
  bool found = false;
  walk search = {.data = &found, .descend = find_variable};
  walk_term(&search, t);
  walk_clear(&search);
  return found;
}

static void visit_negative(walk *state, const prop *p, bool negative)
{
  if (!p || !first_visit(state, 2 * (uint64_t)p->id + negative))
    return;
  if (prop_is_atom(p) && negative)
    state->visit_prop(state->data, p);
  visit_negative(state, p->left, negative != (p->kind == PROP_NOT || p->kind == PROP_IMPLIES));
  visit_negative(state, p->right, negative);
}

void visit_hypotheses(const prop *formula, void (*visit)(void *data, const prop *atom), void *data)
{
  walk state = {.data = data, .visit_prop = visit};
  visit_negative(&state, formula, false);
  walk_clear(&state);
}
