/* Runs a program on one input, bit for bit as its target would. It shares nothing with symbolic
   execution, so that each can be held against the other and against a real executable. */
#ifndef GAPPA_INTERPRETER_INTERPRET_H
#define GAPPA_INTERPRETER_INTERPRET_H

#include "gappa.h"
#include "number/rounding.h"

typedef struct {
  uint64_t bits[2]; /* The encoding, low half first. */
  /* For a pointer parameter: what it points at, which the run may change. */
  uint8_t *buffer;
  size_t size;
  /* If not NULL, the run may leave bytes of the buffer unknown, and marks them here. */
  uint8_t *unknown;
} interpret_scalar;

typedef struct {
  direction mode; /* ROUND_NE, ROUND_ZR, ROUND_DN or ROUND_UP. */
  bool flushes;   /* Subnormals become zeros wherever the program allows it. */
  /* Settles what the program leaves open, such as x87 spills. Zero takes the usual course. */
  uint64_t seed;
  bool guesses; /* The seed also makes each GAPPA_OP_UNKNOWN integer 0 or 1. */
} interpret_machine;

typedef enum {
  INTERPRET_RETURNED,
  /* A branch, an address, the result or a buffer depends on undefined behaviour, or on a value that
     the program does not give, such as the result of an unknown call. */
  INTERPRET_UNKNOWN,
  INTERPRET_STOPPED, /* It trapped, or ran too long or too deep. */
} interpret_status;

/* `result` gets the first scalar returned, if there is one. Call inside deep_call. */
interpret_status interpret(interpret_scalar *result, const gappa_unit *unit,
                           const gappa_function *function, const interpret_scalar *arguments,
                           size_t argument_count, interpret_machine machine);

/* The value of an encoding of an integer or a float. False for an infinity or a NaN. */
bool interpret_decode(mpq_ptr value, gappa_type type, const uint64_t bits[2]);

#endif
