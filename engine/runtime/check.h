/* Plans the check of one hypothesis while the program runs. The plugin turns the plan into code. */
#ifndef GAPPA_RUNTIME_CHECK_H
#define GAPPA_RUNTIME_CHECK_H

#include "gappa.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "runtime/evaluator.h"

/* evaluator.h, then evaluator.c. */
extern const char gappa_evaluator_text[];

typedef enum {
  GAPPA_ACCESS_FREE,  /* It is at hand, or can be read whatever else holds. */
  GAPPA_ACCESS_LAZY,  /* In memory, which is read when a comparison needs it. */
  GAPPA_ACCESS_EARLY, /* In memory, which is read before any of the hypothesis is evaluated. */
} gappa_access;

typedef struct {
  const char *name;
  gappa_type type;
  gappa_access access;
  bool has_excess;      /* It may have more bits than the check is given. */
  const char *obstacle; /* NULL, or why it cannot be read, as in "was merged". */
} gappa_check_operand;

/* A `let`, or the hypothesis. It has the next `operand_count` operands of the request. */
typedef struct {
  const gappa_pragma *pragma;
  uint32_t operand_count;
  bool may_be_skipped;
} gappa_check_pragma;

typedef struct {
  gappa_target target;
  const gappa_check_pragma *pragmas; /* The visible lets from the outermost, then the hypothesis. */
  uint32_t pragma_count;
  const gappa_check_operand *operands;
} gappa_check_request;

typedef enum {
  GAPPA_TEST_CONSTANT,
  GAPPA_TEST_NOT,
  /* `right` is skipped if `left` decides, and also if `left` is undecided and `right` reads. */
  GAPPA_TEST_AND,
  GAPPA_TEST_OR,
  /* Whether operands[0], of at most 64 bits, has a rank from `low` to `low + span`, modulo 2^64. An
     integer is its own rank. A float's is its encoding without the sign bit, negated if that is
     set.
   */
  GAPPA_TEST_RANGE,
  GAPPA_TEST_EVALUATE, /* By gappa_evaluate, which is given these operands in this order. */
} gappa_test_kind;

/* It gives TRUTH_FALSE, TRUTH_UNDECIDED or TRUTH_TRUE. */
typedef struct gappa_test gappa_test;
struct gappa_test {
  gappa_test_kind kind;
  int truth;
  const gappa_test *left, *right;
  bool reads; /* Some operand in it is GAPPA_ACCESS_LAZY. */
  const uint32_t *operands;
  uint32_t operand_count;
  uint64_t low, span;
  const int *code;
  uint32_t code_length, ball_count;
};

typedef struct {
  const gappa_test *test;
  /* NULL, or why a comparison is left undecided, as in "'exact' has no value at run time". */
  const char *omission;
} gappa_check;

gappa_check *gappa_check_plan(const gappa_check_request *request);
void gappa_check_free(gappa_check *check);

#ifdef __cplusplus
}
#endif

#endif
