/* What the evaluator knows of one real number: the number itself, or two ends around it. */
#ifndef GAPPA_EVALUATE_REAL_H
#define GAPPA_EVALUATE_REAL_H

#include "term/term.h"
#include "evaluate/evaluate.h"

enum { REAL_PRECISION_LIMIT = 8192 };

typedef enum {
  REAL_UNKNOWN,
  REAL_POINT,    /* It is `low`. */
  REAL_RATIONAL, /* It is `rational`, which lies between the ends. */
  REAL_RANGE,
} real_state;

typedef struct {
  real_state state;
  mpfr_t low, high;
  mpq_ptr rational; /* NULL where rationals are not kept, for speed. */
} real;

/* The ends live in the arena; real_clear releases the rational. */
void real_init(real *x, arena *memory, mpfr_prec_t precision, bool keep_rationals);
void real_clear(real *x);

static inline mpfr_srcptr real_high(const real *x)
{
  return x->state == REAL_POINT ? x->low : x->high;
}

void real_set(real *result, const real *x);
void real_set_long(real *result, long significand, long exponent);
void real_set_rational(real *result, mpq_srcptr value);
void real_set_pi(real *result);
bool real_to_rational(mpq_ptr result, const real *x);

/* Operands are known, have the result's precision, and are not the result. */
void real_neg(real *result, const real *x);
void real_abs(real *result, const real *x);
void real_sqrt(real *result, const real *x);
/* TERM_ADD, TERM_SUB, TERM_MUL or TERM_DIV. */
void real_arithmetic(real *result, term_kind kind, const real *a, const real *b);
void real_function_of(real *result, real_function function, const real *x);
void real_pow(real *result, const real *base, const real *exponent);
void real_round(real *result, const real *x, format grid, direction way);

/* Widens the result to hold x too. */
void real_include(real *result, const real *x);

/* floor(log2 |x|). False at zero, or if the ends disagree. */
bool real_exponent(long *result, const real *x);
bool real_is_zero(const real *x);
truth real_le(const real *a, const real *b);
truth real_in_grid(const real *x, format grid);

#endif
