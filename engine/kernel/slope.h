/* Round-off by slopes. With f for a term and F for the same with no rounding, f - F is the sum over
   the roundings of their errors times a slope, which one backward sweep encloses on a box of
   inputs. It runs on hardware doubles, a hundred times faster than error forms, so that thousands
   of boxes cost little. It needs the rounding mode FE_UPWARD. */
#ifndef GAPPA_KERNEL_SLOPE_H
#define GAPPA_KERNEL_SLOPE_H

#include "kernel/kernel.h"
#include "number/upward.h"

typedef struct slope_node slope_node;

typedef struct {
  VECTOR(slope_node) nodes;
  size_t input_count;
  span *box; /* The inputs' ranges. */
  const term *ideal;
} slope_tape;

/* A split of a box, and then the splits of its lower and upper halves; or a leaf. */
typedef struct {
  int64_t input; /* Negative for a leaf. */
  double point;
} slope_split;

/* Compiles the term a of a RULE_SLOPES step. Its first n[0] premises are summaries of the inputs,
   and the others may bound the roundings' errors. False if the term has an operator with no slope.
 */
bool slope_compile(slope_tape *tape, kernel *k, const step *s);
/* f - F on the box, or (f - F) / F if `relative`. */
span slope_error(slope_tape *tape, const span *box, bool relative);

#endif
