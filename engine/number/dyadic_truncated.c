#include "number/dyadic_truncated.h"

__extension__ typedef unsigned __int128 double_limb;

enum { TOP = DYADIC_LIMBS - 1 };

dyadic dyadic_mul_truncated(const dyadic *a, const dyadic *b, bool *exact)
{
  if (!a->sign || !b->sign)
    return (dyadic){0};
  mp_limb_t product[2 * DYADIC_LIMBS] = {0};
#pragma GCC unroll 4
  for (int i = 0; i < DYADIC_LIMBS; i++) {
    if (!a->limbs[i])
      continue;
    double_limb carry = 0;
#pragma GCC unroll 4
    for (int j = 0; j < DYADIC_LIMBS; j++) {
      carry += (double_limb)a->limbs[i] * b->limbs[j] + product[i + j];
      product[i + j] = (mp_limb_t)carry;
      carry >>= 64;
    }
    product[i + DYADIC_LIMBS] = (mp_limb_t)carry;
  }
  unsigned shift = !(product[DYADIC_LIMBS + TOP] >> 63);
  dyadic result = {.sign = (int8_t)(a->sign * b->sign),
                   .exponent = a->exponent + b->exponent - (int)shift};
  mp_limb_t dropped = product[TOP] << shift;
#pragma GCC unroll 4
  for (int i = 0; i < DYADIC_LIMBS; i++) {
    result.limbs[i] = product[DYADIC_LIMBS + i] << shift | (product[TOP + i] >> 63 & shift);
    dropped |= i < TOP ? product[i] : 0;
  }
  *exact &= !dropped;
  return result;
}

/* The 64 bits of `limbs` from bit `position` on, with zeros beyond both ends. */
static mp_limb_t window(const mp_limb_t *limbs, long position)
{
  long index = position >> 6, offset = position & 63;
  mp_limb_t low = index >= 0 && index <= TOP ? limbs[index] : 0;
  mp_limb_t high = index >= -1 && index < TOP ? limbs[index + 1] : 0;
  return (mp_limb_t)(((double_limb)high << 64 | low) >> offset);
}

static dyadic normalised(const dyadic *value)
{
  int top = TOP;
  while (top >= 0 && !value->limbs[top])
    top--;
  if (top < 0)
    return (dyadic){0};
  int shift = 64 * (TOP - top) + __builtin_clzl(value->limbs[top]);
  if (!shift)
    return *value;
  dyadic result = {.sign = value->sign, .exponent = value->exponent - shift};
  for (long i = 0; i < DYADIC_LIMBS; i++)
    result.limbs[i] = window(value->limbs, 64 * i - shift);
  return result;
}

dyadic dyadic_add_truncated(const dyadic *a, const dyadic *b, bool *exact)
{
  if (!a->sign || !b->sign)
    return a->sign ? *a : *b;
  bool ordered =
      a->exponent != b->exponent ? a->exponent > b->exponent : dyadic_compare_abs(a, b) >= 0;
  const dyadic *big = ordered ? a : b, *small = ordered ? b : a;
  long shift = (long)big->exponent - small->exponent;
  if (shift)
    *exact &= dyadic_lowest_bit(small) >= (long)big->exponent - DYADIC_BITS;
  /* A subtraction adds the two's complement. */
  mp_limb_t flip = big->sign == small->sign ? 0 : ~(mp_limb_t)0;
  double_limb carry = flip & 1;
  dyadic result = *big;
#pragma GCC unroll 4
  for (long i = 0; i < DYADIC_LIMBS; i++) {
    carry += (double_limb)big->limbs[i] + (window(small->limbs, 64 * i + shift) ^ flip);
    result.limbs[i] = (mp_limb_t)carry;
    carry >>= 64;
  }
  if (flip)
    return normalised(&result);
  if (carry) {
    *exact &= !(result.limbs[0] & 1);
    for (int i = 0; i < DYADIC_LIMBS; i++)
      result.limbs[i] = result.limbs[i] >> 1 | (i < TOP ? result.limbs[i + 1] : 1) << 63;
    result.exponent++;
  }
  return result;
}
