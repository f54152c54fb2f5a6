/* Visits each distinct subterm and subproposition once, operands first. The operands of a selection
   include its condition; the entries of a table are not visited. Call inside deep_call. */
#ifndef GAPPA_TERM_WALK_H
#define GAPPA_TERM_WALK_H

#include "term/problem.h"

/* Set the callbacks that are needed and leave the rest zero. Calls on one walk share what was seen.
 */
typedef struct {
  void *data;
  void (*visit_term)(void *data, const term *t);
  void (*visit_prop)(void *data, const prop *p);
  /* Whether to go into the operands of a term. It is visited either way. */
  bool (*descend)(void *data, const term *t);
  map seen;
  arena memory;
} walk;

/* NULL is skipped. */
void walk_term(walk *state, const term *t);
void walk_prop(walk *state, const prop *p);
void walk_hint(walk *state, const hint *h);
void walk_problem(walk *state, const problem *question);
bool walk_has_seen(const walk *state, const term *t);
void walk_clear(walk *state);

bool term_has_variable(const term *t);
/* Calls `visit` on each distinct atom that stands in a hypothesis: under an odd number of negations
   and left sides of implications. */
void visit_hypotheses(const prop *formula, void (*visit)(void *data, const prop *atom), void *data);

#endif
