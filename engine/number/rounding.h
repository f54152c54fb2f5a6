/* Number formats, and the operators that round to them. Nothing here overflows. */
#ifndef GAPPA_NUMBER_ROUNDING_H
#define GAPPA_NUMBER_ROUNDING_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

#define NO_PRECISION INT32_MAX
#define NO_MIN_EXPONENT INT32_MIN

/* The numbers m * 2^e with |m| < 2^precision and e >= min_exponent. binary64 is {53, -1074}, and
   the integers are {NO_PRECISION, 0}. */
typedef struct {
  int32_t precision, min_exponent;
} format;

#define FORMAT_REALS ((format){NO_PRECISION, NO_MIN_EXPONENT})
#define FORMAT_INTEGERS ((format){NO_PRECISION, 0})

/* Gappa's eleven directions, by their names in scripts. */
typedef enum {
  ROUND_ZR,
  ROUND_AW,
  ROUND_DN,
  ROUND_UP,
  ROUND_OD,
  ROUND_NE,
  ROUND_NO,
  ROUND_NZ,
  ROUND_NA,
  ROUND_ND,
  ROUND_NU,
} direction;

/* All but the first kind are unknown functions, of which only the stated property is known. */
typedef enum {
  ROUNDING_DIRECTED, /* To `grid`, in `direction`. */
  ROUNDING_FAITHFUL, /* To either neighbour in `grid`: an unknown rounding mode. */
  ROUNDING_OPTIONAL, /* The operand itself, or its directed rounding: an x87 spill. */
  ROUNDING_FLUSH,    /* The operand itself, or zero if |operand| <= 2^grid.min_exponent. */
  ROUNDING_RELATIVE, /* operand * (1 + e) with |e| <= 2^-grid.precision, unless |operand| <=
                        2^grid.min_exponent, where it is anything: add_rel and its kin. */
} rounding_kind;

typedef struct {
  rounding_kind kind;
  direction direction;
  format grid;
  uint32_t instance; /* Tells unknown functions apart. Zero for a directed rounding. */
} rounding;

static inline bool direction_is_nearest(direction way)
{
  return way >= ROUND_NE;
}

static inline bool format_equal(format a, format b)
{
  return a.precision == b.precision && a.min_exponent == b.min_exponent;
}

/* Whether an inexact magnitude rounds up. `half` is the sign of (discarded fraction - 1/2), and
   `odd` the parity of the truncated significand. */
bool direction_increments(direction way, bool negative, bool odd, int half);

/* floor(log2 |value|), for a value that is not zero. */
long rational_exponent(mpq_srcptr value);
/* result = value * 2^exponent. */
void rational_scale(mpq_ptr result, mpq_srcptr value, long exponent);
void rational_round(mpq_ptr result, mpq_srcptr value, format grid, direction way);

#endif
