// The bits of a float, by union, memcpy and halves.
#include <stdint.h>
#include <string.h>

typedef union { double number; uint32_t halves[2]; uint64_t bits; } overlay;
enum { HIGH = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, LOW = !HIGH };

double significand(double x)
{
#pragma gappa assume x in [1b-1000, 1b1000]
  overlay u = {x};
  u.halves[HIGH] = (u.halves[HIGH] & 0xfffff) | 0x3ff00000;
#pragma gappa prove u.number >= 1 /\ u.number < 2
#pragma gappa prove u.number <= 1.9999 // { dg-error "gappa-false" }
  return u.number;
}

double power_of_two(int n)
{
#pragma gappa assume n in [-3, 10]
  overlay u;
  u.halves[LOW] = 0;
  u.halves[HIGH] = (uint32_t)(n + 1023) << 20;
#pragma gappa prove u.number in [0.125, 1024]
#pragma gappa prove u.number in [0.25, 1024] // { dg-error "gappa-false" }
  return u.number;
}

int exponent(float x)
{
#pragma gappa assume x in [0.5, 8]
  uint32_t bits;
  memcpy(&bits, &x, sizeof bits);
  int e = (int)(bits >> 23) - 127;
#pragma gappa prove e in [-1, 3]
#pragma gappa prove e in [-1, 2] // { dg-error "gappa-false" }
  return e;
}

int leading_zeros(uint32_t n)
{
#pragma gappa assume n in [256, 65535]
  int zeros = __builtin_clz(n);
#pragma gappa prove zeros in [16, 23]
#pragma gappa prove zeros in [17, 23] // { dg-error "gappa-false" }
  return zeros;
}

uint32_t shuffled(uint32_t n)
{
#pragma gappa assume n <= 255
  uint32_t swapped = __builtin_bswap32(n), rotated = n >> 8 | n << 24;
#pragma gappa prove swapped = n * 1b24 /\ rotated = n * 1b24
#pragma gappa prove rotated = n * 1b8 // { dg-error "gappa-false" }
  return swapped + rotated;
}

int has_sign(double x)
{
#pragma gappa assume x in [-2, -1]
  int negative = __builtin_signbit(x) != 0;
#pragma gappa prove negative = 1
#pragma gappa prove negative = 0 // { dg-error "gappa-(false|unproved)" }
  return negative;
}
