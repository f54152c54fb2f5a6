#include "firmware.h"

static int32_t multiply(int32_t a, int32_t q15)
{
  return (a * q15 + (1 << 14)) >> 15;
}

/* The coefficients are in Q17, for two guard bits. */
int16_t q15_atan(int16_t slope)
{
  int32_t square = multiply(slope, slope);
  int32_t sum = 6090 + multiply(-1619, square);
  sum = -13394 + multiply(sum, square);
  sum = 41688 + multiply(sum, square);
  return (int16_t)((sum * slope + (1 << 16)) >> 17);
}
