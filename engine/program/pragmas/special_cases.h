/* What IEEE 754 and Annex F of C ask of each function, case by case. */
#ifndef GAPPA_PROGRAM_PRAGMAS_SPECIAL_CASES_H
#define GAPPA_PROGRAM_PRAGMAS_SPECIAL_CASES_H

#include "program/values/value.h"

typedef enum {
  RESULT_ANY, /* C leaves it open. */
  RESULT_NAN,
  RESULT_INFINITY,
  RESULT_EXACT,   /* `real`, whatever error is allowed elsewhere. */
  RESULT_ROUNDED, /* `real`, rounded or within the error that is allowed. */
} result_kind;

/* The conditions of a function's cases exclude each other, and one of them holds. */
typedef struct {
  const prop *when;
  result_kind kind;
  const term *real;
  const prop *negative; /* The sign of the infinity, or of `real` if it is zero. NULL for either,
                           unless it is rounded. */
} special_case;

typedef VECTOR(special_case) special_cases;

bool special_cases_exist(const char *function);
/* An argument is a float, or a real number, whose zero has no sign. `real` is the function of them.
 */
special_cases special_cases_of(machine *m, const char *function, const value *const *arguments,
                               const term *real);

#endif
