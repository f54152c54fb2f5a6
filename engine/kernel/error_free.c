/* Error-free transforms, each as a theorem that an expression is representable. All hold with
   subnormals. See Muller et al., Handbook of Floating-Point Arithmetic, chapter 4. */
#include "kernel/error_free.h"

#include "kernel/rule.h"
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

/* Whether a is a multiple of the unit in the last place of every b. */
static bool is_coarser(const summary *a, const summary *b, format grid)
{
  dyadic most = interval_magnitude(&b->range);
  return !most.infinite && a->grid.min_exponent >= dyadic_unit(&most, grid);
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
      ratio_within(ratio, -1, 1) || (is_nearest_float(s->subject) && is_coarser(big, small, grid));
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

long veltkamp_shift(const term *scaled, const term **x)
{
  if (!is_nearest_even(scaled) || scaled->left->kind != TERM_MUL)
    return 0;
  const term *product = scaled->left;
  const term *constant = product->right->kind == TERM_CONSTANT ? product->right : product->left;
  if (constant->kind != TERM_CONSTANT || mpz_cmp_ui(mpq_denref(constant->value), 1))
    return 0;
  mpz_srcptr factor = mpq_numref(constant->value);
  long shift = (long)mpz_sizeinbase(factor, 2) - 1;
  *x = constant == product->left ? product->right : product->left;
  return mpz_popcount(factor) == 2 && mpz_odd_p(factor) && shift >= 2 &&
                 shift <= scaled->rounding.grid.precision - 2
             ? shift
             : 0;
}

const term *veltkamp_high(term_pool *pool, const term *scaled)
{
  const term *x = NULL;
  if (!veltkamp_shift(scaled, &x))
    return NULL;
  return term_add(pool, term_round(pool, scaled->rounding, term_sub(pool, x, scaled)), scaled);
}

/* Veltkamp, and Boldo for subnormals: for x of p bits, the high part is a nearest number of p - s
   bits, and x minus it has s - 1 bits. Both are multiples of whatever x is one of. The step's a is
   the scaled x, and b equals the high part; `part` asks for the low part. */
bool rule_veltkamp(assertion *out, kernel *k, const step *s)
{
  const term *x = NULL;
  long shift = veltkamp_shift(s->subject, &x);
  if (!shift || !s->equal || !premise_equal(s, s->equal, veltkamp_high(k->pool, s->subject)))
    return false;
  const summary *whole = premise_summary(k, s, x);
  format grid = s->subject->rounding.grid;
  if (!summary_fits(whole, grid))
    return false;
  /* Either way of breaking ties gives the same enclosures. */
  rounding shorter = {
      ROUNDING_DIRECTED, ROUND_ND, {grid.precision - (int32_t)shift, NO_MIN_EXPONENT}, 0};
  if (s->part) {
    summary low = summary_rounding_error(whole, shorter);
    low.grid = (format){(int32_t)shift - 1, whole->grid.min_exponent};
    return conclude_summary(out, k, s, term_sub(k->pool, x, s->equal), low);
  }
  summary down = summary_round(whole, shorter);
  shorter.direction = ROUND_NU;
  summary up = summary_round(whole, shorter);
  return conclude_summary(out, k, s, s->equal, summary_hull(&down, &up));
}

const term *dekker_high(term_pool *pool, const term *product, const term *x)
{
  mpq_t value;
  mpq_init(value);
  mpz_setbit(mpq_numref(value), 0);
  mpz_setbit(mpq_numref(value), ((mp_bitcnt_t)product->rounding.grid.precision + 1) / 2);
  const term *factor = term_rational(pool, value);
  mpq_clear(value);
  return veltkamp_high(pool, term_round(pool, product->rounding, term_mul(pool, x, factor)));
}

const term *dekker_part(term_pool *pool, const term *product, const term *x_high,
                        const term *y_high, long part)
{
  const term *x_low = term_sub(pool, product->left->left, x_high);
  const term *y_low = term_sub(pool, product->left->right, y_high);
  const term *high_low = term_mul(pool, x_high, y_low), *low_high = term_mul(pool, x_low, y_high);
  if (part == DEKKER_PARTS - 1)
    return term_add(pool, high_low, low_high);
  const term *total = term_sub(pool, term_mul(pool, x_high, y_high), product);
  total = part & 1 ? term_add(pool, total, high_low) : total;
  return part & 2 ? term_add(pool, total, low_high) : total;
}

/* Dekker. Let x and y have p bits, with units in the last place u and v when nothing underflows,
   and let s = ceil(p / 2). Their high parts are multiples of 2^s u and 2^s v, and their low parts
   at most half that. So in units of u v each partial sum is a multiple of 2^s that is at most 2^(s
   + p), or, the first, a multiple of 2^(p - 1) that is at most 2^(s + p + 1): it has p bits.
   Nothing underflows if x y is a multiple of the smallest subnormal. b and c equal the high parts;
   `part` is the part. */
bool rule_dekker(assertion *out, kernel *k, const step *s)
{
  if (!is_nearest_even(s->subject) || s->subject->left->kind != TERM_MUL || !s->left || !s->right ||
      s->subject->rounding.grid.precision < 8 || s->part < 0 || s->part >= DEKKER_PARTS)
    return false;
  const term *x = s->subject->left->left, *y = s->subject->left->right;
  const summary *first = premise_summary(k, s, x), *second = premise_summary(k, s, y);
  format grid = s->subject->rounding.grid;
  summary product = summary_mul(first, second);
  if (!summary_fits(first, grid) || !summary_fits(second, grid) ||
      product.grid.min_exponent < grid.min_exponent ||
      !premise_equal(s, s->left, dekker_high(k->pool, s->subject, x)) ||
      !premise_equal(s, s->right, dekker_high(k->pool, s->subject, y)))
    return false;
  return conclude_member(out, k, s, dekker_part(k->pool, s->subject, s->left, s->right, s->part),
                         (format){grid.precision, product.grid.min_exponent});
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
