/* The rules that have no counterpart in the Coq library. */
#include "coq/writer.h"

#define LACKING(function)                                                                          \
  piece translate_##function(writer *w, const step *s)                                             \
  {                                                                                                \
    (void)s;                                                                                       \
    return refuse(w);                                                                              \
  }

LACKING(shift_rounding)
LACKING(nested_floor)
LACKING(scale_out)
LACKING(reduce_function)
LACKING(power_of_sum)
LACKING(encoding)
LACKING(decoding)
LACKING(bitwise)
LACKING(ziv_test)
LACKING(two_ended_test)
LACKING(distance_to_integers)
LACKING(slopes)
