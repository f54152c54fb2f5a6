/* The number that a claim bounds, in the unit in which its author thinks of it. */
#ifndef GAPPA_VERIFY_MEASURE_H
#define GAPPA_VERIFY_MEASURE_H

#include "number/interval.h"
#include "witness/witness.h"

typedef enum {
  MEASURE_NONE,
  MEASURE_VALUE,
  MEASURE_RELATIVE,   /* measured -/ reference. */
  MEASURE_ULP,        /* |error| / ulp(f). */
  MEASURE_DIFFERENCE, /* Of the two sides of a comparison. */
} measure_unit;

typedef struct {
  measure_unit unit;
  const term *measured, *reference;
  /* What the claim asks for, with its ends rounded outward: where the claim holds, the measure is
     in it. The whole line for `in ?`. */
  interval asked;
  bool strict; /* The end itself is excluded. */
} measure;

measure measure_of(term_pool *pool, const prop *claim);
const char *measure_unit_name(measure_unit unit);
/* Whether the claim is about the magnitude alone, so that one number says it all. */
bool measure_is_symmetric(const measure *what);

/* The value of a term at a point, to many digits. */
bool term_at(dyadic *result, const witness *inputs, const term *t);
/* A quick estimate at the evaluator's point. False if there is none. */
bool measure_estimate(double *result, evaluator *point, const measure *what);
/* The value at a point, to many digits. An infinity for an error relative to zero. */
bool measure_at(dyadic *result, term_pool *pool, const witness *point, const measure *what);

#endif
