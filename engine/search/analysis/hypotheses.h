/* Turns hypotheses into knowledge of terms, and knowledge of terms into truth values. */
#ifndef GAPPA_SEARCH_ANALYSIS_HYPOTHESES_H
#define GAPPA_SEARCH_ANALYSIS_HYPOTHESES_H

#include "search/analysis/analysis.h"

/* Takes a proposition that holds apart, or files a summary or a ratio as a lemma. */
void assume(analysis *a, const fact *given);
/* Applies all that was assumed, in passes, until little more changes. */
void apply_hypotheses(analysis *a);
/* One new pass over the same. */
void reapply_hypotheses(analysis *a);

/* A fact that p holds, or that its negation does, or NULL. */
const fact *evaluate(analysis *a, const prop *p);
/* A fact that the literal holds, by the summaries as they stand. `extra` is one more premise. */
const fact *check_literal(analysis *a, const prop *literal, const fact *extra);

/* What a bounded term is, under its sign and before it was folded to a constant. */
const term *core_of(analysis *a, const term *t);

/* backward.c: learns a summary that a hypothesis gives, and what follows for the operands. */
void constrain(analysis *a, const fact *found);
/* The same for the summary that the node has. */
void push_down(analysis *a, node *n);

/* hints.c */
void apply_hints(analysis *a);

static inline bool is_true(const fact *verdict, const prop *p)
{
  return fact_is(verdict, FACT_HOLDS) && said(verdict)->holds == p;
}

#endif
