/* Evaluates a comparison inside the program that is checked. It uses 32-bit integers alone, so no
   rounding mode, compiler flag or library bears on it, and it raises no exception flag.

   The plugin compiles this text into the program, so it keeps to the small part of C that
   plugin/runtime/subset.cc reads. The engine runs it too, on constants. */
#include "runtime/evaluator.h"

enum { LIMB_MASK = 0xffff, TOP = BALL_LIMBS - 1, WIDE_LIMBS = 2 * BALL_LIMBS + 2 };
enum { LOG_OF_LIMB = 16 * LOG_UNIT };

/* ---- Upper bounds, as logarithms ---- */

/* log2(1 + 2^-gap) is at most 1, and below 2^-gap / log(2). */
static int log_sum(int a, int b)
{
  int larger = a > b ? a : b;
  if (a == LOG_OF_ZERO || b == LOG_OF_ZERO)
    return larger;
  int gap = (larger - (a > b ? b : a)) >> 6;
  if (gap == 0)
    return larger + LOG_UNIT;
  return larger + 1 + (gap < 8 ? 93 >> gap : 0);
}

static int log_product(int a, int b)
{
  return a == LOG_OF_ZERO || b == LOG_OF_ZERO ? LOG_OF_ZERO : a + b;
}

/* Of the midpoint. For f in [0, 1], log2(1 + f) is between f and f + 5.6 / 64. */
static int log_below(const int *x)
{
  if (x[TOP] == 0)
    return LOG_OF_ZERO;
  unsigned leading = (unsigned)x[TOP] << 16 | (unsigned)x[TOP - 1];
  int binade = 16 * (x[BALL_EXPONENT] + TOP) + 15;
  for (; leading >> 31 == 0; leading = leading << 1)
    binade -= 1;
  return binade * LOG_UNIT + (int)(leading >> 25 & 63);
}

static int log_above(const int *x)
{
  return log_product(log_below(x), 7);
}

/* ---- Making balls ---- */

static void clear(int *words, int count)
{
  for (int i = 0; i < count; i += 1)
    words[i] = 0;
}

static void copy(int *to, const int *from, int count)
{
  for (int i = 0; i < count; i += 1)
    to[i] = from[i];
}

static void set_zero(int *r, int radius)
{
  clear(r, BALL_WORDS);
  r[BALL_RADIUS] = radius;
}

static void widen(int *r, int amount)
{
  int radius = log_sum(r[BALL_RADIUS], amount);
  if (radius >= LOG_LIMIT)
    set_zero(r, LOG_LIMIT);
  else
    r[BALL_RADIUS] = radius != LOG_OF_ZERO && radius < -LOG_LIMIT ? -LOG_LIMIT : radius;
}

/* The sum of limbs[i] * 2^(16 * (i + exponent)), which is cut to fit. */
static void set_limbs(int *r, const int *limbs, int count, int exponent, int negative)
{
  set_zero(r, LOG_OF_ZERO);
  while (count > 0 && limbs[count - 1] == 0)
    count -= 1;
  if (count == 0)
    return;
  int size = (exponent + count) * LOG_OF_LIMB;
  if (size >= LOG_LIMIT || size <= -LOG_LIMIT) {
    widen(r, size);
    return;
  }
  int dropped = count - BALL_LIMBS;
  int lost = 0;
  for (int i = 0; i < count; i += 1) {
    if (i < dropped)
      lost |= limbs[i];
    else
      r[i - dropped] = limbs[i];
  }
  r[BALL_NEGATIVE] = negative;
  r[BALL_EXPONENT] = exponent + dropped;
  if (lost != 0)
    widen(r, r[BALL_EXPONENT] * LOG_OF_LIMB);
}

static void split_words(int *limbs, const int *words, int count)
{
  for (int i = 0; i < 2 * count; i += 1)
    limbs[i] = words[i >> 1] >> 16 * (i & 1) & LIMB_MASK;
}

/* integer * 2^scale. */
static void set_integer(int *r, int integer, int scale)
{
  int limbs[2];
  int magnitude = (integer < 0 ? -integer : integer) << (scale & 15);
  limbs[0] = magnitude & LIMB_MASK;
  limbs[1] = magnitude >> 16;
  set_limbs(r, limbs, 2, scale >> 4, integer < 0);
}

/* ---- Natural numbers, as limbs ---- */

/* x = x * 2^shift + low, for a shift below 16. */
static void shift_in(int *x, int count, int shift, int low)
{
  for (int i = 0; i < count; i += 1) {
    low = x[i] << shift | low;
    x[i] = low & LIMB_MASK;
    low = low >> 16;
  }
}

/* x += sign * y. Returns the carry, which is -1 if the result is negative. */
static int accumulate(int *x, const int *y, int count, int sign)
{
  int carry = 0;
  for (int i = 0; i < count; i += 1) {
    carry += x[i] + sign * y[i];
    x[i] = carry & LIMB_MASK;
    carry = carry >> 16;
  }
  return carry;
}

static void negate(int *x, int count)
{
  int carry = 0;
  for (int i = 0; i < count; i += 1) {
    carry -= x[i];
    x[i] = carry & LIMB_MASK;
    carry = carry >> 16;
  }
}

/* One step of a long division: subtracts y if x is as large, and says whether it did. */
static int take_away(int *x, const int *y, int count)
{
  int i = count - 1;
  while (i > 0 && x[i] == y[i])
    i -= 1;
  if (x[i] < y[i])
    return 0;
  accumulate(x, y, count, -1);
  return 1;
}

static int is_zero(const int *x, int count)
{
  int any = 0;
  for (int i = 0; i < count; i += 1)
    any |= x[i];
  return any == 0;
}

/* ---- Arithmetic ---- */

/* a + b, or a - b. */
static void add(int *r, const int *a, const int *b, int subtracts)
{
  int a_leads = b[TOP] == 0 || (a[TOP] != 0 && a[BALL_EXPONENT] >= b[BALL_EXPONENT]);
  const int *large = a_leads ? a : b;
  const int *small = a_leads ? b : a;
  int negative = a_leads ? a[BALL_NEGATIVE] : b[BALL_NEGATIVE] ^ subtracts;
  int gap = large[BALL_EXPONENT] - small[BALL_EXPONENT];
  if (small[TOP] == 0 || gap > BALL_LIMBS + 1) {
    set_limbs(r, large, BALL_LIMBS, large[BALL_EXPONENT], negative);
    widen(r, log_above(small));
  } else {
    int sum[WIDE_LIMBS];
    int count = gap + BALL_LIMBS + 1;
    int opposed = a[BALL_NEGATIVE] ^ b[BALL_NEGATIVE] ^ subtracts;
    clear(sum, count);
    copy(sum, small, BALL_LIMBS);
    if (opposed)
      negate(sum, count);
    int top = sum[count - 1] + accumulate(sum + gap, large, BALL_LIMBS, 1);
    sum[count - 1] = top & LIMB_MASK;
    if (top == LIMB_MASK) {
      negate(sum, count);
      negative ^= 1;
    }
    set_limbs(r, sum, count, small[BALL_EXPONENT], negative);
  }
  widen(r, log_sum(a[BALL_RADIUS], b[BALL_RADIUS]));
}

static void multiply(int *r, const int *a, const int *b)
{
  int product[WIDE_LIMBS];
  clear(product, WIDE_LIMBS);
  for (int i = 0; i < BALL_LIMBS; i += 1) {
    unsigned carry = 0;
    for (int j = 0; j < BALL_LIMBS && a[i] != 0; j += 1) {
      carry += (unsigned)a[i] * (unsigned)b[j] + (unsigned)product[i + j];
      product[i + j] = (int)(carry & LIMB_MASK);
      carry = carry >> 16;
    }
    product[i + BALL_LIMBS] = (int)carry;
  }
  set_limbs(r, product, WIDE_LIMBS, a[BALL_EXPONENT] + b[BALL_EXPONENT],
            a[BALL_NEGATIVE] ^ b[BALL_NEGATIVE]);
  widen(r, log_sum(log_product(log_sum(log_above(a), a[BALL_RADIUS]), b[BALL_RADIUS]),
                   log_product(log_above(b), a[BALL_RADIUS])));
}

/* With radii e and f, and f <= |b| / 2, the error is at most 2 * (e + f * |a / b|) / |b|. */
static void divide(int *r, const int *a, const int *b)
{
  int least = log_below(b);
  if (b[TOP] == 0 || least <= b[BALL_RADIUS] + LOG_UNIT) {
    set_zero(r, b[BALL_RADIUS] == LOG_OF_ZERO ? LOG_OF_ZERO : LOG_LIMIT);
    return;
  }
  int rest[BALL_LIMBS + 1];
  int divisor[BALL_LIMBS + 1];
  int quotient[BALL_LIMBS + 1];
  clear(rest, BALL_LIMBS + 1);
  clear(divisor, BALL_LIMBS + 1);
  clear(quotient, BALL_LIMBS + 1);
  copy(rest, a + 1, BALL_LIMBS - 1);
  copy(divisor, b, BALL_LIMBS);
  for (int bit = 16 * BALL_LIMBS + 15; bit >= 0; bit -= 1) {
    shift_in(rest, BALL_LIMBS + 1, 1, bit >> 4 == BALL_LIMBS ? a[0] >> (bit & 15) & 1 : 0);
    quotient[bit >> 4] |= take_away(rest, divisor, BALL_LIMBS + 1) << (bit & 15);
  }
  int exponent = a[BALL_EXPONENT] - b[BALL_EXPONENT] - BALL_LIMBS;
  set_limbs(r, quotient, BALL_LIMBS + 1, exponent, a[BALL_NEGATIVE] ^ b[BALL_NEGATIVE]);
  if (!is_zero(rest, BALL_LIMBS + 1))
    widen(r, exponent * LOG_OF_LIMB);
  int from_b = log_product(log_product(log_above(a), -least), b[BALL_RADIUS]);
  widen(r, log_product(log_sum(a[BALL_RADIUS], from_b), LOG_UNIT - least));
}

static int is_nonnegative(const int *a)
{
  if (a[BALL_RADIUS] != LOG_OF_ZERO && log_below(a) <= a[BALL_RADIUS])
    return TRUTH_UNDECIDED;
  return a[BALL_NEGATIVE] ? TRUTH_FALSE : TRUTH_TRUE;
}

/* Bit by bit. With a radius e, the error is at most e / sqrt(a). */
static void square_root(int *r, const int *a)
{
  set_zero(r, a[BALL_RADIUS] == LOG_OF_ZERO && a[TOP] == 0 ? LOG_OF_ZERO : LOG_LIMIT);
  if (a[TOP] == 0 || is_nonnegative(a) != TRUTH_TRUE)
    return;
  int rest[BALL_LIMBS + 2];
  int root[BALL_LIMBS + 2];
  int trial[BALL_LIMBS + 2];
  clear(rest, BALL_LIMBS + 2);
  clear(root, BALL_LIMBS + 2);
  int padding = BALL_LIMBS + ((a[BALL_EXPONENT] - BALL_LIMBS) & 1);
  for (int bit = 16 * BALL_LIMBS - 2; bit >= -16 * padding; bit -= 2) {
    shift_in(rest, BALL_LIMBS + 2, 2, bit >= 0 ? a[bit >> 4] >> (bit & 15) & 3 : 0);
    copy(trial, root, BALL_LIMBS + 2);
    shift_in(trial, BALL_LIMBS + 2, 2, 1);
    shift_in(root, BALL_LIMBS + 2, 1, take_away(rest, trial, BALL_LIMBS + 2));
  }
  int exponent = (a[BALL_EXPONENT] - padding) >> 1;
  set_limbs(r, root, BALL_LIMBS + 2, exponent, 0);
  if (!is_zero(rest, BALL_LIMBS + 2))
    widen(r, exponent * LOG_OF_LIMB);
  widen(r, log_product(a[BALL_RADIUS], -(log_below(a) >> 1)));
}

static void power_of_two(int *r, const int *a)
{
  if (a[BALL_RADIUS] != LOG_OF_ZERO || log_below(a) >= 20 * LOG_UNIT) {
    set_zero(r, LOG_LIMIT);
    return;
  }
  int magnitude = a[BALL_EXPONENT] + TOP == 1 ? a[TOP] << 16 | a[TOP - 1] : a[TOP];
  set_integer(r, 1, a[BALL_NEGATIVE] ? -magnitude : magnitude);
}

static void truncate_midpoint(int *r, const int *a)
{
  int fraction = a[BALL_EXPONENT] < 0 ? -a[BALL_EXPONENT] : 0;
  if (fraction > BALL_LIMBS)
    fraction = BALL_LIMBS;
  set_limbs(r, a + fraction, BALL_LIMBS - fraction, a[BALL_EXPONENT] + fraction, a[BALL_NEGATIVE]);
}

static int truth_of(const int *a)
{
  if (a[BALL_RADIUS] != LOG_OF_ZERO)
    return TRUTH_UNDECIDED;
  return a[TOP] == 0 ? TRUTH_FALSE : TRUTH_TRUE;
}

static void select_ball(int *r, int truth, const int *then, const int *otherwise)
{
  int spread = LOG_OF_ZERO;
  if (truth == TRUTH_UNDECIDED) {
    add(r, then, otherwise, 1);
    spread = log_sum(log_above(r), r[BALL_RADIUS]);
  }
  copy(r, truth == TRUTH_FALSE ? otherwise : then, BALL_WORDS);
  widen(r, spread);
}

/* ---- Instructions ---- */

static int bit_field(const int *limbs, int first, int count)
{
  int field = 0;
  for (int bit = first + count - 1; bit >= first; bit -= 1)
    field = field << 1 | (limbs[bit >> 4] >> (bit & 15) & 1);
  return field;
}

/* The format is as BALL_OP_OPERAND has it, from the width on. */
static void set_operand(int *r, const int *words, const int *format, int is_signed, int is_rough)
{
  int limbs[2 * OPERAND_WORDS + 1];
  int kept = format[0];
  clear(limbs, 2 * OPERAND_WORDS + 1);
  split_words(limbs, words, (kept + 31) >> 5);
  int negative = is_signed & bit_field(limbs, kept - 1, 1);
  int scale = 0;
  int biased = 0;
  if (format[1] != 0) {
    biased = bit_field(limbs, kept - 1 - format[1], format[1]);
    kept = format[2] - 1;
    scale = (biased == 0 ? 1 : biased) + 1 - (1 << (format[1] - 1)) - kept;
  } else if (negative) {
    negate(limbs, 2 * OPERAND_WORDS);
  }
  limbs[kept >> 4] = (limbs[kept >> 4] & ((1 << (kept & 15)) - 1)) | (biased != 0) << (kept & 15);
  clear(limbs + (kept >> 4) + 1, 2 * OPERAND_WORDS - (kept >> 4));
  shift_in(limbs, 2 * OPERAND_WORDS + 1, scale & 15, 0);
  set_limbs(r, limbs, 2 * OPERAND_WORDS + 1, scale >> 4, negative);
  if (is_rough)
    widen(r, scale * LOG_UNIT);
  if (format[1] != 0 && biased == (1 << format[1]) - 1)
    set_zero(r, LOG_LIMIT);
}

static void set_constant(int *r, const int *data, int pairs, int negative)
{
  int limbs[BALL_LIMBS + 1];
  split_words(limbs, data + 2, pairs);
  set_limbs(r, limbs, 2 * pairs, data[0], negative);
  widen(r, data[1]);
}

static void set_truth(int *r, int truth)
{
  set_integer(r, truth == TRUTH_TRUE, 0);
  if (truth == TRUTH_UNDECIDED)
    widen(r, 0);
}

static void operate(int operation, int *r, const int *a, const int *b)
{
  if (a[BALL_RADIUS] == LOG_LIMIT || (operation >= BALL_OP_ADD && b[BALL_RADIUS] == LOG_LIMIT)) {
    set_zero(r, LOG_LIMIT);
  } else if (operation == BALL_OP_ADD) {
    add(r, a, b, 0);
  } else if (operation == BALL_OP_MUL) {
    multiply(r, a, b);
  } else if (operation == BALL_OP_DIV) {
    divide(r, a, b);
  } else if (operation == BALL_OP_IS_NONNEGATIVE) {
    set_truth(r, is_nonnegative(a));
  } else if (operation == BALL_OP_SQRT) {
    square_root(r, a);
  } else if (operation == BALL_OP_POW2) {
    power_of_two(r, a);
  } else if (operation == BALL_OP_MIDPOINT_INTEGER) {
    truncate_midpoint(r, a);
  } else if (operation == BALL_OP_MIDPOINT_BINADE) {
    set_integer(r, a[TOP] == 0 ? 0 : log_below(a) >> 6, 0);
  } else {
    copy(r, a, BALL_WORDS);
    if (operation == BALL_OP_WIDEN)
      widen(r, log_sum(log_above(b), b[BALL_RADIUS]));
    else
      r[BALL_NEGATIVE] = operation == BALL_OP_NEG && a[TOP] != 0 && !a[BALL_NEGATIVE];
  }
}

int gappa_evaluate(const int *code, const int *operands, int *balls)
{
  for (;; code += 1) {
    int first = code[0] & FIELD_MASK;
    int second = code[0] >> FIELD_BITS & FIELD_MASK;
    int third = code[0] >> 2 * FIELD_BITS & FIELD_MASK;
    int *r = balls + (code[0] >> 3 * FIELD_BITS & FIELD_MASK) * BALL_WORDS;
    int operation = code[0] >> 4 * FIELD_BITS;
    if (operation == BALL_OP_CONSTANT) {
      set_constant(r, code + 1, first, second);
      code += 2 + first;
    } else if (operation == BALL_OP_OPERAND) {
      set_operand(r, operands + code[1] * OPERAND_WORDS, code + 2, first, second);
      code += 4;
    } else {
      const int *a = balls + first * BALL_WORDS;
      const int *b = balls + second * BALL_WORDS;
      if (operation == BALL_OP_RETURN)
        return truth_of(a);
      if (operation == BALL_OP_SELECT)
        select_ball(r, truth_of(a), b, balls + third * BALL_WORDS);
      else if (operation == BALL_OP_IS_KNOWN)
        set_integer(r, a[BALL_RADIUS] != LOG_LIMIT, 0);
      else
        operate(operation, r, a, b);
    }
  }
}
