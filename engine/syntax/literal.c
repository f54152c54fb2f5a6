/* Numbers: Gappa's three notations, and in a pragma C's suffixes and casts. */
#include <stdlib.h>
#include <strings.h>

#include "syntax/parser.h"
#include "syntax/text.h"

/* 10^DECIMAL_EXPONENT_LIMIT is a little below 2^SYNTAX_EXPONENT_LIMIT. */
enum { DECIMAL_EXPONENT_LIMIT = SYNTAX_EXPONENT_LIMIT / 10 * 3 };

typedef struct {
  size_t offset, end;
  size_t digits_offset, digits_end, suffix_offset;
  int radix;
  bool has_point;
  char marker;   /* 'b', 'e', 'p', or zero with no exponent. */
  long exponent; /* As written; past the limits if it is too long to hold. */
} literal;

static char character_at(const parser *p, size_t offset)
{
  return (char)(offset < p->length ? p->text[offset] : '\0');
}

static bool is_digit_of(int radix, char c)
{
  return is_digit(c) || (radix == 16 && (c | 0x20) >= 'a' && (c | 0x20) <= 'f');
}

static size_t scan_exponent(const parser *p, literal *number)
{
  size_t at = number->digits_end;
  char marker = (char)(character_at(p, at) | 0x20);
  if (number->radix == 16 ? marker != 'p' : marker != 'e' && (marker != 'b' || number->has_point))
    return at;
  bool spaced = p->host && marker == 'b';
  at = spaced ? skip_spaces(p, at + 1) : at + 1;
  bool negative = character_at(p, at) == '-';
  if (negative || character_at(p, at) == '+')
    at = spaced ? skip_spaces(p, at + 1) : at + 1;
  if (!is_digit(character_at(p, at)))
    return number->digits_end;
  for (; is_digit(character_at(p, at)); at++)
    if (number->exponent <= SYNTAX_EXPONENT_LIMIT)
      number->exponent = 10 * number->exponent + (p->text[at] - '0');
  number->exponent = negative ? -number->exponent : number->exponent;
  number->marker = marker;
  return at;
}

static literal scan(const parser *p, size_t offset)
{
  literal number = {.offset = offset, .digits_offset = offset, .radix = 10};
  char third = character_at(p, offset + 2);
  if (p->text[offset] == '0' && (character_at(p, offset + 1) | 0x20) == 'x' &&
      is_digit_of(16, (char)(third == '.' ? character_at(p, offset + 3) : third))) {
    number.radix = 16;
    number.digits_offset += 2;
  }
  size_t at = number.digits_offset;
  for (char c;
       is_digit_of(number.radix, c = character_at(p, at)) || (c == '.' && !number.has_point); at++)
    number.has_point = number.has_point || c == '.';
  number.digits_end = at;
  number.end = number.suffix_offset = scan_exponent(p, &number);
  while (is_word_character(character_at(p, number.end)) || character_at(p, number.end) == '.')
    number.end++;
  return number;
}

size_t literal_end(const parser *p, size_t offset)
{
  return scan(p, offset).end;
}

static text_span literal_span(const literal *number)
{
  return (text_span){number->offset, number->end - number->offset};
}

static void check_limits(parser *p, const literal *number)
{
  text_span where = literal_span(number);
  size_t digits = number->digits_end - number->digits_offset;
  if (digits > SYNTAX_DIGIT_LIMIT)
    parser_fail(p, where, NULL, "this number has more digits than the limit of %d",
                SYNTAX_DIGIT_LIMIT);
  int limit = number->marker == 'e' ? DECIMAL_EXPONENT_LIMIT : SYNTAX_EXPONENT_LIMIT;
  if (labs(number->exponent) > limit)
    parser_fail(p, where, NULL, "this exponent is beyond the limit of %d", limit);
  p->constant_bytes += digits + (size_t)labs(number->exponent) / (number->marker == 'e' ? 2 : 8);
  if (p->constant_bytes > SYNTAX_CONSTANT_BYTES_LIMIT)
    parser_fail(p, where, NULL, "the numbers up to here take more than the limit of %d MiB",
                SYNTAX_CONSTANT_BYTES_LIMIT >> 20);
}

/* The digits as an integer, and the power of ten, or of two, that scales it. */
static long read_significand(parser *p, mpz_ptr significand, const literal *number)
{
  char *digits = arena_reserve(&p->scratch, number->digits_end - number->digits_offset + 2);
  size_t count = 0;
  long exponent = number->exponent;
  bool after_point = false;
  digits[count++] = '0';
  for (size_t at = number->digits_offset; at < number->digits_end; at++) {
    if (p->text[at] == '.') {
      after_point = true;
      continue;
    }
    digits[count++] = p->text[at];
    if (after_point)
      exponent -= number->radix == 16 ? 4 : 1;
  }
  digits[count] = '\0';
  mpz_set_str(significand, digits, number->radix);
  return exponent;
}

/* Gappa names a number by its digits and exponent, less the zeros that end a fraction. */
static const char *gappa_spelling(arena *memory, mpz_ptr significand, long exponent, bool binary,
                                  long written_exponent)
{
  unsigned long digit = binary ? 2 : 10;
  for (; exponent < written_exponent && mpz_divisible_ui_p(significand, digit); exponent++)
    mpz_divexact_ui(significand, significand, digit);
  char *digits = arena_reserve(memory, mpz_sizeinbase(significand, 10) + 2);
  mpz_get_str(digits, 10, significand);
  return arena_printf(memory, "%s%c%ld", digits, binary ? 'b' : 'e', exponent);
}

static const term *exact_value(parser *p, const literal *number, bool negative)
{
  mpq_t value;
  mpz_t significand;
  mpq_init(value);
  mpz_init(significand);
  long exponent = read_significand(p, significand, number);
  bool binary = number->radix == 16 || number->marker == 'b';
  if (negative)
    mpz_neg(significand, significand);
  mpz_ui_pow_ui(mpq_denref(value), binary ? 2 : 10, (unsigned long)labs(exponent));
  mpz_set(mpq_numref(value), significand);
  if (exponent > 0) {
    mpz_mul(mpq_numref(value), significand, mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
  }
  mpq_canonicalize(value);
  const term *result = term_rational(p->pool, value);
  bool plain = !mpz_cmp_ui(mpq_denref(value), 1) &&
               (number->exponent <= 0 || mpz_cmpabs_ui(mpq_numref(value), 2) <= 0);
  if (!p->host && !result->name && !plain)
    term_set_name(p->pool, result,
                  gappa_spelling(&p->scratch, significand, exponent, binary, number->exponent));
  mpz_clear(significand);
  mpq_clear(value);
  return result;
}

static format format_or(format given, format otherwise)
{
  return given.precision ? given : otherwise;
}

/* FORMAT_REALS if the suffix names no floating type. */
static format suffix_format(const pragma_host *host, const char *suffix)
{
  const struct {
    const char *suffix;
    format grid;
  } types[] = {
      {"f", format_or(host->float_format, (format){24, -149})},
      {"d", format_or(host->double_format, (format){53, -1074})},
      {"l", format_or(host->long_double_format, (format){64, -16445})},
      {"f16", {11, -24}},
      {"f32", {24, -149}},
      {"f64", {53, -1074}},
      {"f128", {113, -16494}},
      {"f32x", {53, -1074}},
      {"q", {113, -16494}},
      {"w", {64, -16445}},
  };
  for (size_t i = 0; i < sizeof types / sizeof *types; i++)
    if (!strcasecmp(types[i].suffix, suffix))
      return types[i].grid;
  return FORMAT_REALS;
}

static const term *round_constant(parser *p, const term *constant, format grid, text_span where)
{
  mpq_t value;
  mpq_init(value);
  rational_round(value, constant->value, grid, ROUND_NE);
  const term *result = term_rational(p->pool, value);
  mpq_clear(value);
  long max_exponent = 2L - grid.min_exponent - grid.precision;
  if (mpq_sgn(result->value) && rational_exponent(result->value) > max_exponent)
    parser_fail(p, where, NULL, "this number is too large for its C type");
  return result;
}

/* NULL if C does not read the number as an integer. C's own prefixes apply: 010u is eight. */
static const term *c_integer(parser *p, const literal *number, const char *suffix, bool negative)
{
  static const char *const suffixes[] = {"u", "l", "ul", "lu", "ll", "ull", "llu"};
  bool known = false;
  for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
    known = known || !strcasecmp(suffixes[i], suffix);
  if (!known || number->has_point || (number->marker && number->marker != 'b'))
    return NULL;
  const char *digits =
      arena_string(&p->scratch, p->text + number->offset, number->suffix_offset - number->offset);
  mpq_t value;
  mpq_init(value);
  bool valid = !mpz_set_str(mpq_numref(value), digits, 0);
  if (negative)
    mpq_neg(value, value);
  const term *result = valid ? term_rational(p->pool, value) : NULL;
  mpq_clear(value);
  return result;
}

static const term *suffixed_value(parser *p, const literal *number, bool negative)
{
  const char *suffix = arena_string(&p->scratch, p->text + number->suffix_offset,
                                    number->end - number->suffix_offset);
  text_span where = literal_span(number);
  if (p->host) {
    const term *integer = c_integer(p, number, suffix, negative);
    if (integer)
      return integer;
    format grid = suffix_format(p->host, suffix);
    bool floating = number->marker ? number->marker != 'b' : number->has_point;
    if (floating && !format_equal(grid, FORMAT_REALS))
      return round_constant(p, exact_value(p, number, negative), grid, where);
  }
  check_character(p, number->end);
  parser_fail(p, where, "numbers are written like 12, 1.5e-3, 3b-27 or 0x1.8p-3",
              "malformed number '%.*s'", (int)where.length, p->text + where.offset);
}

const term *parse_literal(parser *p, bool negative)
{
  literal number = scan(p, p->next.offset);
  check_limits(p, &number);
  const term *value = number.suffix_offset < number.end ? suffixed_value(p, &number, negative)
                                                        : exact_value(p, &number, negative);
  if (p->host && number.marker == 'b' && number.exponent > 0 && !mpq_sgn(value->value))
    parser_fail(p, literal_span(&number), "for C's binary constant, add the suffix 'u'",
                "Gappa reads this number as zero times a power of two");
  parser_advance(p);
  return value;
}

int32_t parse_integer(parser *p, const char *what, int32_t low, int32_t high)
{
  size_t offset = p->next.offset, brackets = 0;
  /* Macros such as DBL_MIN_EXP come in brackets. */
  while (p->host && parser_accept(p, '('))
    brackets++;
  bool negative = parser_accept(p, '-');
  if (!negative)
    parser_accept(p, '+');
  if (p->next.kind != TOKEN_NUMBER)
    parser_fail_expected(p, what);
  mpq_srcptr value = parse_literal(p, negative)->value;
  while (brackets--)
    parser_expect(p, ')', "')'");
  if (mpz_cmp_ui(mpq_denref(value), 1) || mpq_cmp_si(value, low, 1) < 0 ||
      mpq_cmp_si(value, high, 1) > 0)
    parser_fail(p, parser_span_from(p, offset), NULL,
                "%s must be an integer within the limits of %d and %d", what, low, high);
  return (int32_t)mpz_get_si(mpq_numref(value));
}

const term *parse_cast(parser *p)
{
  size_t offset = p->next.offset;
  token type = token_after(p, p->next);
  const char *suffix = token_is(p, type, "float") ? "f" : "d";
  if (token_is(p, type, "long")) {
    suffix = "l";
    type = token_after(p, type);
  }
  if (!token_is(p, type, suffix[0] == 'f' ? "float" : "double") || token_after(p, type).kind != ')')
    return NULL;
  p->next = token_after(p, token_after(p, type));
  const term *operand = phrase_term(p, parse_phrase(p, LEVEL_OPERAND));
  if (operand->kind != TERM_CONSTANT)
    parser_fail(p, parser_span_from(p, offset), "a rounding is written 'float<ieee_64, ne>(x)'",
                "only a number can be cast");
  return round_constant(p, operand, suffix_format(p->host, suffix), parser_span_from(p, offset));
}
