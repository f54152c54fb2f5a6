/* Summaries go from operands to results, and back. */
#include "kernel/rule.h"
#include "kernel/shape.h"
#include "number/summary_bits.h"
#include "number/summary_rounding.h"

static summary hull_of_entries(kernel *k, const step *s, const term_table *table, size_t first,
                               size_t last)
{
  summary result = *premise_summary(k, s, table->entries[first]);
  for (size_t i = first + 1; i <= last; i++)
    result = summary_hull(&result, premise_summary(k, s, table->entries[i]));
  k->work.steps += (last - first) / 2;
  return result;
}

static summary table_summary(kernel *k, const step *s, const term_table *table,
                             const summary *index)
{
  double first = dyadic_to_double(&index->range.low, MPFR_RNDD);
  double last = dyadic_to_double(&index->range.high, MPFR_RNDU);
  if (!summary_is_integer(index) || first < 0 || last >= (double)table->count)
    return summary_unknown();
  if (first > 0 || last < (double)table->count - 1)
    return hull_of_entries(k, s, table, (size_t)first, (size_t)last);
  summary *whole = map_get(&k->tables, (uintptr_t)table);
  if (!whole) {
    whole = ARENA_NEW(&k->lasting, summary, 1);
    *whole = hull_of_entries(k, &(step){0}, table, 0, table->count - 1);
    map_put(&k->lasting, &k->tables, (uintptr_t)table, whole);
  }
  return *whole;
}

static summary power_summary(const summary *base, const summary *exponent)
{
  if (!summary_is_positive(base))
    return summary_unknown();
  interval logarithm = interval_function(FUNCTION_LOG, &base->range);
  interval product = interval_mul(&logarithm, &exponent->range);
  return summary_of_range(interval_function(FUNCTION_EXP, &product));
}

/* Reducing an angle takes as many bits of pi as the angle has before its point. */
static uint64_t reduction_steps(real_function function, const interval *x)
{
  int32_t bits = interval_magnitude(x).exponent;
  return function >= FUNCTION_SIN && function <= FUNCTION_TAN && bits > 0 &&
                 bits <= ANGLE_BITS_LIMIT
             ? (uint64_t)bits / 4
             : 0;
}

static summary function_summary(real_function function, const summary *x)
{
  /* A function that has a definition is known through it, but for its exact values. */
  if (function_is_defined(function) && !interval_is_point(&x->range))
    return summary_unknown();
  summary result = summary_of_range(interval_function(function, &x->range));
  if (function_is_defined(function) && !interval_is_point(&result.range))
    return summary_unknown();
  switch (function) {
  case FUNCTION_ERFC:
  case FUNCTION_EXP:
  case FUNCTION_EXP2:
  case FUNCTION_EXP10: result.nonzero = true; break;
  /* These are zero only at zero. */
  case FUNCTION_EXPM1:
  case FUNCTION_ATAN:
  case FUNCTION_SINH:
  case FUNCTION_TANH:
  case FUNCTION_ERF:
  case FUNCTION_CBRT: result.nonzero = x->nonzero; break;
  default: break;
  }
  return result;
}

static summary product_summary(kernel *k, const step *s, const term *t)
{
  const summary *a = premise_summary(k, s, t->left), *b = premise_summary(k, s, t->right);
  summary result = t->left == t->right ? summary_square(a) : summary_mul(a, b);
  if (is_significand(t) && a->nonzero) {
    interval binade = {dyadic_from_long(1), dyadic_from_long(2), false, true};
    summary significand = summary_of_magnitudes(&binade);
    result = summary_meet(&result, &significand);
  }
  return result;
}

static summary operation_summary(kernel *k, const step *s, const term *t)
{
  const summary *a = t->left ? premise_summary(k, s, t->left) : &k->unknown;
  const summary *b = t->right ? premise_summary(k, s, t->right) : &k->unknown;
  switch (t->kind) {
  case TERM_CONSTANT: return k->unknown;
  case TERM_VARIABLE: return (summary){.range = interval_whole(), .grid = t->grid};
  case TERM_PI: return summary_of_range(interval_pi());
  case TERM_NEG: return summary_neg(a);
  case TERM_ABS: return summary_abs(a);
  case TERM_SQRT: return summary_sqrt(a);
  case TERM_ADD: return summary_add(a, b);
  case TERM_SUB:
    return t->left == t->right ? summary_of_range(interval_from_long(0)) : summary_sub(a, b);
  case TERM_MUL: return product_summary(k, s, t);
  case TERM_DIV:
    if (interval_is_zero(&a->range) && b->nonzero)
      return *a;
    return interval_is_zero(&b->range) && s->zero_quotient ? *b : summary_div(a, b);
  case TERM_ROUND: return summary_round(a, t->rounding);
  case TERM_FUNCTION:
    k->work.steps += reduction_steps(t->function, &a->range);
    return function_summary(t->function, a);
  case TERM_POW: return power_summary(a, b);
  case TERM_ULP: return summary_ulp(a, t->grid);
  case TERM_SELECT: return summary_hull(a, b);
  case TERM_TABLE: return table_summary(k, s, t->table, a);
  case TERM_POW2: return summary_pow2(a);
  case TERM_EXPONENT: return summary_exponent(a);
  case TERM_ENCODE: return summary_encode(a, t->grid);
  case TERM_DECODE: return summary_decode(a, t->grid);
  case TERM_BIT_AND: return summary_bit_and(a, b);
  case TERM_BIT_OR:
  case TERM_BIT_XOR: return summary_bit_or(a, b, t->kind == TERM_BIT_OR);
  }
  return k->unknown;
}

/* The summary of a from those of its operands. Only with `zero_quotient` does it use that x / 0 is
 * zero. */
bool rule_forward(assertion *out, kernel *k, const step *s)
{
  return s->subject && conclude_summary(out, k, s, s->subject, operation_summary(k, s, s->subject));
}

/* A product that is not zero has no zero factor. */
static summary other_factor(const summary *product, const summary *factor)
{
  summary result = summary_div(product, factor);
  if (product->nonzero && !factor->nonzero) {
    summary nonzero_factor = *factor;
    nonzero_factor.nonzero = true;
    result = summary_settle(&nonzero_factor) ? summary_div(product, &nonzero_factor) : result;
  }
  return result;
}

static summary roots_of(const summary *square)
{
  interval positive = interval_between((dyadic){0}, dyadic_infinity(1));
  interval possible = interval_intersect(&square->range, &positive);
  if (interval_is_empty(&possible))
    return summary_unknown();
  possible = interval_sqrt(&possible);
  return summary_of_magnitudes(&possible);
}

static summary function_preimage(real_function function, const summary *y, const summary *x)
{
  const real_function exponentials[] = {FUNCTION_EXP, FUNCTION_EXP2, FUNCTION_EXP10};
  const real_function logarithms[] = {FUNCTION_LOG, FUNCTION_LOG2, FUNCTION_LOG10};
  for (size_t i = 0; i < 3; i++) {
    if (function == exponentials[i])
      return summary_of_range(interval_function(logarithms[i], &y->range));
    if (function == logarithms[i] && summary_is_positive(x))
      return summary_of_range(interval_function(exponentials[i], &y->range));
  }
  return summary_unknown();
}

static summary operand_summary(kernel *k, const step *s, const term *t, bool right)
{
  const summary *y = premise_summary(k, s, t);
  const summary *x = premise_summary(k, s, right ? t->right : t->left);
  const summary *other = t->right ? premise_summary(k, s, right ? t->left : t->right) : x;
  interval magnitudes = summary_magnitudes(y);
  switch (t->kind) {
  case TERM_NEG: return summary_neg(y);
  case TERM_ABS: {
    summary result = summary_of_magnitudes(&magnitudes);
    result.grid = y->grid;
    return result;
  }
  case TERM_SQRT: return x->range.low.sign >= 0 ? summary_square(y) : k->unknown;
  case TERM_ADD: return summary_sub(y, other);
  case TERM_SUB: return right ? summary_sub(other, y) : summary_add(y, other);
  case TERM_MUL: return t->left == t->right ? roots_of(y) : other_factor(y, other);
  case TERM_DIV:
    if (right)
      return x->nonzero ? other_factor(other, y) : k->unknown;
    return other->nonzero ? summary_mul(y, other) : k->unknown;
  case TERM_ROUND: return summary_unround(y, t->rounding);
  case TERM_FUNCTION: return function_preimage(t->function, y, x);
  case TERM_EXPONENT: return x->nonzero ? summary_with_exponent(y) : k->unknown;
  case TERM_ENCODE:
    if (!format_is_encodable(t->grid))
      return k->unknown;
    magnitudes = interval_decode(&y->range, t->grid);
    return summary_of_magnitudes(&magnitudes);
  case TERM_DECODE:
    return summary_is_integer(x) && x->range.low.sign >= 0 && format_is_encodable(t->grid)
               ? summary_encode(y, t->grid)
               : k->unknown;
  case TERM_BIT_OR:
    if (!summary_is_integer(x) || !summary_is_integer(other) || y->range.low.sign < 0)
      return k->unknown;
    return summary_of_range(interval_between((dyadic){0}, y->range.high));
  default: return k->unknown;
  }
}

/* The summary of a's left operand, or of its right one if `second`, from a's and the other's. */
bool rule_backward(assertion *out, kernel *k, const step *s)
{
  const term *operand = !s->subject ? NULL : s->second ? s->subject->right : s->subject->left;
  return operand &&
         conclude_summary(out, k, s, operand, operand_summary(k, s, s->subject, s->second));
}

/* The selection a cannot be its right arm, or its left one if `second`, so its condition is known.
 */
bool rule_selected_arm(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || s->subject->kind != TERM_SELECT)
    return false;
  summary both =
      summary_meet(premise_summary(k, s, s->subject),
                   premise_summary(k, s, s->second ? s->subject->left : s->subject->right));
  return !summary_settle(&both) &&
         conclude_holds(out, s->second ? prop_not(k->pool, s->subject->condition)
                                       : s->subject->condition);
}

/* Let x = u + v be rounded to nearest. If u is in the format, it is a candidate, so the error is at
   most |v|. If both are, the error is in the format too (Moller, Knuth; with subnormals, Hauser).
 */
static summary error_of_sum(const summary *u, const summary *v, format grid)
{
  summary result = summary_unknown();
  const summary *operands[] = {u, v};
  for (int i = 0; i < 2; i++) {
    interval reach = interval_symmetric(interval_magnitude(&operands[1 - i]->range));
    if (summary_fits(operands[i], grid))
      result.range = interval_intersect(&result.range, &reach);
  }
  if (summary_fits(u, grid) && summary_fits(v, grid))
    result.grid = grid;
  return result;
}

/* The summary of a - x for the rounding a of x. */
bool rule_rounding_error(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || s->subject->kind != TERM_ROUND)
    return false;
  const term *x = s->subject->left;
  const summary *operand = premise_summary(k, s, x);
  summary error = summary_rounding_error(operand, s->subject->rounding);
  summary plain = summary_sub(premise_summary(k, s, s->subject), operand);
  error = summary_meet(&error, &plain);
  if (is_sum(x) && rounding_is_nearest(s->subject->rounding)) {
    summary of_sum = error_of_sum(premise_summary(k, s, x->left), premise_summary(k, s, x->right),
                                  s->subject->rounding.grid);
    error = summary_meet(&error, &of_sum);
  }
  return conclude_summary(out, k, s, rounding_error_of(k->pool, s->subject), error);
}

/* The rounding a of x is x + (a - x). */
bool rule_operand_plus_error(assertion *out, kernel *k, const step *s)
{
  return s->subject && s->subject->kind == TERM_ROUND &&
         conclude_summary(out, k, s, s->subject,
                          summary_add(premise_summary(k, s, s->subject->left),
                                      premise_difference(k, s, s->subject, s->subject->left)));
}
