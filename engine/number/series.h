/* Rigorous Taylor coefficients. Those of the real functions come from Arb, which is loaded when it
   is first needed, since loading it takes longer than most proofs. */
#ifndef GAPPA_NUMBER_SERIES_H
#define GAPPA_NUMBER_SERIES_H

#include "number/interval.h"

typedef struct arb_library arb_library;

/* The file that is loaded: Arb's, or FLINT's from version 3 on. */
const char *arb_library_name(void);
/* NULL if Arb is not installed. */
arb_library *arb_library_open(void);
void arb_library_close(arb_library *arb);

/* result[k] encloses f^(k)(x) / k! for every x in the range and k < count. False where f is not
   analytic on the range, or the enclosure is not finite. */
bool series_of_function(interval *result, int count, arb_library *arb, real_function function,
                        const interval *x, long precision);
/* The same for 1 / x, or for sqrt(x). */
bool series_of_inverse(interval *result, int count, const interval *x);
bool series_of_sqrt(interval *result, int count, const interval *x);

#endif
