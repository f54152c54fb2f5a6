#include "search/analysis/fingerprint.h"

#include "kernel/shape.h"

__extension__ typedef unsigned __int128 wide;

/* A prime below 2^63, far from any power of two. */
static const uint64_t prime = 6364136223846793061U;

uint64_t residue_add(uint64_t a, uint64_t b)
{
  return a + b >= prime ? a + b - prime : a + b;
}

uint64_t residue_sub(uint64_t a, uint64_t b)
{
  return a >= b ? a - b : a + prime - b;
}

uint64_t residue_mul(uint64_t a, uint64_t b)
{
  return (uint64_t)((wide)a * b % prime);
}

uint64_t residue_key(uint64_t a)
{
  return a <= prime / 2 ? a : prime - a;
}

static uint64_t residue_power(uint64_t base, uint64_t exponent)
{
  uint64_t result = 1;
  for (; exponent; exponent /= 2, base = residue_mul(base, base))
    result = exponent % 2 ? residue_mul(result, base) : result;
  return result;
}

static uint64_t residue_of(mpz_srcptr numerator, mpz_srcptr denominator)
{
  uint64_t inverse = mpz_sgn(denominator) > 0 && mpz_popcount(denominator) == 1
                         ? residue_power((prime + 1) / 2, mpz_scan1(denominator, 0))
                         : residue_power(mpz_fdiv_ui(denominator, prime), prime - 2);
  return residue_mul(mpz_fdiv_ui(numerator, prime), inverse);
}

/* `opaque` is the value of an operation that is not a ring's. */
static uint64_t combine(const term *t, uint64_t left, uint64_t right, uint64_t opaque)
{
  switch (t->kind) {
  case TERM_CONSTANT: return residue_of(mpq_numref(t->value), mpq_denref(t->value));
  case TERM_NEG: return residue_sub(0, left);
  case TERM_ADD: return residue_add(left, right);
  case TERM_SUB: return residue_sub(left, right);
  case TERM_MUL: return residue_mul(left, right);
  case TERM_DIV:
    if (t->right->kind == TERM_CONSTANT && mpq_sgn(t->right->value))
      return residue_mul(left,
                         residue_of(mpq_denref(t->right->value), mpq_numref(t->right->value)));
    return opaque % prime;
  default: return opaque % prime;
  }
}

static bool is_linear_operation(const term *t)
{
  return t->kind == TERM_NEG || is_sum(t) ||
         (t->kind == TERM_MUL && t->left->kind == TERM_CONSTANT) ||
         ((t->kind == TERM_MUL || t->kind == TERM_DIV) && t->right->kind == TERM_CONSTANT);
}

const term_entry *hashed_entry(prover *p, const term *t)
{
  if (entry_of(p, t)->hashed)
    return entry_of(p, t);
  term_entry left = t->left ? *hashed_entry(p, t->left) : (term_entry){0};
  term_entry right = t->right ? *hashed_entry(p, t->right) : (term_entry){0};
  term_entry *entry = entry_of(p, t);
  uint64_t structure =
      t->left ? hash_mix(hash_mix(t->kind, left.shape), right.shape) : hash_mix(1, t->id);
  entry->fingerprint = combine(t, left.fingerprint, right.fingerprint, hash_mix(1, t->id));
  entry->shape = t->kind == TERM_CONSTANT ? entry->fingerprint
                 : t->kind == TERM_ROUND  ? left.shape
                                          : combine(t, left.shape, right.shape, structure);
  entry->skeleton = t->ground                                      ? 0
                    : t->kind == TERM_ROUND || t->kind == TERM_NEG ? left.skeleton
                    : t->left
                        ? hash_mix(is_sum(t) ? TERM_ADD : t->kind, left.skeleton + right.skeleton)
                        : hash_mix(2, t->id);
  entry->integral = (t->kind == TERM_VARIABLE && t->grid.min_exponent >= 0) ||
                    (t->kind == TERM_ROUND && format_equal(t->rounding.grid, FORMAT_INTEGERS)) ||
                    t->kind == TERM_EXPONENT || t->kind == TERM_ENCODE || is_significand(t) ||
                    (is_linear_operation(t) && (left.integral || right.integral));
  entry->rounded = (t->kind == TERM_ROUND && !entry->opaque) || left.rounded || right.rounded;
  entry->floored = t->kind == TERM_ROUND
                       ? t->rounding.grid.precision == NO_PRECISION && !entry->opaque
                       : t->kind <= TERM_DIV && (left.floored || right.floored);
  entry->transcendental =
      !t->ground && (t->kind == TERM_FUNCTION || left.transcendental || right.transcendental);
  entry->hashed = true;
  return entry;
}

uint64_t fingerprint_of(prover *p, const term *t)
{
  return hashed_entry(p, t)->fingerprint;
}
