/* Error-free transforms, each as a theorem that an expression is representable. All hold with
   subnormals. See Muller et al., Handbook of Floating-Point Arithmetic, chapter 4. */
#include "kernel/error_free.h"

#include "kernel/rule.h"
#include "kernel/scaled.h"
#include "kernel/shape.h"
#include "number/summary_rounding.h"

static bool is_float_rounding(const term *t)
{
  return t && t->kind == TERM_ROUND && rounding_lands_on_grid(t->rounding) &&
         t->rounding.grid.precision != NO_PRECISION && t->rounding.grid.precision >= 2;
}

static bool is_nearest_float(const term *t)
{
  return is_float_rounding(t) && rounding_is_nearest(t->rounding);
}

/* Ties that go the same way for x and -x, as the published proofs assume. */
static bool is_nearest_even(const term *t)
{
  return is_nearest_float(t) && t->rounding.direction == ROUND_NE &&
         t->rounding.grid.precision >= 4;
}

static bool ratio_within(const interval *ratio, double low, double high)
{
  interval limits = interval_between(dyadic_from_double(low), dyadic_from_double(high));
  return ratio && interval_contains(&limits, ratio);
}

/* Sterbenz: x - y needs no more bits than x and y if y / 2 <= x <= 2 y. */
bool rule_sterbenz(assertion *out, kernel *k, const step *s)
{
  const term *t = s->subject;
  if (!t || !is_sum(t))
    return false;
  const interval *ratio = premise_ratio(s, t->left, t->right);
  summary both = summary_hull(premise_summary(k, s, t->left), premise_summary(k, s, t->right));
  return (t->kind == TERM_SUB ? ratio_within(ratio, 0.5, 2) : ratio_within(ratio, -2, -0.5)) &&
         conclude_member(out, k, s, t, both.grid);
}

/* Cody and Waite. In a = x + c n or a = x - c n, with n on a fixed grid, either n is zero and a is
   x, or |c n| is at least some g. Then |x| >= g - |a|, which puts x, and so a, on a coarse grid.
   The product is the left operand if `commuted`, and may be negated. */
bool rule_cody_waite(assertion *out, kernel *k, const step *s)
{
  if (!s->subject || !is_sum(s->subject))
    return false;
  const term *product = s->commuted ? s->subject->left : s->subject->right,
             *other = s->commuted ? s->subject->right : s->subject->left;
  product = product->kind == TERM_NEG ? product->left : product;
  if (product->kind != TERM_MUL)
    return false;
  const summary *x = premise_summary(k, s, other), *sum = premise_summary(k, s, s->subject);
  summary factors[] = {*premise_summary(k, s, product->left),
                       *premise_summary(k, s, product->right)};
  factors[0].nonzero = factors[1].nonzero = true;
  if (!summary_settle(&factors[0]) || !summary_settle(&factors[1]))
    return false;
  summary multiple = summary_mul(&factors[0], &factors[1]), large = *x, cancelled = *sum;
  dyadic gap = dyadic_mul(&factors[0].least, &factors[1].least, MPFR_RNDD),
         most = interval_magnitude(&sum->range);
  gap = dyadic_sub(&gap, &most, MPFR_RNDD);
  large.least = dyadic_max(&large.least, &gap);
  if (!summary_settle(&large))
    return conclude_member(out, k, s, s->subject, x->grid);
  cancelled.grid = summary_add(&large, &multiple).grid;
  if (!summary_settle(&cancelled))
    return conclude_member(out, k, s, s->subject, x->grid);
  return conclude_member(out, k, s, s->subject, summary_hull(&cancelled, x).grid);
}

const term *fast_two_sum_part(term_pool *pool, const term *sum, bool second)
{
  return term_sub(pool, sum, summand(pool, sum->left, second));
}

/* Whether a is a multiple of the unit in the last place of b, by their sizes in the step's
   reference if there is one. */
static bool is_coarser(kernel *k, const step *s, const term *a, const term *b, format grid)
{
  scaled_summary big = {*premise_summary(k, s, a), true}, small = {*premise_summary(k, s, b), true};
  if (s->reference) {
    big = premise_scaled(s, a, s->reference);
    small = premise_scaled(s, b, s->reference);
    small.vanishes &= summary_is_unit(premise_summary(k, s, s->reference));
    grid.min_exponent = NO_MIN_EXPONENT;
  }
  dyadic most = interval_magnitude(&small.size.range);
  return small.vanishes && !most.infinite && most.sign &&
         big.size.grid.min_exponent >= dyadic_unit(&most, grid);
}

/* Let s round a + b, with a in the format. Then s - a is in the format
   - if -1/2 <= b / a <= 1, whatever b is: by Sterbenz's lemma, or because a / 2 is not in the
     format, and then all is subnormal;
   - if b is in the format and |b| <= |a|, in any direction (Dekker);
   - to nearest, if b is in the format and a is a multiple of its ulp. */
bool rule_fast_two_sum(assertion *out, kernel *k, const step *s)
{
  if (!is_float_rounding(s->subject) || !is_sum(s->subject->left))
    return false;
  const term *sum = s->subject->left, *a = s->commuted ? sum->right : sum->left;
  const term *b = s->commuted ? sum->left : sum->right;
  format grid = s->subject->rounding.grid;
  const summary *big = premise_summary(k, s, a), *small = premise_summary(k, s, b);
  const interval *ratio = premise_ratio(s, b, a);
  bool close = sum->kind == TERM_ADD ? ratio_within(ratio, -0.5, 1) : ratio_within(ratio, -1, 0.5);
  bool ordered =
      ratio_within(ratio, -1, 1) || (is_nearest_float(s->subject) && is_coarser(k, s, a, b, grid));
  return summary_fits(big, grid) && (close || (ordered && summary_fits(small, grid))) &&
         conclude_member(out, k, s, fast_two_sum_part(k->pool, s->subject, s->commuted), grid);
}

const term *two_sum_virtual(term_pool *pool, const term *sum, bool second)
{
  return term_round(pool, sum->rounding, fast_two_sum_part(pool, sum, second));
}

const term *two_sum_part(term_pool *pool, const term *sum, bool second, const term *virtual,
                         long part)
{
  const term *virtual_a = term_sub(pool, sum, virtual);
  if (part == 0)
    return virtual_a;
  return part == 1 ? term_sub(pool, summand(pool, sum->left, !second), virtual)
                   : term_sub(pool, summand(pool, sum->left, second), virtual_a);
}

/* Knuth: for a and b in the format, the last four operations of 2Sum are exact. The virtual b is
 * `equal`, and a is the second summand if `commuted`. */
bool rule_two_sum(assertion *out, kernel *k, const step *s)
{
  if (!is_nearest_even(s->subject) || !is_sum(s->subject->left) || !s->equal)
    return false;
  format grid = s->subject->rounding.grid;
  return summary_fits(premise_summary(k, s, s->subject->left->left), grid) &&
         summary_fits(premise_summary(k, s, s->subject->left->right), grid) &&
         premise_equal(s, s->equal, two_sum_virtual(k->pool, s->subject, s->commuted)) &&
         conclude_member(out, k, s,
                         two_sum_part(k->pool, s->subject, s->commuted, s->equal, s->part), grid);
}

/* Veltkamp, and Boldo for subnormals. Let x, the reference, have p bits, and let the subject g
   round a term that equals x (2^s + 1), where s is the `part`. Then round(x - g) + g is x rounded
   to p - s bits, with ties to even. */
bool rule_veltkamp(assertion *out, kernel *k, const step *s)
{
  const term *scaled = s->subject, *x = s->reference;
  if (!is_nearest_even(scaled) || !x || s->part < 2 ||
      s->part > scaled->rounding.grid.precision - 2)
    return false;
  term_pool *pool = k->pool;
  rounding shorter = scaled->rounding;
  shorter.grid = (format){shorter.grid.precision - (int32_t)s->part, NO_MIN_EXPONENT};
  const term *product = term_add(pool, term_mul(pool, x, term_dyadic(pool, 1, s->part)), x);
  return summary_fits(premise_summary(k, s, x), scaled->rounding.grid) &&
         premise_equal(s, scaled->left, product) &&
         conclude_equal(out, term_round(pool, scaled->rounding, term_sub(pool, x, scaled)),
                        term_sub(pool, term_round(pool, shorter, x), scaled));
}

const term *remainder_of(term_pool *pool, const term *rounded)
{
  const term *exact = rounded->left;
  if (exact->kind != TERM_DIV && exact->kind != TERM_SQRT)
    return NULL;
  return term_sub(pool, exact->left,
                  term_mul(pool, rounded, exact->kind == TERM_DIV ? exact->right : rounded));
}

/* Bohlender et al.: with operands of p bits and a normal result, the remainder of a faithful
   quotient, or of a root rounded to nearest, has p bits. */
bool rule_remainder(assertion *out, kernel *k, const step *s)
{
  const term *remainder = is_float_rounding(s->subject) ? remainder_of(k->pool, s->subject) : NULL;
  if (!remainder)
    return false;
  const term *exact = s->subject->left;
  format bits = {s->subject->rounding.grid.precision, NO_MIN_EXPONENT};
  const summary *a = premise_summary(k, s, exact->left);
  const summary *b = exact->right ? premise_summary(k, s, exact->right) : NULL;
  bool defined = b ? b->nonzero && summary_fits(b, bits)
                   : a->range.low.sign >= 0 && is_nearest_float(s->subject);
  return defined && summary_fits(a, bits) &&
         summary_is_normal(premise_summary(k, s, exact), s->subject->rounding.grid) &&
         conclude_member(out, k, s, remainder, bits);
}
