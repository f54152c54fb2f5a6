/* What evaluator.c runs: a list of instructions on balls. A ball is a midpoint of at least 193 bits
   and a radius, and stands for some real number that it contains. The ball of a proposition is
   exactly 0 if it is false, exactly 1 if it is true, and anything else if that is not known. */
#ifndef GAPPA_RUNTIME_EVALUATOR_H
#define GAPPA_RUNTIME_EVALUATOR_H

/* A ball is an array of int. Its midpoint is the sum of limb[i] * 2^(16 * (i + exponent)), and the
   last limb is zero only if all are. */
enum { BALL_LIMBS = 13, BALL_NEGATIVE = BALL_LIMBS, BALL_EXPONENT, BALL_RADIUS, BALL_WORDS };

/* A radius, like every bound on a magnitude, is kept as LOG_UNIT times its binary logarithm.
   A ball of radius LOG_LIMIT may be any number. */
enum { LOG_UNIT = 64, LOG_LIMIT = 1 << 27, LOG_OF_ZERO = -(1 << 30) };

/* An instruction is a word of five fields, from the lowest: the places of the balls a, b and c, the
   place of the result, which is none of those, and the operation. */
enum { FIELD_BITS = 6, FIELD_MASK = (1 << FIELD_BITS) - 1 };

enum {
  BALL_OP_RETURN,   /* The truth of a. */
  BALL_OP_CONSTANT, /* Negative if b. Then come its exponent, its radius and a pairs of limbs. */
  /* A C value, with a sign if a, and uncertain by one unit in the last place if b. Then come its
     index, its width, and for a float its exponent's width and its precision, or two zeros. */
  BALL_OP_OPERAND,
  BALL_OP_SELECT,   /* b if a is true, and c if it is false. */
  BALL_OP_IS_KNOWN, /* Whether a is bounded: an infinite operand or a NaN is not. */
  BALL_OP_IS_NONNEGATIVE,
  BALL_OP_NEG,
  BALL_OP_ABS,
  BALL_OP_SQRT,
  BALL_OP_POW2,             /* Of an integer. */
  BALL_OP_MIDPOINT_INTEGER, /* The midpoint, truncated. */
  BALL_OP_MIDPOINT_BINADE,  /* floor(log2 |midpoint|), or 0. */
  BALL_OP_ADD,
  BALL_OP_MUL,
  BALL_OP_DIV,   /* A quotient by zero is zero. */
  BALL_OP_WIDEN, /* Some number within |b| of a. */
};

/* A conjunction is the least of its parts, and a disjunction the greatest. */
enum { TRUTH_FALSE, TRUTH_UNDECIDED, TRUTH_TRUE };

/* A C value is given as its bits, the lowest word first. */
enum { OPERAND_WORDS = 4 };

int gappa_evaluate(const int *code, const int *operands, int *balls);

#endif
