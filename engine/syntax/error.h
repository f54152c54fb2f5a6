/* A fault in the text of a script or a pragma, and the limits that the parser enforces. */
#ifndef GAPPA_SYNTAX_ERROR_H
#define GAPPA_SYNTAX_ERROR_H

#include <stddef.h>

enum {
  SYNTAX_SIZE_LIMIT = 64 << 20,           /* Bytes of text. */
  SYNTAX_NESTING_LIMIT = 50000,           /* Brackets and operators that wait for their operand. */
  SYNTAX_EXPONENT_LIMIT = 1000000,        /* Binary exponents, and precisions in bits. */
  SYNTAX_DIGIT_LIMIT = 100000,            /* Digits of one number. */
  SYNTAX_CONSTANT_BYTES_LIMIT = 64 << 20, /* All numbers together, written out in binary. */
};

/* The strings live as long as the term pool. */
typedef struct {
  size_t offset, length; /* In bytes. The length is zero at the end of the text. */
  const char *message;
  const char *help; /* Such as "did you mean 'x'?". May be NULL. */
} syntax_error;

#endif
