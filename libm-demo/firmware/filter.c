#include "firmware.h"

float smoothed_celsius(const uint16_t *codes, int count)
{
  float level = 25;
  for (int i = 0; i < count; i++) {
#pragma gappa invariant level in [-0.02, 400.01]
    uint16_t code = codes[i];
    /* An open or shorted sensor. Without this test, the call below does not compile. */
    if (code < CODE_AT_0_C || code > CODE_AT_400_C)
      continue;
    level = 0.875f * level + 0.125f * celsius(code);
  }
  return level;
}
