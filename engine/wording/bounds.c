#include "wording/bounds.h"

#include <string.h>

#include "wording/phrases.h"

enum { ASKED_DIGITS = 8 };

/* A constant has no name of its own, and one value may have two. */
static const char *say_operand(messages *out, const verdict *v, const term *measured)
{
  const term *value = measured->kind == TERM_ABS ? measured->left : measured;
  const char *bar = value == measured ? "" : "|", *text = NULL, *first = NULL;
  for (size_t i = 0; i < v->goal->operands.count; i++) {
    const goal_operand *operand = &v->goal->operands.items[i];
    if (operand->value != value || (first && !strcmp(first, operand->text)))
      continue;
    const char *name = SAY(out, "'%s%s%s'", bar, operand->text, bar);
    if (text)
      return SAY(out, "%s (and so %s)", text, name);
    text = name;
    first = operand->text;
  }
  return text;
}

const char *say_measure(messages *out, const verdict *v, const measure *what)
{
  if (what->unit == MEASURE_RELATIVE || what->unit == MEASURE_ULP)
    return what->unit == MEASURE_ULP ? "the error" : "the relative error";
  if (what->unit == MEASURE_DIFFERENCE)
    return what->asked.low.infinite
               ? say_term(&out->memory, v, what->measured, "the smaller side less the larger")
               : "the difference of the sides";
  const char *name = say_operand(out, v, what->measured);
  if (name || what->measured->kind == TERM_CONSTANT)
    return name ? name : "the value";
  return say_term(&out->memory, v, what->measured, "the expression");
}

static const char *say_amount(messages *out, const measure *what, const dyadic *value, int digits,
                              mpfr_rnd_t mode)
{
  if (what->unit == MEASURE_ULP)
    return SAY(out, "%s ulp", say_decimal(&out->memory, value, digits, mode));
  return say_number(&out->memory, value, digits, mode);
}

/* With `asked_digits` the ends are those that were asked for; without, they are rounded outward. */
static const char *say_ends(messages *out, const measure *what, const interval *range,
                            int asked_digits)
{
  const interval *limits = &what->asked;
  bool asked = asked_digits, symmetric = measure_is_symmetric(what), strict = asked && what->strict;
  dyadic low = range->low, high = symmetric && !asked ? interval_magnitude(range) : range->high;
  int low_digits = asked ? asked_digits : digits_to_tell(&low, limits);
  int high_digits = asked ? asked_digits : digits_to_tell(&high, limits);
  mpfr_rnd_t down = asked ? MPFR_RNDN : MPFR_RNDD, up = asked ? MPFR_RNDN : MPFR_RNDU;
  if (interval_is_point(range) && !low.sign)
    return "0";
  if (symmetric || limits->low.infinite > limits->high.infinite)
    return SAY(out, "%s %s", strict ? "less than" : "at most",
               say_amount(out, what, &high, high_digits, up));
  if (limits->high.infinite > limits->low.infinite)
    return SAY(out, "%s %s", strict ? "more than" : "at least",
               say_amount(out, what, &low, low_digits, down));
  return SAY(out, "in [%s, %s]", say_decimal(&out->memory, &low, low_digits, down),
             say_decimal(&out->memory, &high, high_digits, up));
}

const char *say_bound(messages *out, const measure *what, const interval *range)
{
  return say_ends(out, what, range, 0);
}

const char *say_asked(messages *out, const measure *what)
{
  return say_ends(out, what, &what->asked, ASKED_DIGITS);
}

/* Both sides of a comparison, with the digits that tell them apart. */
static const char *say_sides(messages *out, const verdict *v, const finding *part)
{
  arena *memory = &out->memory;
  const term *left = part->what.measured->left, *right = part->what.measured->right;
  dyadic a, b;
  if (!term_at(&a, &part->worst, left) || !term_at(&b, &part->worst, right))
    return NULL;
  interval other = interval_point(b);
  int digits = digits_to_tell(&a, &other);
  const char *relation = !part->worst.refuted ? "and"
                         : part->what.strict  ? "but must be less than"
                                              : "but must be at most";
  return SAY(out, "%s is %s, %s %s%s is %s", say_term(memory, v, left, "one side"),
             say_number(memory, &a, digits, MPFR_RNDN), relation,
             say_term(memory, v, right, "the other side"), part->worst.refuted ? ", which" : "",
             say_number(memory, &b, digits, MPFR_RNDN));
}

/* For a miss that is too small for the digits of a message. */
static const char *say_miss(messages *out, const measure *what, const dyadic *seen)
{
  enum { VISIBLE_BITS = 120 };
  const dyadic *end =
      dyadic_compare(seen, &what->asked.high) > 0 ? &what->asked.high : &what->asked.low;
  dyadic miss = dyadic_sub(seen, end, MPFR_RNDN);
  if (miss.infinite || !miss.sign || !seen->sign || seen->exponent - miss.exponent < VISIBLE_BITS)
    return "";
  miss = dyadic_abs(&miss);
  return SAY(out, "; it misses by %s", say_amount(out, what, &miss, USUAL_DIGITS, MPFR_RNDN));
}

const char *say_seen(messages *out, const verdict *v, const finding *part)
{
  const measure *what = &part->what;
  dyadic seen;
  if (!part->worst.samples || !measure_at(&seen, &v->set->pool, &part->worst, what))
    return NULL;
  if (what->unit == MEASURE_DIFFERENCE && part->claim->kind != PROP_EQ)
    return say_sides(out, v, part);
  if (measure_is_symmetric(what) && what->unit != MEASURE_VALUE)
    seen = dyadic_abs(&seen);
  int digits = digits_to_tell(&seen, &what->asked);
  if (what->unit == MEASURE_DIFFERENCE)
    return seen.sign
               ? SAY(out, "the sides differ by %s", say_amount(out, what, &seen, digits, MPFR_RNDN))
               : "the sides are equal";
  if (seen.infinite)
    return "the reference value is zero and the computed one is not";
  const char *fact = SAY(out, "%s is %s", say_measure(out, v, what),
                         say_amount(out, what, &seen, digits, MPFR_RNDZ));
  if (!part->worst.refuted)
    return fact;
  return SAY(out, "%s, but must be %s%s", fact,
             say_ends(out, what, &what->asked, digits > ASKED_DIGITS ? digits : ASKED_DIGITS),
             say_miss(out, what, &seen));
}
