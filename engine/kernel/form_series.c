/* Functions of forms, by Taylor's theorem with Lagrange's remainder. */
#include "kernel/form.h"

enum { DEGREE_LIMIT = 40, RATIO_BITS = 12, RATIO_CAP = 64 };

static const monomial one = {{0}};

typedef enum { SERIES_FUNCTION, SERIES_INVERSE, SERIES_SQRT } series_kind;

typedef struct {
  series_kind kind;
  real_function function;
} series;

static bool is_singular_at_zero(series f)
{
  return f.kind != SERIES_FUNCTION || f.function == FUNCTION_CBRT ||
         (f.function >= FUNCTION_LOG && f.function <= FUNCTION_LOG10);
}

arb_library *form_context_arb(form_context *context)
{
  if (!context->arb && !context->missing_library) {
    context->arb = arb_library_open();
    context->missing_library = context->arb ? NULL : arb_library_name();
  }
  return context->arb;
}

static bool coefficients(interval *result, int count, form_context *context, series f,
                         const interval *x, long precision)
{
  *context->steps += 8 * (uint64_t)count;
  if (f.kind != SERIES_FUNCTION)
    return (f.kind == SERIES_INVERSE ? series_of_inverse : series_of_sqrt)(result, count, x);
  bool needs_arb = !is_singular_at_zero(f) && f.function != FUNCTION_LOG1P;
  if (needs_arb)
    form_context_arb(context);
  *context->steps += 100;
  return series_of_function(result, count, context->arb, f.function, x, precision);
}

static dyadic constant_term(const form *f)
{
  for (size_t i = 0; i < f->count && monomial_is_one(&f->scale); i++)
    if (monomial_is_one(&f->terms[i].power))
      return f->terms[i].coefficient;
  return (dyadic){0};
}

/* The form's constant keeps a zero of the function exact. The middle of the range does better when
   the constant is far outside it. */
static dyadic choose_centre(series f, const form *x, const interval *range)
{
  interval centre = interval_point(constant_term(x)), offsets = interval_sub(range, &centre);
  dyadic reach = interval_magnitude(&offsets), width = interval_width(range);
  dyadic twice_width = dyadic_scale(&width, 1, MPFR_RNDU),
         twice_reach = dyadic_scale(&reach, 1, MPFR_RNDU);
  if (dyadic_compare(&reach, &twice_width) <= 0 &&
      (!is_singular_at_zero(f) || dyadic_compare_abs(&twice_reach, &centre.low) <= 0))
    return centre.low;
  dyadic sum = dyadic_add(&range->low, &range->high, MPFR_RNDN);
  return dyadic_scale(&sum, -1, MPFR_RNDN);
}

/* Enough coefficients if each is smaller than the last by the ratio of the radius to the reach. */
static int guess_count(const form_context *context, series f, const dyadic *centre, magnitude reach)
{
  double radius = is_singular_at_zero(f) ? centre->exponent - 1 : 0;
  double gain = radius - (double)reach.exponent - log2(reach.significand);
  double count = 3 + (double)context->bits / (gain > 0.5 ? gain - 0.25 : 0.25);
  return count < DEGREE_LIMIT ? (int)count : DEGREE_LIMIT;
}

/* The lowest degree whose remainder is negligible, or else the one with the smallest remainder.
   sizes[k] bounds the term of degree k over the whole range. */
static int choose_degree(magnitude *sizes, const form_context *context, const interval *over_range,
                         int count, magnitude reach)
{
  magnitude power = MAGNITUDE_ONE;
  int best = 1;
  for (int k = 0; k < count; k++) {
    sizes[k] = magnitude_mul(magnitude_of_interval(&over_range[k]), power);
    power = magnitude_mul(power, reach);
    if (k && !magnitude_less(sizes[best], sizes[k]))
      best = k;
    if (k > 1 && magnitude_less(sizes[k], magnitude_scale(sizes[0], -context->bits)))
      return k;
  }
  return best;
}

static const form *compose(form_context *context, series f, const form *x, interval range)
{
  if (!x || !interval_is_bounded(&range) || interval_is_empty(&range))
    return NULL;
  interval centre = interval_point(choose_centre(f, x, &range));
  interval offsets = interval_sub(&range, &centre), segment = interval_hull(&range, &centre);
  magnitude reach = magnitude_of_interval(&offsets), sizes[DEGREE_LIMIT];
  interval over_range[DEGREE_LIMIT], at_centre[DEGREE_LIMIT];
  int count = magnitude_is_zero(reach) ? 2 : guess_count(context, f, &centre.low, reach);
  if (!coefficients(over_range, count, context, f, &segment, 64))
    return NULL;
  int degree = choose_degree(sizes, context, over_range, count, reach);
  if (!coefficients(at_centre, degree, context, f, &centre, context->bits + 32))
    return NULL;
  const form *offset = form_add(context, x, form_of_interval(context, &centre), -1);
  const form *result = form_of_interval(context, &over_range[degree]);
  long bits = context->bits;
  for (int k = degree - 1; k >= 0 && result; k--) {
    /* An inner step of Horner's scheme counts for little, and needs few bits. */
    int64_t spared = magnitude_is_zero(sizes[k]) ? 0 : sizes[0].exponent - sizes[k].exponent - 4;
    context->bits = spared <= 0 ? bits : spared > bits - 8 ? 8 : bits - spared;
    result = form_add(context, form_mul(context, result, offset),
                      form_of_interval(context, &at_centre[k]), 1);
  }
  context->bits = bits;
  /* A series that has not converged says less than the function's range. */
  const form *plain = form_of_interval(context, &over_range[0]);
  return result && (!monomial_is_one(&result->scale) || !plain ||
                    !magnitude_less(plain->rest, result->rest))
             ? result
             : plain;
}

const form *form_function(form_context *context, real_function function, const form *f,
                          const summary *value)
{
  interval range = form_summary(context, f).range;
  return compose(context, (series){SERIES_FUNCTION, function}, f,
                 interval_intersect(&range, &value->range));
}

/* Moves the largest term's monomial into the scale, so that what is left is a constant and less. */
static const form *around_leading_term(form_context *context, const form *f)
{
  monomial scale;
  if (!f->count || monomial_is_one(&f->terms[0].power) ||
      !monomial_combine(&scale, &f->scale, &f->terms[0].power, 1))
    return f;
  const form *rescaled = form_rescale(context, f, &scale);
  if (!rescaled)
    return f;
  interval range = form_inner_range(context, rescaled, 0);
  return interval_has_zero(&range) ? f : rescaled;
}

static const form *of_inner(form_context *context, series_kind kind, const form *f,
                            const summary *value, const monomial *scale)
{
  interval range = form_inner_range(context, f, 0);
  if (monomial_is_one(&f->scale))
    range = interval_intersect(&range, &value->range);
  const form *inner =
      compose(context, (series){kind, FUNCTION_COUNT}, form_with_scale(context, f, &one), range);
  monomial whole;
  return inner && monomial_combine(&whole, &inner->scale, scale, 1)
             ? form_with_scale(context, inner, &whole)
             : NULL;
}

/* A value that is not zero has a scale that is not. */
const form *form_inverse(form_context *context, const form *f, const summary *value)
{
  f = around_leading_term(context, f);
  monomial inverse;
  return value->nonzero && monomial_combine(&inverse, &one, &f->scale, -1)
             ? of_inner(context, SERIES_INVERSE, f, value, &inverse)
             : NULL;
}

/* A root of a monomial, if it is a monomial of known sign. Returns that sign, or zero. */
static int monomial_root(monomial *root, const form_context *context, const monomial *m)
{
  int sign = 1;
  *root = one;
  for (int i = 0; i < MONOMIAL_FACTORS && m->factors[i]; i++) {
    int power = factor_power(m->factors[i]);
    const interval *range = &symbol_of(context, m->factors[i])->value.range;
    if (power % 2)
      return 0;
    if (power % 4 && range->low.sign < 0)
      sign = range->high.sign <= 0 ? -sign : 0;
    root->factors[i] = factor_of(factor_symbol(m->factors[i]), power / 2);
  }
  return sign;
}

const form *form_sqrt(form_context *context, const form *f, const summary *value)
{
  const form *factored = around_leading_term(context, f);
  monomial root;
  int sign = monomial_root(&root, context, &factored->scale);
  if (sign) {
    const form *result = of_inner(context, SERIES_SQRT, factored, value, &root);
    return sign > 0 ? result : form_neg(context, result);
  }
  interval range = form_summary(context, f).range;
  return compose(context, (series){SERIES_SQRT, FUNCTION_COUNT}, f,
                 interval_intersect(&range, &value->range));
}

bool form_ratio(interval *result, form_context *context, const form *a, const form *b)
{
  if (magnitude_is_zero(a->size)) {
    *result = interval_from_long(0);
    return true;
  }
  b = around_leading_term(context, b);
  summary divisor = summary_of_range(form_inner_range(context, b, 0));
  monomial quotient;
  if (!summary_settle(&divisor) || !divisor.least.sign ||
      !monomial_combine(&quotient, &a->scale, &b->scale, -1))
    return false;
  /* A negative power of a symbol that may be zero makes this unbounded, and it is refused. */
  if (!magnitude_is_finite(monomial_most(context, &quotient)))
    return false;
  const form *numerator = form_with_scale(context, a, &quotient);
  summary top = form_summary(context, numerator);
  *result = interval_div(&top.range, &divisor.range);
  if (b->count > 1) {
    /* Dividing the forms keeps what the two have in common. */
    long bits = context->bits, cap = context->cap;
    context->bits = RATIO_BITS;
    context->cap = RATIO_CAP;
    const form *inverse =
        of_inner(context, SERIES_INVERSE, form_with_scale(context, b, &one), &divisor, &one);
    context->cap = cap;
    const form *product = form_mul(context, numerator, inverse);
    context->bits = bits;
    interval joint = product ? form_summary(context, product).range : interval_whole();
    *result = interval_intersect(result, &joint);
  }
  return interval_is_bounded(result);
}
