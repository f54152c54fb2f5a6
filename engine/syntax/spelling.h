/* Picks the known name that a misspelt one most likely stands for. */
#ifndef GAPPA_SYNTAX_SPELLING_H
#define GAPPA_SYNTAX_SPELLING_H

#include <stddef.h>

/* Set `written`, and leave the rest zero. */
typedef struct {
  const char *written;
  const char *best; /* NULL while no candidate is close. */
  size_t distance;
} spelling;

/* The candidate may be NULL, and is not copied. */
void spelling_consider(spelling *search, const char *candidate);

#endif
