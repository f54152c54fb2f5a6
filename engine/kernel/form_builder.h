/* Adds up the terms of a form. One builder at a time is open in a context. */
#ifndef GAPPA_KERNEL_FORM_BUILDER_H
#define GAPPA_KERNEL_FORM_BUILDER_H

#include "kernel/form.h"

/* A form this short keeps its small terms, which the shifter's huge constant would hide. */
enum { FORM_SHORT = 6 };

/* Every coefficient is moderate, so that the exponent of a product of two cannot wrap around. */
static inline bool coefficient_is_moderate(const dyadic *x)
{
  return !x->infinite && x->exponent > -SUMMARY_EXPONENTS && x->exponent < SUMMARY_EXPONENTS;
}

typedef struct form_builder form_builder;

form_builder *builder_open(form_context *context);
void builder_free(form_builder *builder);
/* Adds a * b * power; b may be NULL for 1. `size` bounds the product. */
void builder_add(form_builder *builder, const monomial *power, const dyadic *a, const dyadic *b,
                 magnitude size);
void builder_add_rest(form_builder *builder, magnitude rest);
/* Sweeps the negligible terms into the rest. NULL if the form is not bounded over its scale, or if
   a coefficient is not moderate. */
const form *builder_close(form_builder *builder, const monomial *scale);

#endif
