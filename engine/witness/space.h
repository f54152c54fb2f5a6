/* The points that meet some hypotheses, and the moves from one to another.

   A hypothesis that fails is repaired by choosing a value that its term should have, and inverting
   the term's operators one by one down to a variable. That is a guess, since a variable may occur
   twice and roundings have no inverse, so it is repeated until the evaluator agrees. */
#ifndef GAPPA_WITNESS_SPACE_H
#define GAPPA_WITNESS_SPACE_H

#include "witness/draw.h"
#include "evaluate/evaluate.h"

/* What the hypotheses say of one term by itself. */
typedef struct {
  const term *subject;
  mpfr_t low, high;
} space_range;

typedef struct {
  const term *variable;
  format grid; /* Its own, narrowed by @FIX and @FLT. */
  mpq_t value;
} space_axis;

typedef struct {
  arena memory;
  evaluator *point;
  dice random;
  VECTOR(const prop *) hypotheses;
  VECTOR(space_axis *) axes;
  VECTOR(const term *) roundings;
  VECTOR(const prop *) branches; /* The conditions of selections. */
  VECTOR(space_range *) ranges;
  map axis_of, range_of, varying;
  uint64_t choice, choice_mask; /* For evaluator_choose, and the bits of it that matter. */
  uint64_t moves, careful_steps;
  unsigned fuel; /* How many more propositions the present move may steer. */
  mpq_t spare;
} space;

/* The claim only adds its variables and roundings. */
void space_init(space *inputs, const prop *hypotheses, const prop *claim);
void space_clear(space *inputs);
uint64_t space_steps(const space *inputs);

bool space_varies(const space *inputs, const term *t);
/* NULL if the hypotheses do not bound the term. */
const space_range *space_range_of(const space *inputs, const term *t);
/* Like evaluator_holds, but it spends only a share of the search on high precisions. */
truth space_holds(space *inputs, const prop *p);

void space_set_exact(space *inputs, space_axis *axis, mpq_srcptr value);
/* To a member of the variable's grid and range that is next to the value. */
void space_set(space *inputs, space_axis *axis, mpfr_srcptr value);
void space_choose(space *inputs, uint64_t choice);
void space_redraw(space *inputs, space_axis *axis);

/* The three below are in steer.c. The first two change one variable, or a few, so that the term
   may come close to the target, or the proposition may have the truth wanted. */
void space_steer_term(space *inputs, const term *t, mpfr_srcptr target);
void space_steer_prop(space *inputs, const prop *p, bool wanted);
/* Whether the hypotheses hold after a few repairs. */
bool space_repair(space *inputs);

/* Moves one variable a little, to where the rounding's operand is nearest to a boundary between two
   of its results. The operand should be smooth. In hard_cases.c. */
void space_find_hard_case(space *inputs, const term *rounded, space_axis *axis);

#endif
