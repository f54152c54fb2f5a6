/* The theorem of a certificate, in the source's names. */
#ifndef GAPPA_COQ_STATEMENT_H
#define GAPPA_COQ_STATEMENT_H

#include "coq/writer.h"

typedef struct {
  const char *text;
  const char *obstacle; /* May be NULL. */
  /* With a proof of the formula in the root scope between them, these two prove the theorem. */
  const char *opening, *closing; /* Those on variables and unknown roundings, before the formula. */
} statement;

/* Declares the formula's variables and named terms. Call it before any step is written. */
statement state_formula(writer *w, const prop *formula);

#endif
