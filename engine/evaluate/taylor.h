/* A real function on many arguments that are close together, by one Taylor polynomial with a proved
   error. */
#ifndef GAPPA_EVALUATE_TAYLOR_H
#define GAPPA_EVALUATE_TAYLOR_H

#include "evaluate/ball.h"
#include "number/series.h"

enum { TAYLOR_DEGREE = 6 };

/* All zeros is a piece that serves no argument. */
typedef struct {
  double centre, reach; /* It serves the arguments that are nearer to the centre than this. */
  double coefficients[TAYLOR_DEGREE + 1];
  double error, slope; /* Bounds on the error of Horner's rule in doubles, and on |f'|. */
  int narrowings;      /* How often a piece was too wide to be accurate. */
} taylor_piece;

/* Makes a new piece if this one does not serve the arguments, and adds that work to `steps`. */
void taylor_evaluate(ball *results, taylor_piece *piece, real_function function,
                     const ball *arguments, int count, arb_library *arb, uint64_t *steps);

#endif
