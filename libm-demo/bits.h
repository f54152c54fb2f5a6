#ifndef DEMO_BITS_H
#define DEMO_BITS_H

#include <stdint.h>
#include <string.h>

/* Adding this to a double below 2^51 rounds it to an integer, left in the low bits of the sum. */
#define SHIFTER 0x1.8p52

static inline uint32_t float_bits(float x)
{
  uint32_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

static inline float float_from_bits(uint32_t bits)
{
  float x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

static inline uint64_t double_bits(double x)
{
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

static inline double double_from_bits(uint64_t bits)
{
  double x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

/* x * 2^exponent, if both x and the result are normal. */
static inline double scale(double x, int exponent)
{
  return double_from_bits(double_bits(x) + ((uint64_t)exponent << 52));
}

#endif
