#include "number/dyadic.h"

#include <math.h>

_Static_assert(GMP_NUMB_BITS == 64, "the limb arithmetic below is for 64-bit hosts");

static const mp_limb_t top_bit = (mp_limb_t)1 << 63;
/* Safely inside MPFR's default exponent range. */
static const long exponent_limit = 1L << 29;

mpfr_srcptr dyadic_view(mpfr_ptr view, const dyadic *value)
{
  int kind = value->infinite ? MPFR_INF_KIND : value->sign ? MPFR_REGULAR_KIND : MPFR_ZERO_KIND;
  mpfr_custom_init_set(view, value->sign < 0 ? -kind : kind, value->exponent, DYADIC_BITS,
                       (void *)value->limbs);
  return view;
}

/* Lets MPFR write into the result's limbs; `finish` completes the value. */
static mpfr_ptr start(mpfr_ptr view, dyadic *result)
{
  mpfr_custom_init_set(view, MPFR_ZERO_KIND, 0, DYADIC_BITS, result->limbs);
  return view;
}

static dyadic finish(dyadic *result, mpfr_srcptr view, mpfr_rnd_t mode)
{
  if (mpfr_zero_p(view))
    return (dyadic){0};
  if (mpfr_nan_p(view))
    return dyadic_infinity(mode == MPFR_RNDD ? -1 : 1);
  if (mpfr_inf_p(view))
    return dyadic_infinity(MPFR_SIGN(view));
  result->sign = (int8_t)MPFR_SIGN(view);
  result->infinite = false;
  result->exponent = (int32_t)mpfr_get_exp(view);
  return *result;
}

dyadic dyadic_from_mpfr(mpfr_srcptr value, mpfr_rnd_t mode)
{
  dyadic result;
  mpfr_t out;
  /* Arb returns exponents beyond MPFR's range, which a copy would keep and 32 bits would wrap. */
  mpfr_check_range(out, mpfr_set(start(out, &result), value, mode), mode);
  return finish(&result, out, mode);
}

dyadic dyadic_from_rational(mpq_srcptr value, mpfr_rnd_t mode)
{
  dyadic result;
  mpfr_t out;
  mp_bitcnt_t twos = mpz_scan1(mpq_denref(value), 0);
  if (twos + 1 == mpz_sizeinbase(mpq_denref(value), 2))
    mpfr_set_z_2exp(start(out, &result), mpq_numref(value), -(mpfr_exp_t)twos, mode);
  else
    mpfr_set_q(start(out, &result), value, mode);
  return finish(&result, out, mode);
}

dyadic dyadic_from_double(double value)
{
  if (value == 0)
    return (dyadic){0};
  if (!isfinite(value))
    return dyadic_infinity(value < 0 ? -1 : 1);
  int exponent = 0;
  double fraction = frexp(fabs(value), &exponent);
  dyadic result = {.sign = value < 0 ? -1 : 1, .exponent = exponent};
  result.limbs[DYADIC_LIMBS - 1] = (mp_limb_t)(int64_t)(fraction * 0x1p53) << 11;
  return result;
}

dyadic dyadic_from_long(long value)
{
  if (!value)
    return (dyadic){0};
  mp_limb_t magnitude = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
  int zeros = __builtin_clzl(magnitude);
  dyadic result = {.sign = value < 0 ? -1 : 1, .exponent = 64 - zeros};
  result.limbs[DYADIC_LIMBS - 1] = magnitude << zeros;
  return result;
}

dyadic dyadic_power_of_two(long exponent)
{
  dyadic result = {.sign = 1, .exponent = (int32_t)(exponent + 1)};
  result.limbs[DYADIC_LIMBS - 1] = top_bit;
  return result;
}

dyadic dyadic_infinity(int sign)
{
  return (dyadic){.sign = sign < 0 ? -1 : 1, .infinite = true};
}

void dyadic_to_rational(mpq_ptr result, const dyadic *value)
{
  mpfr_t view;
  mpfr_get_q(result, dyadic_view(view, value));
}

double dyadic_to_double(const dyadic *value, mpfr_rnd_t mode)
{
  mpfr_t view;
  return mpfr_get_d(dyadic_view(view, value), mode);
}

int dyadic_compare_abs(const dyadic *a, const dyadic *b)
{
  if (a->infinite || b->infinite)
    return a->infinite - b->infinite;
  if (!a->sign || !b->sign)
    return !!a->sign - !!b->sign;
  if (a->exponent != b->exponent)
    return a->exponent < b->exponent ? -1 : 1;
  for (int i = DYADIC_LIMBS - 1; i >= 0; i--)
    if (a->limbs[i] != b->limbs[i])
      return a->limbs[i] < b->limbs[i] ? -1 : 1;
  return 0;
}

int dyadic_compare(const dyadic *a, const dyadic *b)
{
  if (a->sign != b->sign)
    return a->sign < b->sign ? -1 : 1;
  return a->sign * dyadic_compare_abs(a, b);
}

int dyadic_compare_rational(const dyadic *a, mpq_srcptr b)
{
  mpfr_t view;
  return mpfr_cmp_q(dyadic_view(view, a), b);
}

dyadic dyadic_neg(const dyadic *value)
{
  dyadic result = *value;
  result.sign = (int8_t)-result.sign;
  return result;
}

dyadic dyadic_abs(const dyadic *value)
{
  return value->sign < 0 ? dyadic_neg(value) : *value;
}

dyadic dyadic_scale(const dyadic *value, long exponent, mpfr_rnd_t mode)
{
  dyadic result = *value;
  if (!value->sign || value->infinite)
    return result;
  if (exponent > -exponent_limit && exponent < exponent_limit &&
      value->exponent > -exponent_limit && value->exponent < exponent_limit) {
    result.exponent += (int32_t)exponent;
    return result;
  }
  mpfr_t in, out;
  mpfr_mul_2si(start(out, &result), dyadic_view(in, value), exponent, mode);
  return finish(&result, out, mode);
}

static dyadic apply(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t),
                    const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  dyadic result;
  mpfr_t x, y, out;
  operation(start(out, &result), dyadic_view(x, a), dyadic_view(y, b), mode);
  return finish(&result, out, mode);
}

dyadic dyadic_add(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  return !a->sign ? *b : !b->sign ? *a : apply(mpfr_add, a, b, mode);
}

dyadic dyadic_sub(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  return !a->sign ? dyadic_neg(b) : !b->sign ? *a : apply(mpfr_sub, a, b, mode);
}

dyadic dyadic_mul(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  return !a->sign || !b->sign ? (dyadic){0} : apply(mpfr_mul, a, b, mode);
}

dyadic dyadic_div(const dyadic *a, const dyadic *b, mpfr_rnd_t mode)
{
  return apply(mpfr_div, a, b, mode);
}

dyadic dyadic_sqrt(const dyadic *value, mpfr_rnd_t mode)
{
  dyadic result;
  mpfr_t in, out;
  mpfr_sqrt(start(out, &result), dyadic_view(in, value), mode);
  return finish(&result, out, mode);
}

long dyadic_lowest_bit(const dyadic *value)
{
  long limb = 0;
  while (limb < DYADIC_LIMBS - 1 && !value->limbs[limb])
    limb++;
  return (long)value->exponent - DYADIC_BITS + 64 * limb + __builtin_ctzl(value->limbs[limb]);
}

bool dyadic_is_power_of_two(const dyadic *value)
{
  return value->sign && !value->infinite && dyadic_lowest_bit(value) == value->exponent - 1;
}

long dyadic_unit(const dyadic *value, format grid)
{
  long normal = (long)value->exponent - grid.precision;
  return value->sign && grid.precision != NO_PRECISION && normal > grid.min_exponent
             ? normal
             : grid.min_exponent;
}

/* The bit of the significand that has this weight. */
static bool bit_at(const dyadic *value, long weight)
{
  long position = weight - value->exponent + DYADIC_BITS;
  return position < DYADIC_BITS && value->limbs[position / 64] >> (position % 64) & 1;
}

dyadic dyadic_round(const dyadic *value, format grid, direction way)
{
  if (!value->sign || value->infinite)
    return *value;
  long unit = dyadic_unit(value, grid), lowest = dyadic_lowest_bit(value);
  if (lowest >= unit)
    return *value;
  int half = !bit_at(value, unit - 1) ? -1 : lowest < unit - 1;
  bool increments = direction_increments(way, value->sign < 0, bit_at(value, unit), half);
  long dropped = unit - value->exponent + DYADIC_BITS;
  dyadic result = {0};
  if (dropped < DYADIC_BITS) {
    result = *value;
    for (long i = 0; i < dropped / 64; i++)
      result.limbs[i] = 0;
    result.limbs[dropped / 64] &= ~(mp_limb_t)0 << (dropped % 64);
    if (!increments || !mpn_add_1(result.limbs + dropped / 64, result.limbs + dropped / 64,
                                  DYADIC_LIMBS - dropped / 64, (mp_limb_t)1 << (dropped % 64)))
      return result;
  }
  if (increments) {
    result = dyadic_power_of_two(dropped < DYADIC_BITS ? value->exponent : unit);
    result.sign = value->sign;
  }
  return result;
}
