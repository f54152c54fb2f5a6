/* Numbers and roundings as text. */
#include "syntax/printer.h"
#include "syntax/vocabulary.h"

/* Integers below 2^SHORT_INTEGER_BITS print in full. */
enum { SHORT_INTEGER_BITS = 20, LEADING_ZERO_LIMIT = 3 };

static char *digits_of(arena *memory, mpz_srcptr value)
{
  return mpz_get_str(arena_reserve(memory, mpz_sizeinbase(value, 10) + 2), 10, value);
}

/* How many decimal places write the number exactly; negative if none do. */
static long decimal_places(mpq_srcptr value)
{
  mpz_t rest, five;
  mpz_init(rest);
  mpz_init_set_ui(five, 5);
  mp_bitcnt_t twos = mpz_scan1(mpq_denref(value), 0);
  mpz_tdiv_q_2exp(rest, mpq_denref(value), twos);
  mp_bitcnt_t fives = mpz_remove(rest, rest, five);
  long places = mpz_cmp_ui(rest, 1) ? -1 : (long)(twos > fives ? twos : fives);
  mpz_clears(rest, five, NULL);
  return places;
}

bool is_literal(const term *t)
{
  return t->kind == TERM_CONSTANT && decimal_places(t->value) >= 0;
}

static char *print_decimal(arena *memory, mpq_srcptr value, long places)
{
  mpz_t scaled;
  mpz_init(scaled);
  mpz_ui_pow_ui(scaled, 10, (unsigned long)places);
  mpz_mul(scaled, scaled, mpq_numref(value));
  mpz_divexact(scaled, scaled, mpq_denref(value));
  mpz_abs(scaled, scaled);
  const char *digits = digits_of(memory, scaled), *sign = mpq_sgn(value) < 0 ? "-" : "";
  mpz_clear(scaled);
  long count = (long)strlen(digits), whole = count - places;
  if (whole > 0 && places)
    return arena_printf(memory, "%s%.*s.%s", sign, (int)whole, digits, digits + whole);
  if (places && -whole <= LEADING_ZERO_LIMIT)
    return arena_printf(memory, "%s0.%.*s%s", sign, (int)-whole, "000", digits);
  while (count > 1 && digits[count - 1] == '0')
    count--;
  return arena_printf(memory, "%s%c%s%.*se%ld", sign, digits[0], count > 1 ? "." : "",
                      (int)count - 1, digits + 1, whole - 1);
}

static char *print_binary(arena *memory, mpq_srcptr value)
{
  mpz_t odd;
  mpz_init(odd);
  mp_bitcnt_t zeros = mpz_scan1(mpq_numref(value), 0);
  mpz_tdiv_q_2exp(odd, mpq_numref(value), zeros);
  long exponent = (long)zeros - (long)mpz_scan1(mpq_denref(value), 0);
  char *text = digits_of(memory, odd);
  mpz_clear(odd);
  return exponent ? arena_printf(memory, "%sb%ld", text, exponent) : text;
}

char *print_rational(arena *memory, mpq_srcptr value)
{
  long places = decimal_places(value);
  if (places < 0)
    return arena_printf(memory, "(%s / %s)", digits_of(memory, mpq_numref(value)),
                        digits_of(memory, mpq_denref(value)));
  if (!places && mpz_sizeinbase(mpq_numref(value), 2) <= SHORT_INTEGER_BITS)
    return digits_of(memory, mpq_numref(value));
  if (mpz_popcount(mpq_denref(value)) != 1 || (places && places <= LEADING_ZERO_LIMIT))
    return print_decimal(memory, value, places);
  char *binary = print_binary(memory, value);
  if (places || !mpz_divisible_ui_p(mpq_numref(value), 1000))
    return binary;
  char *decimal = print_decimal(memory, value, 0);
  return strlen(decimal) < strlen(binary) ? decimal : binary;
}

char *print_format(arena *memory, format grid)
{
  if (grid.precision == NO_PRECISION)
    return arena_printf(memory, "any,%d", grid.min_exponent);
  if (grid.min_exponent == NO_MIN_EXPONENT)
    return arena_printf(memory, "%d", grid.precision);
  return arena_printf(memory, "%d,%d", grid.precision, grid.min_exponent);
}

char *print_rounding(arena *memory, rounding how)
{
  const char *grid = print_format(memory, how.grid), *way = direction_words[how.direction];
  switch (how.kind) {
  case ROUNDING_DIRECTED: break;
  case ROUNDING_FAITHFUL: return arena_printf(memory, "faithful<%s>", grid);
  case ROUNDING_OPTIONAL: return arena_printf(memory, "optional<%s,%s>", grid, way);
  case ROUNDING_FLUSH: return arena_printf(memory, "flush<%d>", how.grid.min_exponent);
  case ROUNDING_RELATIVE: return arena_printf(memory, "relative<%s>", grid);
  }
  if (how.grid.precision == NO_PRECISION)
    return arena_printf(memory, "fixed<%d,%s>", how.grid.min_exponent, way);
  return arena_printf(memory, "float<%s,%s>", grid, way);
}
