#include "limits_of_error.h"

/* A small level in nepers, as a gain. */
#pragma gappa requires |level| <= 0.125
#pragma gappa ensures |result -/ exp(level)| <= GAIN_ERROR
float gain(float level)
{
  return 1 + level * (1 + level * (0.5f + level * (1.0f / 6)));
}
