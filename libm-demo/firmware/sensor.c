#include "firmware.h"

float celsius(uint16_t code)
{
  float steps = (float)(code - CODE_AT_0_C);
  return steps * (0x1.ffd94cp-6f + steps * (0x1.2e2d4cp-23f + steps * 0x1.f5f9b4p-40f));
}
