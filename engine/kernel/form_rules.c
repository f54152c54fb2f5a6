/* The rules on error forms. Each keeps what `bits` and `max_terms` allow. */
#include "kernel/rule.h"
#include "kernel/shape.h"
#include "number/summary_rounding.h"

static const monomial one = {{0}};

static long clamp(long value, long low, long high)
{
  return value < low ? low : value > high ? high : value;
}

static form_context *context_for(kernel *k, const step *s)
{
  k->forms.bits = clamp(s->bits, 8, FORM_BITS_LIMIT);
  k->forms.cap = clamp(s->max_terms, 1, FORM_CAP_LIMIT);
  k->forms.fine = s->fine;
  return &k->forms;
}

const form_context *kernel_forms(const kernel *k)
{
  return &k->forms;
}

static const form *premise_form(kernel *k, const step *s, const term *t)
{
  const fact *given = premise(s, FACT_FORM, t, NULL);
  if (given)
    return said(given)->form;
  return t->ground ? form_of_interval(&k->forms, &premise_summary(k, s, t)->range) : NULL;
}

static bool conclude_form(assertion *out, const term *t, const form *found)
{
  out->kind = FACT_FORM;
  out->a = t;
  out->form = found;
  return found != NULL;
}

/* centre + v for a new symbol v. */
static const form *centred_symbol(form_context *context, const summary *value, const dyadic *centre,
                                  const term *source, bool primary)
{
  if (interval_is_point(&value->range))
    return form_of_interval(context, &value->range);
  summary middle = summary_of_range(interval_point(*centre));
  const form *offset = form_of_symbol(context, &one, summary_sub(value, &middle), source, primary);
  return form_add(context, form_of_interval(context, &middle.range), offset, 1);
}

/* a is the constant `centre`, or zero, plus a new symbol. */
bool rule_form_symbol(assertion *out, kernel *k, const step *s)
{
  dyadic centre = s->centre ? premise_summary(k, s, s->centre)->range.low : (dyadic){0};
  return s->subject && !centre.infinite &&
         conclude_form(out, s->subject,
                       centred_symbol(context_for(k, s), premise_summary(k, s, s->subject), &centre,
                                      s->subject, s->primary));
}

static const form *quotient(kernel *k, const step *s, const form *numerator, const term *divisor)
{
  const form *denominator = premise_form(k, s, divisor);
  return numerator && denominator
             ? form_mul(&k->forms, numerator,
                        form_inverse(&k->forms, denominator, premise_summary(k, s, divisor)))
             : NULL;
}

static const form *operation_form(kernel *k, const step *s, const term *t)
{
  form_context *context = context_for(k, s);
  const form *a = premise_form(k, s, t->left), *b = t->right ? premise_form(k, s, t->right) : a;
  if (!a || !b)
    return NULL;
  switch (t->kind) {
  case TERM_NEG: return form_neg(context, a);
  case TERM_ADD: return form_add(context, a, b, 1);
  case TERM_SUB: return form_add(context, a, b, -1);
  case TERM_MUL: return form_mul(context, a, b);
  case TERM_DIV: return quotient(k, s, a, t->right);
  case TERM_SQRT: return form_sqrt(context, a, premise_summary(k, s, t->left));
  case TERM_FUNCTION: return form_function(context, t->function, a, premise_summary(k, s, t->left));
  case TERM_ROUND:
    return form_add(context, a, premise_form(k, s, rounding_error_of(k->pool, t)), 1);
  case TERM_SELECT: {
    /* b + (a - b) if the condition holds, else b + 0. */
    const term *taken =
        term_select(k->pool, t->condition, term_integer(k->pool, 1), term_integer(k->pool, 0));
    const form *change = form_add(context, a, b, -1);
    return form_add(context, b, form_mul(context, change, premise_form(k, s, taken)), 1);
  }
  default: return NULL;
  }
}

/* The form of a from those of its operands. A rounding needs that of its error too. */
bool rule_form_operation(assertion *out, kernel *k, const step *s)
{
  if (s->subject && s->subject->ground)
    return conclude_form(out, s->subject, premise_form(k, s, s->subject));
  return s->subject && s->subject->left &&
         conclude_form(out, s->subject, operation_form(k, s, s->subject));
}

static const form *operand_form(kernel *k, const step *s, const term *t, bool right)
{
  form_context *context = context_for(k, s);
  const term *other_term = right ? t->left : t->right;
  const form *y = premise_form(k, s, t),
             *other = other_term ? premise_form(k, s, other_term) : NULL;
  switch (t->kind) {
  case TERM_NEG: return form_neg(context, y);
  case TERM_ADD: return form_add(context, y, other, -1);
  case TERM_SUB: return right ? form_add(context, other, y, -1) : form_add(context, y, other, 1);
  case TERM_MUL: return quotient(k, s, y, other_term);
  case TERM_DIV:
    if (!premise_summary(k, s, t->right)->nonzero)
      return NULL;
    return right ? quotient(k, s, other, t) : form_mul(context, y, other);
  case TERM_FUNCTION:
    return t->function == FUNCTION_CBRT ? form_mul(context, y, form_mul(context, y, y)) : NULL;
  case TERM_SQRT:
    return premise_summary(k, s, t->left)->range.low.sign >= 0 ? form_mul(context, y, y) : NULL;
  default: return NULL;
  }
}

/* A change of variable: the form of a's left operand, or of its right one if `second`, from those
   of a and of the other operand. */
bool rule_form_operand(assertion *out, kernel *k, const step *s)
{
  const term *operand = !s->subject ? NULL : s->second ? s->subject->right : s->subject->left;
  return operand && conclude_form(out, operand, operand_form(k, s, s->subject, s->second));
}

typedef struct {
  const form *operand;
  error_model model;
  magnitude relative, worst_relative, error;
} error_bounds;

static magnitude smaller(magnitude a, magnitude b)
{
  return magnitude_less(a, b) ? a : b;
}

/* The most that the error can be over a part of the operand's scale, by whichever of its bounds
   says most. `tight` tells whether underflow adds little to it. */
static magnitude error_over(const form_context *context, const error_bounds *bounds,
                            const monomial *scale, bool *tight)
{
  monomial dropped, inverse;
  monomial_combine(&dropped, &bounds->operand->scale, scale, -1);
  monomial_combine(&inverse, &one, scale, -1);
  interval inner = form_inner_range(context, bounds->operand, 0);
  magnitude operand =
      magnitude_mul(magnitude_of_interval(&inner), monomial_most(context, &dropped));
  magnitude over_scale = monomial_most(context, &inverse);
  magnitude normal = magnitude_mul(bounds->relative, operand);
  magnitude modelled = magnitude_add(
      normal, magnitude_mul(magnitude_of_dyadic(&bounds->model.absolute), over_scale));
  magnitude proportional = magnitude_is_finite(bounds->worst_relative)
                               ? magnitude_mul(bounds->worst_relative, operand)
                               : MAGNITUDE_INFINITE;
  magnitude best =
      smaller(smaller(modelled, proportional), magnitude_mul(bounds->error, over_scale));
  *tight = !magnitude_less(magnitude_scale(normal, 1), best);
  return best;
}

/* The scale without the symbols that may be zero, but for the primary ones if they are to be kept.
 */
static monomial without_zeros(const form_context *context, const monomial *scale, bool keep_primary)
{
  monomial result = one;
  for (int i = 0, length = 0; i < MONOMIAL_FACTORS && scale->factors[i]; i++) {
    const symbol *v = symbol_of(context, scale->factors[i]);
    if (v->primary ? keep_primary || v->value.least.sign : v->value.least.sign)
      result.factors[length++] = scale->factors[i];
  }
  return result;
}

/* The error of the rounding a is a new symbol times a part of its operand's scale: all of it unless
   the operand may underflow. Then it keeps the inputs' zeros only if `keeps_zeros`, for a relative
   goal. */
bool rule_form_rounding_error(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || s->subject->kind != TERM_ROUND)
    return false;
  form_context *context = context_for(k, s);
  const term *error = rounding_error_of(k->pool, s->subject);
  const summary *x = premise_summary(k, s, s->subject->left);
  interval worst = summary_relative_error(x, s->subject->rounding);
  error_bounds bounds = {.operand = premise_form(k, s, s->subject->left),
                         .model = summary_error_model(x, s->subject->rounding),
                         .worst_relative = magnitude_of_interval(&worst),
                         .error = magnitude_of_interval(&premise_summary(k, s, error)->range)};
  if (!bounds.operand)
    return false;
  bounds.relative = magnitude_of_interval(&bounds.model.relative);
  bool tight = false;
  monomial scale = bounds.operand->scale;
  magnitude most = error_over(context, &bounds, &scale, &tight);
  if (!tight) {
    scale = without_zeros(context, &scale, s->keeps_zeros);
    most = error_over(context, &bounds, &scale, &tight);
  }
  if (!magnitude_is_finite(most) || (!tight && !s->keeps_zeros))
    return false;
  interval range = interval_symmetric(magnitude_to_dyadic(most));
  /* The sign of a relative error carries over where the scale is whole and the rest keeps its sign.
   */
  if (monomial_equal(&scale, &bounds.operand->scale) && interval_is_bounded(&worst)) {
    interval inner = form_inner_range(context, bounds.operand, 0),
             signed_error = interval_mul(&inner, &worst);
    interval zero = interval_from_long(0);
    signed_error = interval_hull(&signed_error, &zero);
    range = interval_intersect(&range, &signed_error);
  }
  return conclude_form(out, error,
                       form_of_symbol(context, &scale, summary_of_range(range), error, false));
}

/* A ratio that spans binades stays a factor, so that it can be part of a scale. */
dyadic form_ratio_centre(const interval *ratio)
{
  dyadic sum = dyadic_add(&ratio->low, &ratio->high, MPFR_RNDN);
  dyadic least = interval_mignitude(ratio), most = interval_magnitude(ratio);
  return !least.sign || most.exponent > least.exponent + 1 ? (dyadic){0}
                                                           : dyadic_scale(&sum, -1, MPFR_RNDN);
}

/* The first premise x = y * r gives x's form from y's, with a new symbol for r. */
bool rule_form_of_ratio(assertion *out, kernel *k, const step *s)
{
  const fact *given = s->premise_count ? s->premises[0] : NULL;
  if (!fact_is(given, FACT_RATIO) || !interval_is_bounded(&said(given)->ratio))
    return false;
  form_context *context = context_for(k, s);
  summary ratio = summary_of_range(said(given)->ratio);
  dyadic centre = form_ratio_centre(&said(given)->ratio);
  const form *factor = centred_symbol(context, &ratio, &centre, said(given)->a, false);
  return conclude_form(out, said(given)->a,
                       form_mul(context, premise_form(k, s, said(given)->b), factor));
}

/* One new symbol stands for all of a's form but its first `head` terms. */
bool rule_form_condense(assertion *out, kernel *k, const step *s)
{
  const form *whole = s->subject ? premise_form(k, s, s->subject) : NULL;
  if (!whole || s->head < 0 || (size_t)s->head > whole->count)
    return false;
  form_context *context = context_for(k, s);
  summary tail = summary_of_range(form_inner_range(context, whole, (size_t)s->head));
  const form *head = form_head(context, whole, (size_t)s->head, &whole->scale);
  return conclude_form(
      out, s->subject,
      form_add(context, head, form_of_symbol(context, &whole->scale, tail, s->subject, false), 1));
}

/* This and the next take fine ranges if `fine`. */
bool rule_summary_of_form(assertion *out, kernel *k, const step *s)
{
  const form *given = s->subject ? premise_form(k, s, s->subject) : NULL;
  return given && conclude_summary(out, k, s, s->subject, form_summary(context_for(k, s), given));
}

/* The ratio of a to b, with their common scale divided out. */
bool rule_ratio_of_forms(assertion *out, kernel *k, const step *s)
{
  const form *a = s->subject ? premise_form(k, s, s->subject) : NULL,
             *b = s->reference ? premise_form(k, s, s->reference) : NULL;
  interval ratio;
  return a && b && form_ratio(&ratio, context_for(k, s), a, b) &&
         conclude_ratio(out, s, s->subject, s->reference, ratio);
}
