/* Where hypotheses describe computed values and the conclusion depends on the inputs only through
   them, as in a kernel behind an argument reduction, those values are first tried as inputs. */
#include "search/analysis/cuts.h"

/* A shallower value costs little to see through. */
enum { DEEP_VALUE = 16 };

typedef struct {
  prover *prover;
  map described, seen;
  term_list found;
  bool reaches_input;
} cut_search;

static void describe_term(cut_search *s, const term *t)
{
  if (!t || t->depth < DEEP_VALUE || map_get(&s->described, t->id))
    return;
  map_put(&s->prover->memory, &s->described, t->id, t);
  if (t->kind <= TERM_DIV) {
    describe_term(s, t->left);
    describe_term(s, t->right);
  }
}

static void describe(cut_search *s, const prop *hypothesis)
{
  if (hypothesis->kind == PROP_AND) {
    describe(s, hypothesis->left);
    describe(s, hypothesis->right);
  } else if (prop_is_atom(hypothesis) && hypothesis->kind != PROP_EQ) {
    describe_term(s, hypothesis->a);
    describe_term(s, hypothesis->b);
  }
}

static void descend_term(cut_search *s, const term *t)
{
  if (!t || t->ground || s->reaches_input || map_get(&s->seen, t->id))
    return;
  map_put(&s->prover->memory, &s->seen, t->id, t);
  if ((t->kind == TERM_ROUND || t->kind == TERM_SELECT) && map_get(&s->described, t->id)) {
    VECTOR_PUSH(&s->prover->memory, s->found, t);
    return;
  }
  s->reaches_input |= t->kind == TERM_VARIABLE;
  descend_term(s, t->left);
  descend_term(s, t->right);
}

static void descend(cut_search *s, const prop *goal)
{
  if (!goal || map_get(&s->seen, goal->id))
    return;
  map_put(&s->prover->memory, &s->seen, goal->id, goal);
  if (prop_is_atom(goal)) {
    /* An enclosure would succeed with a loose bound. */
    s->reaches_input |= goal->kind == PROP_ENCLOSE;
    descend_term(s, goal->a);
    descend_term(s, goal->b);
  } else {
    descend(s, goal->left);
    descend(s, goal->right);
  }
}

term_list find_cut(prover *p)
{
  cut_search s = {.prover = p};
  const prop *formula = p->question->formula;
  for (; formula->kind == PROP_IMPLIES; formula = formula->right)
    describe(&s, formula->left);
  if (s.described.count)
    descend(&s, formula);
  return s.reaches_input ? (term_list){0} : s.found;
}

static bool remember(prover *p, uint32_t id, bool within)
{
  static const bool answers[] = {false, true};
  map_put(&p->memory, &p->within_cut, id, &answers[within]);
  return within;
}

static bool term_is_within(prover *p, const term *t)
{
  if (!t || t->ground || entry_of(p, t)->cut)
    return true;
  const bool *known = map_get(&p->within_cut, t->id);
  return known ? *known
               : remember(p, t->id,
                          t->left && term_is_within(p, t->left) && term_is_within(p, t->right));
}

bool is_within_cut(prover *p, const prop *hypothesis)
{
  if (!hypothesis)
    return true;
  if (prop_is_atom(hypothesis))
    return term_is_within(p, hypothesis->a) && term_is_within(p, hypothesis->b);
  const bool *known = map_get(&p->within_cut, hypothesis->id);
  return known
             ? *known
             : remember(p, hypothesis->id,
                        is_within_cut(p, hypothesis->left) && is_within_cut(p, hypothesis->right));
}

void summarise_cut(analysis *a, const term *t)
{
  if (!t || t->kind == TERM_CONSTANT || map_get(&a->cut_parts, t->id))
    return;
  map_put(a->memory, &a->cut_parts, t->id, t);
  if (t->kind != TERM_ROUND) {
    summarise_cut(a, t->left);
    summarise_cut(a, t->right);
  }
  forward(a, t);
}
