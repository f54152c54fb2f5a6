#include "number/rounding.h"

bool direction_increments(direction way, bool negative, bool odd, int half)
{
  if (direction_is_nearest(way) && half)
    return half > 0;
  switch (way) {
  case ROUND_ZR:
  case ROUND_NZ: return false;
  case ROUND_AW:
  case ROUND_NA: return true;
  case ROUND_DN:
  case ROUND_ND: return negative;
  case ROUND_UP:
  case ROUND_NU: return !negative;
  case ROUND_OD:
  case ROUND_NO: return !odd;
  case ROUND_NE: return odd;
  }
  return false;
}

void rational_scale(mpq_ptr result, mpq_srcptr value, long exponent)
{
  if (exponent >= 0)
    mpq_mul_2exp(result, value, (mp_bitcnt_t)exponent);
  else
    mpq_div_2exp(result, value, (mp_bitcnt_t)-exponent);
}

long rational_exponent(mpq_srcptr value)
{
  long exponent =
      (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2);
  mpq_t scaled;
  mpq_init(scaled);
  rational_scale(scaled, value, -exponent);
  exponent -= mpz_cmpabs(mpq_numref(scaled), mpq_denref(scaled)) < 0;
  mpq_clear(scaled);
  return exponent;
}

void rational_round(mpq_ptr result, mpq_srcptr value, format grid, direction way)
{
  int sign = mpq_sgn(value);
  if (!sign || format_equal(grid, FORMAT_REALS)) {
    mpq_set(result, value);
    return;
  }
  long unit = grid.min_exponent;
  if (grid.precision != NO_PRECISION) {
    long normal_unit = rational_exponent(value) - grid.precision + 1;
    unit = normal_unit > unit ? normal_unit : unit;
  }
  mpz_t whole, rest;
  mpz_inits(whole, rest, NULL);
  rational_scale(result, value, -unit);
  mpq_abs(result, result);
  mpz_tdiv_qr(whole, rest, mpq_numref(result), mpq_denref(result));
  if (mpz_sgn(rest)) {
    mpz_mul_2exp(rest, rest, 1);
    if (direction_increments(way, sign < 0, mpz_odd_p(whole), mpz_cmp(rest, mpq_denref(result))))
      mpz_add_ui(whole, whole, 1);
  }
  if (sign < 0)
    mpz_neg(whole, whole);
  mpq_set_z(result, whole);
  rational_scale(result, result, unit);
  mpz_clears(whole, rest, NULL);
}
