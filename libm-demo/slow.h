/* The rare cases, left to MPFR. */
#ifndef DEMO_SLOW_H
#define DEMO_SLOW_H

/* The library's one trusted statement: MPFR rounds correctly. */
#pragma gappa ensures x in [-746, 0x1.62e42fefa39efp9] -> result = float<ieee_64, ne>(exp(x))
double slow_exp(double x);

float slow_sinf(float x);

#endif
