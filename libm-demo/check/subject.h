/* The library's claims, written again as tests against MPFR that know nothing of the pragmas. */
#ifndef DEMO_SUBJECT_H
#define DEMO_SUBJECT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *name;
  bool binary32;
  double lowest, highest; /* The range of the claim. */
  double period;          /* The hardest arguments lie near its multiples. */
  double claim;
  const char *unit;
  /* In the claim's unit. Infinite if the result is not finite. */
  double (*error)(double x);
} subject;

extern const subject subjects[];
extern const size_t subject_count;

/* NULL if there is none. */
const subject *subject_named(const char *name);

#endif
