/* The words of the language, which the parser and the printer share. */
#ifndef GAPPA_SYNTAX_VOCABULARY_H
#define GAPPA_SYNTAX_VOCABULARY_H

#include "syntax/scope.h"

/* What an operator takes between its angle brackets. */
typedef enum {
  TAKES_FORMAT = 1,   /* A name, a precision, or a precision and an exponent. */
  TAKES_EXPONENT = 2, /* An exponent alone. */
  TAKES_DIRECTION = 4,
} operator_parameters;

typedef struct {
  const char *name;
  operator_kind kind;
  rounding_kind rounding;
  unsigned parameters;
} operator_word;

/* A function that is neither a real_function nor an abbreviation. */
typedef struct {
  const char *name;
  term_kind kind;
  size_t arity;
} function_word;

typedef struct {
  const char *name;
  format grid;
} format_word;

/* Each list ends with a null name. */
extern const operator_word operator_words[];
extern const function_word function_words[];
extern const format_word format_words[];
extern const char *const direction_words[];

/* A relative rounding has no direction, so that field records that it was written as fma_rel. */
#define WRITTEN_AS_FMA ROUND_AW

/* Whether a script should not give this name to anything of its own. */
bool is_reserved_word(const char *name);

/* Whether both ends are numbers, in the wrong order. A script may not hold such a range. */
static inline bool range_is_reversed(const term *low, const term *high)
{
  return low->kind == TERM_CONSTANT && high->kind == TERM_CONSTANT &&
         mpq_cmp(low->value, high->value) > 0;
}

#endif
