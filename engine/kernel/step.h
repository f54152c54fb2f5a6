/* One application of a rule: its arguments by name, and its premises. */
#ifndef GAPPA_KERNEL_STEP_H
#define GAPPA_KERNEL_STEP_H

#include "kernel/rule_list.h"
#include "term/prop.h"

/* Only the kernel sees inside a fact, so only it can make one. */
typedef struct fact fact;

/* The commonest come first, since a stored proof spends a bit on each up to the last that is set.
 */
#define STEP_TERMS(TERM)                                                                           \
  TERM(subject)   /* The term that the rule is about. */                                           \
  TERM(reference) /* What the subject is compared with, or measured in. */                         \
  TERM(left)      /* Two operands. */                                                              \
  TERM(right)                                                                                      \
  TERM(equal)    /* Another term of the same value. */                                             \
  TERM(middle)   /* Between the subject and the reference. */                                      \
  TERM(factor)   /* Common to the subject and the reference. */                                    \
  TERM(multiple) /* The integer by which an argument is reduced. */                                \
  TERM(centre)   /* From which a symbol is measured. */                                            \
  TERM(tested)   /* The rounding that a test compared with its result. */                          \
  TERM(weight)   /* Of the low part in such a test. */

#define STEP_NUMBERS(NUMBER)                                                                       \
  NUMBER(bits)        /* To which a form is kept. */                                               \
  NUMBER(max_terms)   /* That a form keeps. */                                                     \
  NUMBER(part)        /* Of a connective or of a theorem. */                                       \
  NUMBER(levels_up)   /* From the current scope. */                                                \
  NUMBER(head)        /* The terms of a form that stay as they are. */                             \
  NUMBER(input_count) /* The premises that describe inputs. */                                     \
  NUMBER(most_steps)  /* That an evaluation may take. */

#define STEP_FLAGS(FLAG)                                                                           \
  FLAG(second)   /* It speaks of the subject's second operand. */                                  \
  FLAG(commuted) /* Two operands are taken in the other order. */                                  \
  FLAG(negated)  /* The subject, or the proposition. */                                            \
  FLAG(negated_reference)                                                                          \
  FLAG(zero_quotient) /* It may use that x / 0 is zero. */                                         \
  FLAG(relative)      /* It bounds a relative error. */                                            \
  FLAG(primary)       /* The new symbol is an input. */                                            \
  FLAG(keeps_zeros)   /* A form must vanish with the inputs. */                                    \
  FLAG(fine)          /* A form's range is found piece by piece. */

/* A rule finds its premises by what they speak of, in any order, and takes a missing summary to say
   nothing. NULL premises are skipped. The theorems write a for the subject, b for the reference and
   p for the proposition. */
typedef struct step {
  rule rule;
#define TERM_FIELD(name) const term *name;
#define NUMBER_FIELD(name) long name;
#define FLAG_FIELD(name) bool name;
  STEP_FLAGS(FLAG_FIELD)
  STEP_TERMS(TERM_FIELD)
  STEP_NUMBERS(NUMBER_FIELD)
  const prop *proposition;
  const fact *const *premises;
  size_t premise_count;
  const unsigned char *data;
  size_t data_size;
} step;

#define PREMISES(...)                                                                              \
  .premises = (const fact *const[]){__VA_ARGS__},                                                  \
  .premise_count = sizeof((const fact *const[]){__VA_ARGS__}) / sizeof(const fact *)

#endif
