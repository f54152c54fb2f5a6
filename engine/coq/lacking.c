/* The rules that have no counterpart in the Coq library. */
#include "coq/writer.h"

#define LACKING(function)                                                                          \
  piece translate_##function(writer *w, const step *s)                                             \
  {                                                                                                \
    (void)s;                                                                                       \
    return refuse(w);                                                                              \
  }

LACKING(ziv_test)
LACKING(two_ended_test)
LACKING(slopes)
