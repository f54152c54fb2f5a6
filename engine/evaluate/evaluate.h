/* The value of a term and the truth of a proposition at one point. An answer is exact or absent.
   Nothing here uses intervals or the kernel, so that tests may hold those against it. */
#ifndef GAPPA_EVALUATE_EVALUATE_H
#define GAPPA_EVALUATE_EVALUATE_H

#include "term/prop.h"

/* Unknown when an operator leaves its domain, a variable has no value, or the highest precision
   cannot tell two irrational numbers apart. `in ?` is true. */
typedef enum { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNKNOWN } truth;

typedef struct evaluator evaluator;

/* It serves the terms of one pool, and recurses on their depth: call it inside deep_call. */
evaluator *evaluator_new(void);
void evaluator_free(evaluator *point);

/* The caller sees to it that the value is in the variable's grid. */
void evaluator_set(evaluator *point, const term *variable, mpq_srcptr value);

/* Picks the functions that stand for unknown roundings. A seed below MACHINE_SEED_COUNT describes
   a machine, where every operation behaves alike. Any other seed chooses afresh for each instance
   and operand. The first seed is zero. */
enum {
  MACHINE_MODE_MASK = 3, /* To nearest, toward zero, downward or upward. */
  MACHINE_FLUSHES = 4,
  MACHINE_SPILLS = 8,
  MACHINE_SEED_COUNT = 16,
};
/* With this one, the value of an unknown rounding is unknown. */
#define EVALUATOR_NO_CHOICE UINT64_MAX
void evaluator_choose(evaluator *point, uint64_t seed);

/* Overrides the seed for one optional rounding. With SPILL_EITHER an answer holds both ways. */
typedef enum { SPILL_BY_SEED, SPILL_NEVER, SPILL_ALWAYS, SPILL_EITHER } spill;
void evaluator_spill(evaluator *point, const term *rounded, spill way);

truth evaluator_holds(evaluator *point, const prop *p);
/* False unless the value is known to be rational. */
bool evaluator_exact(mpq_ptr result, evaluator *point, const term *t);
/* low <= t <= high, as tightly as their precision allows if that can be had. False if the value
   is unknown. */
bool evaluator_enclose(mpfr_ptr low, mpfr_ptr high, evaluator *point, const term *t);

/* The two below try the lowest precision only, as a search wants. */
truth evaluator_glance(evaluator *point, const prop *p);
/* A number close to the value, valid until the point changes; NULL if the value is unknown. */
mpfr_srcptr evaluator_estimate(evaluator *point, const term *t);

/* Whether an answer since the point last changed has needed the term. */
bool evaluator_has_read(const evaluator *point, const term *t);

/* The operations done so far, weighted by their cost. The same on every machine. */
uint64_t evaluator_steps(const evaluator *point);

#endif
