/* The range of a form. */
#include "kernel/form.h"

/* A fine range takes this many terms apart, up to this degree, on this many pieces. */
enum { FINE_TERMS = 40, FINE_DEGREE = 16, FINE_PIECES = 8 };

/* A term's coefficient times its factors' bounds is at least this part of its size. */
#define SIZE_SLACK (1 - 0x1p-36)

/* The range of a monomial over its largest value. */
static span monomial_unit(const form_context *context, const monomial *m)
{
  span result = {-SIZE_SLACK, 1};
  for (int i = 0; i < MONOMIAL_FACTORS && m->factors[i]; i++) {
    int power = factor_power(m->factors[i]);
    const symbol *v = symbol_of(context, m->factors[i]);
    span base = power > 0 ? v->unit : v->unit_inverse;
    if (power % 2 && base.minus_low == base.high)
      return (span){1, 1};
    for (power = power > 0 ? power : -power; power > 1; power /= 2) {
      result = power % 2 ? span_mul(result, base) : result;
      base = span_square(base);
    }
    result = span_mul(result, base);
  }
  return result;
}

interval form_inner_range(const form_context *context, const form *f, size_t first)
{
  dyadic constant = {0};
  int64_t exponent = f->rest.exponent;
  for (size_t i = first; i < f->count && i < first + 2; i++)
    if (!monomial_is_one(&f->terms[i].power) && f->terms[i].size.exponent > exponent)
      exponent = f->terms[i].size.exponent;
  double rest = magnitude_over(f->rest, exponent);
  span total = {rest, rest};
  for (size_t i = f->count; i-- > first;) {
    const form_term *t = &f->terms[i];
    if (monomial_is_one(&t->power)) {
      constant = t->coefficient;
      continue;
    }
    double size = magnitude_over(t->size, exponent);
    span unit =
        t->size.exponent < exponent - 800 ? (span){1, 1} : monomial_unit(context, &t->power);
    unit = t->coefficient.sign < 0 ? span_neg(unit) : unit;
    total = span_add(total, (span){unit.minus_low * size, unit.high * size});
  }
  *context->steps += f->count / 4;
  interval centre = interval_point(constant), offsets = span_to_interval(total);
  if (exponent == -MAGNITUDE_EXTREME)
    return centre;
  offsets = interval_scale(&offsets, exponent);
  return interval_add(&centre, &offsets);
}

/* The symbol whose powers make up most of the form, if it has a square. */
static uint32_t main_symbol(const form *f, size_t count)
{
  for (size_t i = 0; i < count && f->terms[i].size.exponent >= f->terms[0].size.exponent - 8; i++)
    for (int j = 0; j < monomial_length(&f->terms[i].power); j++)
      if (factor_power(f->terms[i].power.factors[j]) >= 2)
        return factor_symbol(f->terms[i].power.factors[j]);
  return 0;
}

/* The terms with one cofactor, as a polynomial in the main symbol over its largest value. */
typedef struct {
  monomial cofactor;
  span unit, coefficients[FINE_DEGREE + 1];
  int degree;
} slice;

static int take_out(monomial *cofactor, const monomial *m, uint32_t main)
{
  int degree = 0;
  *cofactor = (monomial){{0}};
  for (int i = 0, length = 0; i < monomial_length(m); i++) {
    int power = factor_power(m->factors[i]);
    if (factor_symbol(m->factors[i]) == main && power > 0 && power <= FINE_DEGREE)
      degree = power;
    else
      cofactor->factors[length++] = m->factors[i];
  }
  return degree;
}

static size_t gather_slices(slice *slices, const form_context *context, const form *f, size_t count,
                            uint32_t main)
{
  size_t slice_count = 0;
  for (size_t i = 0; i < count; i++) {
    monomial cofactor;
    int degree = take_out(&cofactor, &f->terms[i].power, main);
    slice *own = slices;
    while (own < slices + slice_count && !monomial_equal(&own->cofactor, &cofactor))
      own++;
    if (own == slices + slice_count++)
      *own = (slice){.cofactor = cofactor, .unit = monomial_unit(context, &cofactor)};
    else
      slice_count--;
    double size = magnitude_over(f->terms[i].size, f->terms[0].size.exponent);
    span coefficient = {size * -SIZE_SLACK, size};
    own->coefficients[degree] =
        f->terms[i].coefficient.sign < 0 ? span_neg(coefficient) : coefficient;
    own->degree = degree > own->degree ? degree : own->degree;
  }
  return slice_count;
}

/* Shifts the polynomial to the middle of a piece, where its terms no longer cancel. */
static span slice_range(const slice *polynomial, double middle, span offsets)
{
  span shifted[FINE_DEGREE + 1], centre = {-middle, middle}, power = offsets;
  memcpy(shifted, polynomial->coefficients, sizeof shifted);
  for (int i = 0; i < polynomial->degree; i++)
    for (int j = polynomial->degree - 1; j >= i; j--)
      shifted[j] = span_add(shifted[j], span_mul(shifted[j + 1], centre));
  span total = shifted[0];
  for (int i = 1; i <= polynomial->degree; i++) {
    total = span_add(total, span_mul(shifted[i], i == 2 ? span_square(offsets) : power));
    power = span_mul(power, offsets);
  }
  return total;
}

interval form_fine_range(const form_context *context, const form *f)
{
  interval plain = form_inner_range(context, f, 0);
  size_t count = 0;
  while (count < f->count && count < FINE_TERMS &&
         f->terms[count].size.exponent >= f->terms[0].size.exponent - 24)
    count++;
  uint32_t main = main_symbol(f, count);
  if (!main)
    return plain;
  slice slices[FINE_TERMS];
  size_t slice_count = gather_slices(slices, context, f, count, main);
  span whole = symbol_of(context, factor_of(main, 1))->unit, hull = {-INFINITY, -INFINITY};
  double from = -whole.minus_low, step = (whole.high + whole.minus_low) / FINE_PIECES;
  for (int piece = 0; piece < FINE_PIECES; piece++) {
    double to = piece + 1 < FINE_PIECES ? from + step : whole.high, middle = (from + to) / 2;
    span total = {0, 0}, offsets = {middle - from, to - middle};
    for (size_t i = 0; i < slice_count; i++)
      total = span_add(total, span_mul(slice_range(&slices[i], middle, offsets), slices[i].unit));
    hull = (span){larger(hull.minus_low, total.minus_low), larger(hull.high, total.high)};
    from = to;
  }
  *context->steps += 2 * count;
  interval head = span_to_interval(hull), tail = form_inner_range(context, f, count);
  head = interval_scale(&head, f->terms[0].size.exponent);
  head = interval_add(&head, &tail);
  return interval_intersect(&head, &plain);
}

summary form_summary(const form_context *context, const form *f)
{
  summary inner = summary_of_range(context->fine ? form_fine_range(context, f)
                                                 : form_inner_range(context, f, 0));
  if (monomial_is_one(&f->scale))
    return inner;
  summary scale = monomial_summary(context, &f->scale);
  summary_settle(&inner);
  return summary_mul(&scale, &inner);
}
