/* Products of symbols with integer powers. */
#ifndef GAPPA_KERNEL_MONOMIAL_H
#define GAPPA_KERNEL_MONOMIAL_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { MONOMIAL_FACTORS = 8, POWER_BITS = 12, POWER_BIAS = 1 << (POWER_BITS - 1) };
enum { SYMBOL_LIMIT = 1 << (32 - POWER_BITS) };

/* Each factor packs a symbol, numbered from 1, and its power, which is not zero. The factors
   descend by symbol, and zeros fill the rest; so all zeros is the number 1. */
typedef struct {
  uint32_t factors[MONOMIAL_FACTORS];
} monomial;

static inline uint32_t factor_symbol(uint32_t factor)
{
  return factor >> POWER_BITS;
}

static inline int factor_power(uint32_t factor)
{
  return (int)(factor & (2 * POWER_BIAS - 1)) - POWER_BIAS;
}

static inline uint32_t factor_of(uint32_t symbol, int power)
{
  return symbol << POWER_BITS | (uint32_t)(power + POWER_BIAS);
}

static inline bool monomial_is_one(const monomial *m)
{
  return !m->factors[0];
}

static inline bool monomial_equal(const monomial *a, const monomial *b)
{
  return !memcmp(a, b, sizeof *a);
}

static inline int monomial_length(const monomial *m)
{
  int length = 0;
  while (length < MONOMIAL_FACTORS && m->factors[length])
    length++;
  return length;
}

/* a * b^sign, for a sign of 1 or -1. False if it does not fit. The result may be an operand. */
static inline bool monomial_combine(monomial *result, const monomial *a, const monomial *b,
                                    int sign)
{
  monomial product = {{0}};
  int i = 0, j = 0, length = 0;
  for (;;) {
    uint32_t left = i < MONOMIAL_FACTORS ? a->factors[i] : 0;
    uint32_t right = j < MONOMIAL_FACTORS ? b->factors[j] : 0;
    if (!left && !right)
      break;
    uint32_t symbol = factor_symbol(left > right ? left : right);
    int power = 0;
    if (factor_symbol(left) == symbol)
      power = factor_power(a->factors[i++]);
    if (factor_symbol(right) == symbol)
      power += sign * factor_power(b->factors[j++]);
    if (!power)
      continue;
    if (length == MONOMIAL_FACTORS || power <= -POWER_BIAS || power >= POWER_BIAS)
      return false;
    product.factors[length++] = factor_of(symbol, power);
  }
  *result = product;
  return true;
}

/* The factors that both have with the same sign, each at the power nearer to zero. */
static inline monomial monomial_common(const monomial *a, const monomial *b)
{
  monomial common = {{0}};
  int length = 0;
  for (int i = 0; i < MONOMIAL_FACTORS && a->factors[i]; i++)
    for (int j = 0; j < MONOMIAL_FACTORS && b->factors[j]; j++) {
      int p = factor_power(a->factors[i]), q = factor_power(b->factors[j]);
      if (factor_symbol(a->factors[i]) == factor_symbol(b->factors[j]) && p * q > 0)
        common.factors[length++] = p * p < q * q ? a->factors[i] : b->factors[j];
    }
  return common;
}

#endif
