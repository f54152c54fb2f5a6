/* The interpreter's values, and the operations on them. */
#ifndef GAPPA_INTERPRETER_INTERPRET_VALUE_H
#define GAPPA_INTERPRETER_INTERPRET_VALUE_H

#include "base/map.h"
#include "interpreter/interpret.h"

typedef struct {
  bool known;
  gappa_type type;
  uint64_t bits[2];
  bool has_excess; /* An x87 register also holds it, as `excess`. */
  uint64_t excess[2];
} concrete;

typedef struct {
  interpret_machine settings;
  gappa_type excess_type;
  uint32_t semantics; /* Of the running function. */
  uint64_t choices_made;
} processor;

/* Whether to leave the usual course, where the program allows either. */
static inline bool processor_deviates(processor *cpu)
{
  uint64_t seed = cpu->settings.seed;
  /* Each seed has its own odds, so that runs with few deviations and with many both come up. */
  return seed && hash_mix(hash_mix(0, seed), cpu->choices_made++) % 8 <= seed % 8;
}

/* Sign-extended if the type is signed. */
void concrete_to_integer(mpz_ptr result, const concrete *x);
/* Wraps around. */
concrete concrete_from_integer(gappa_type type, mpz_srcptr value);

/* The operands are known. The first is for instructions with no float among operands and result. */
concrete interpret_integer(const gappa_instruction *instruction, const concrete *operands);
concrete interpret_float(processor *cpu, const gappa_instruction *instruction,
                         const concrete *operands);

#endif
