/* Error forms. A symbol stands for a fixed function of the variables, known only by its range: an
   input less a centre, or a rounding error. A form encloses a value as

       scale * (c1 m1 + ... + cn mn + r),  with |r| <= rest,

   where the scale and the m are monomials in the symbols, and every m is bounded. The scale carries
   the common zero, so a relative error costs the same in every binade. A symbol has a negative
   power only if it is not zero. All arithmetic here needs the rounding mode FE_UPWARD, and returns
   NULL where it has no form to offer. */
#ifndef GAPPA_KERNEL_FORM_H
#define GAPPA_KERNEL_FORM_H

#include "kernel/monomial.h"
#include "number/dyadic_truncated.h"
#include "number/series.h"
#include "number/summary.h"
#include "number/upward.h"
#include "term/term.h"

typedef struct {
  summary value;
  magnitude most, most_inverse; /* Of the symbol, and of its inverse. */
  span unit, unit_inverse;      /* The same two over their `most`. */
  const term *source;           /* For search and messages. */
  bool primary;                 /* An input, whose zero a relative error must keep. */
} symbol;

typedef struct {
  monomial power;
  dyadic coefficient;
  magnitude size; /* The most that |coefficient * power| can be. */
} form_term;

typedef struct form {
  monomial scale;
  magnitude rest, size; /* `size` bounds all that the scale multiplies. */
  size_t count;
  form_term terms[]; /* Largest first. */
} form;

typedef struct form_context {
  arena *memory;
  uint64_t *steps;
  VECTOR(symbol *) symbols;
  /* Terms below 2^-bits of a form's largest, or beyond the first `cap`, join its rest. */
  long bits, cap;
  bool fine; /* Summaries take fine ranges. */
  struct form_builder *builder;
  arb_library *arb;
  const char *missing_library; /* Set once Arb has failed to load. */
} form_context;

enum { FORM_BITS_LIMIT = DYADIC_BITS - 8, FORM_CAP_LIMIT = 1 << 11 };

void form_context_reset(form_context *context);
/* Loads Arb when it is first needed. NULL, with `missing_library` set, if that fails. */
arb_library *form_context_arb(form_context *context);
void form_context_clear(form_context *context);

static inline const symbol *symbol_of(const form_context *context, uint32_t factor)
{
  return context->symbols.items[factor_symbol(factor) - 1];
}

magnitude monomial_most(const form_context *context, const monomial *m);
summary monomial_summary(const form_context *context, const monomial *m);

const form *form_of_interval(form_context *context, const interval *x);
/* scale * v for a new symbol v. */
const form *form_of_symbol(form_context *context, const monomial *scale, summary value,
                           const term *source, bool primary);
const form *form_neg(form_context *context, const form *f);
/* a + sign * b, for a sign of 1 or -1. */
const form *form_add(form_context *context, const form *a, const form *b, int sign);
const form *form_mul(form_context *context, const form *a, const form *b);
/* The same value over another scale. */
const form *form_rescale(form_context *context, const form *f, const monomial *scale);
/* The first `count` terms alone, with no rest, under the given scale. */
const form *form_head(form_context *context, const form *f, size_t count, const monomial *scale);
/* The same polynomial and rest under another scale: another value. */
const form *form_with_scale(form_context *context, const form *f, const monomial *scale);

/* The range of what the scale multiplies, from its term `first` on. */
interval form_inner_range(const form_context *context, const form *f, size_t first);
/* The same for the whole form, piece by piece along its main symbol. In form_range.c, like the
 * last. */
interval form_fine_range(const form_context *context, const form *f);
summary form_summary(const form_context *context, const form *f);

/* In form_rules.c: the number from which the symbol of a bounded ratio is measured. */
dyadic form_ratio_centre(const interval *ratio);

/* In form_series.c. Each takes a summary of its operand. */
const form *form_inverse(form_context *context, const form *f, const summary *value);
const form *form_sqrt(form_context *context, const form *f, const summary *value);
const form *form_function(form_context *context, real_function function, const form *f,
                          const summary *value);
/* An interval that holds a / b, or with a = b * r where b is zero. False if there is none. */
bool form_ratio(interval *result, form_context *context, const form *a, const form *b);

#endif
