#include "evaluate/evaluate.h"

#include <stdlib.h>

#include "evaluate/real.h"

/* Each level of effort has its own value of a term. All but the first keep rationals. */
enum { LEVEL_COUNT = 4, FUNCTION_STEPS = 40 };
static const mpfr_prec_t level_precision[LEVEL_COUNT] = {256, 384, 2560, REAL_PRECISION_LIMIT};

/* A term or a proposition, with its operands looked up once. */
typedef struct node node;
struct node {
  const term *term;
  const prop *prop;
  node *left, *right, *condition, *low, *high;
  mpq_ptr given;
  bool constant;
  spill spills;
  uint64_t stamp[LEVEL_COUNT]; /* The generation that the value or the truth belongs to. */
  real *value[LEVEL_COUNT];
  truth holds[LEVEL_COUNT];
};

struct evaluator {
  arena memory;
  map nodes;
  VECTOR(real *) reals;
  VECTOR(mpq_ptr) givens;
  real *scratch[LEVEL_COUNT][3];
  int level;
  uint64_t generation, seed, steps;
};

evaluator *evaluator_new(void)
{
  arena memory = {0};
  evaluator *point = ARENA_NEW(&memory, evaluator, 1);
  point->memory = memory;
  point->generation = 1;
  return point;
}

void evaluator_free(evaluator *point)
{
  if (!point)
    return;
  for (size_t i = 0; i < point->reals.count; i++)
    real_clear(point->reals.items[i]);
  for (size_t i = 0; i < point->givens.count; i++)
    mpq_clear(point->givens.items[i]);
  arena memory = point->memory;
  arena_clear(&memory);
}

static real *real_at(evaluator *point, real **slot)
{
  if (!*slot) {
    *slot = arena_reserve(&point->memory, sizeof(real));
    real_init(*slot, &point->memory, level_precision[point->level], point->level > 0);
    if (point->level > 0)
      VECTOR_PUSH(&point->memory, point->reals, *slot);
  }
  return *slot;
}

/* Use it only once the operands are evaluated, since they use it too. */
static real *scratch(evaluator *point, int which)
{
  return real_at(point, &point->scratch[point->level][which]);
}

static node *prop_node(evaluator *point, const prop *p);

static node *term_node(evaluator *point, const term *t)
{
  node *n = t ? map_get(&point->nodes, t->id) : NULL;
  if (n || !t)
    return n;
  n = ARENA_NEW(&point->memory, node, 1);
  n->term = t;
  n->left = term_node(point, t->left);
  n->right = term_node(point, t->right);
  n->condition = t->kind == TERM_SELECT ? prop_node(point, t->condition) : NULL;
  n->constant = t->kind != TERM_VARIABLE && t->kind != TERM_SELECT &&
                (t->kind != TERM_ROUND || t->rounding.kind == ROUNDING_DIRECTED) &&
                (!n->left || n->left->constant) && (!n->right || n->right->constant);
  map_put(&point->memory, &point->nodes, t->id, n);
  return n;
}

static node *prop_node(evaluator *point, const prop *p)
{
  node *n = p ? map_get(&point->nodes, p->id) : NULL;
  if (n || !p)
    return n;
  n = ARENA_NEW(&point->memory, node, 1);
  n->prop = p;
  n->left = prop_is_atom(p) ? term_node(point, p->a) : prop_node(point, p->left);
  n->right = prop_is_atom(p) ? term_node(point, p->b) : prop_node(point, p->right);
  n->low = term_node(point, p->low);
  n->high = term_node(point, p->high);
  map_put(&point->memory, &point->nodes, p->id, n);
  return n;
}

void evaluator_set(evaluator *point, const term *variable, mpq_srcptr value)
{
  node *n = term_node(point, variable);
  if (!n->given) {
    n->given = arena_reserve(&point->memory, sizeof(mpq_t));
    mpq_init(n->given);
    VECTOR_PUSH(&point->memory, point->givens, n->given);
  }
  mpq_set(n->given, value);
  point->generation++;
}

void evaluator_choose(evaluator *point, uint64_t seed)
{
  point->generation += seed != point->seed;
  point->seed = seed;
}

void evaluator_spill(evaluator *point, const term *rounded, spill way)
{
  term_node(point, rounded)->spills = way;
  point->generation++;
}

bool evaluator_has_read(const evaluator *point, const term *t)
{
  const node *n = map_get(&point->nodes, t->id);
  for (int level = 0; n && level < LEVEL_COUNT; level++)
    if (n->stamp[level] == point->generation)
      return true;
  return false;
}

uint64_t evaluator_steps(const evaluator *point)
{
  return point->steps;
}

/* Terms */

static const real *value_of(evaluator *point, node *n);
static truth truth_of(evaluator *point, node *n);

/* Random bits that depend only on the seed, the instance and the operand's value, so that an
   unknown rounding is a function. False if the operand is too blurred for that. */
static bool draw_choice(uint64_t *choice, evaluator *point, rounding how, const real *x)
{
  *choice = point->seed;
  if (point->seed < MACHINE_SEED_COUNT || point->seed == EVALUATOR_NO_CHOICE)
    return point->seed != EVALUATOR_NO_CHOICE;
  real *leading = scratch(point, 0);
  real_round(leading, x, (format){30, NO_MIN_EXPONENT}, ROUND_NE);
  if (leading->state != REAL_POINT)
    return false;
  long exponent = 0;
  double significand = mpfr_get_d_2exp(&exponent, leading->low, MPFR_RNDN);
  *choice = hash_mix(hash_mix(point->seed, how.instance), (uint64_t)(long)(significand * 0x1p30));
  *choice = hash_mix(*choice, real_is_zero(leading) ? 0 : (uint64_t)exponent);
  return true;
}

static void flush(real *result, evaluator *point, const real *x, format grid)
{
  real *size = scratch(point, 0), *threshold = scratch(point, 1);
  real_abs(size, x);
  real_set_long(threshold, 1, grid.min_exponent);
  truth normal = real_le(threshold, size);
  if (normal == TRUTH_TRUE)
    real_set(result, x);
  else if (normal == TRUTH_FALSE)
    real_set_long(result, 0, 0);
}

static void perturb(real *result, evaluator *point, const real *x, format grid, uint64_t choice)
{
  static const long halves[] = {0, 2, -2, 1};
  real *epsilon = scratch(point, 0), *error = scratch(point, 1);
  real_set_long(epsilon, halves[choice & MACHINE_MODE_MASK], -(long)grid.precision - 1);
  real_arithmetic(error, TERM_MUL, x, epsilon);
  if (error->state != REAL_UNKNOWN)
    real_arithmetic(result, TERM_ADD, x, error);
}

static void apply_rounding(real *result, evaluator *point, rounding how, const real *x)
{
  static const direction modes[] = {ROUND_NE, ROUND_ZR, ROUND_DN, ROUND_UP};
  uint64_t choice = 0;
  if (how.kind != ROUNDING_DIRECTED && !draw_choice(&choice, point, how, x))
    return;
  if (how.kind == ROUNDING_RELATIVE)
    perturb(result, point, x, how.grid, choice);
  else if (how.kind == ROUNDING_FAITHFUL)
    real_round(result, x, how.grid, modes[choice & MACHINE_MODE_MASK]);
  else if (how.kind == ROUNDING_FLUSH && choice & MACHINE_FLUSHES)
    flush(result, point, x, how.grid);
  else if (how.kind == ROUNDING_DIRECTED ||
           (how.kind == ROUNDING_OPTIONAL && choice & MACHINE_SPILLS))
    real_round(result, x, how.grid, how.direction);
  else
    real_set(result, x);
}

/* log2 of the grid's spacing at x. */
static bool unit_of(long *unit, const real *x, format grid)
{
  *unit = grid.min_exponent;
  if (grid.precision == NO_PRECISION || real_is_zero(x))
    return grid.min_exponent != NO_MIN_EXPONENT;
  long exponent = 0;
  if (!real_exponent(&exponent, x))
    return false;
  if (exponent - grid.precision + 1 > *unit)
    *unit = exponent - grid.precision + 1;
  return true;
}

static bool to_long(long *result, const real *x)
{
  if (x->state != REAL_POINT || !mpfr_integer_p(x->low) || !mpfr_fits_sint_p(x->low, MPFR_RNDN))
    return false;
  *result = mpfr_get_si(x->low, MPFR_RNDN);
  return true;
}

static void encode(real *result, evaluator *point, const real *x, format grid)
{
  long unit = 0;
  if (!unit_of(&unit, x, grid) || real_in_grid(x, grid) != TRUTH_TRUE)
    return;
  real *a = scratch(point, 0), *b = scratch(point, 1), *significand = scratch(point, 2);
  real_abs(a, x);
  real_set_long(b, 1, -unit);
  real_arithmetic(significand, TERM_MUL, a, b);
  real_set_long(b, unit - grid.min_exponent, grid.precision - 1);
  real_arithmetic(result, TERM_ADD, significand, b);
}

static void decode(real *result, evaluator *point, const real *rank, format grid)
{
  if (rank->state != REAL_POINT || !mpfr_integer_p(rank->low) || mpfr_sgn(rank->low) < 0)
    return;
  real *a = scratch(point, 0), *b = scratch(point, 1), *significand = scratch(point, 2);
  real_set(a, rank);
  mpfr_mul_2si(a->low, a->low, 1 - grid.precision, MPFR_RNDN);
  real_round(b, a, FORMAT_INTEGERS, ROUND_DN);
  long field = 0;
  if (!to_long(&field, b))
    return;
  long binades = field > 0 ? field - 1 : 0;
  real_set_long(a, binades, grid.precision - 1);
  real_arithmetic(significand, TERM_SUB, rank, a);
  real_set_long(a, 1, binades + grid.min_exponent);
  if (a->state == REAL_POINT)
    real_arithmetic(result, TERM_MUL, significand, a);
}

static void bitwise(real *result, term_kind kind, const real *a, const real *b)
{
  mpq_t left, right;
  mpq_inits(left, right, NULL);
  if (real_to_rational(left, a) && real_to_rational(right, b) && !mpz_cmp_ui(mpq_denref(left), 1) &&
      !mpz_cmp_ui(mpq_denref(right), 1)) {
    (kind == TERM_BIT_AND  ? mpz_and
     : kind == TERM_BIT_OR ? mpz_ior
                           : mpz_xor)(mpq_numref(left), mpq_numref(left), mpq_numref(right));
    real_set_rational(result, left);
  }
  mpq_clears(left, right, NULL);
}

static void apply_unary(real *result, evaluator *point, const term *t, const real *x)
{
  long integer = 0;
  switch (t->kind) {
  case TERM_NEG: real_neg(result, x); break;
  case TERM_ABS: real_abs(result, x); break;
  case TERM_SQRT: real_sqrt(result, x); break;
  case TERM_ROUND: apply_rounding(result, point, t->rounding, x); break;
  case TERM_FUNCTION: real_function_of(result, t->function, x); break;
  case TERM_ENCODE: encode(result, point, x, t->grid); break;
  case TERM_DECODE: decode(result, point, x, t->grid); break;
  case TERM_ULP:
    if (unit_of(&integer, x, t->grid))
      real_set_long(result, 1, integer);
    break;
  case TERM_TABLE:
    if (to_long(&integer, x) && integer >= 0 && (size_t)integer < t->table->count)
      real_set(result, value_of(point, term_node(point, t->table->entries[integer])));
    break;
  case TERM_POW2:
    real_round(scratch(point, 0), x, FORMAT_INTEGERS, ROUND_DN);
    if (to_long(&integer, scratch(point, 0)))
      real_set_long(result, 1, integer);
    break;
  case TERM_EXPONENT:
    if (real_exponent(&integer, x))
      real_set_long(result, integer, 0);
    break;
  default: break;
  }
}

static void apply_binary(real *result, term_kind kind, const real *a, const real *b)
{
  if (kind == TERM_MUL && (real_is_zero(a) || real_is_zero(b)))
    real_set_long(result, 0, 0);
  else if (a->state == REAL_UNKNOWN || b->state == REAL_UNKNOWN)
    result->state = REAL_UNKNOWN;
  else if (kind == TERM_POW)
    real_pow(result, a, b);
  else if (kind == TERM_BIT_AND || kind == TERM_BIT_OR || kind == TERM_BIT_XOR)
    bitwise(result, kind, a, b);
  else
    real_arithmetic(result, kind, a, b);
}

static void apply_spill(real *result, const node *n, const real *x)
{
  if (n->spills == SPILL_NEVER)
    real_set(result, x);
  else
    real_round(result, x, n->term->rounding.grid, n->term->rounding.direction);
  if (n->spills == SPILL_EITHER)
    real_include(result, x);
}

static void compute(real *result, evaluator *point, node *n)
{
  const term *t = n->term;
  result->state = REAL_UNKNOWN;
  if (n->given || t->kind == TERM_CONSTANT) {
    real_set_rational(result, n->given ? n->given : t->value);
  } else if (t->kind == TERM_PI) {
    real_set_pi(result);
  } else if (t->kind == TERM_SELECT) {
    truth taken = truth_of(point, n->condition);
    if (taken != TRUTH_UNKNOWN)
      real_set(result, value_of(point, taken == TRUTH_TRUE ? n->left : n->right));
  } else if (n->right) {
    const real *left = value_of(point, n->left);
    apply_binary(result, t->kind, left, value_of(point, n->right));
  } else if (n->left && value_of(point, n->left)->state != REAL_UNKNOWN) {
    if (n->spills)
      apply_spill(result, n, value_of(point, n->left));
    else
      apply_unary(result, point, t, value_of(point, n->left));
  }
}

static const real *value_of(evaluator *point, node *n)
{
  uint64_t *stamp = &n->stamp[point->level];
  if (*stamp != point->generation && !(*stamp && n->constant)) {
    bool slow = n->term->kind == TERM_FUNCTION || n->term->kind == TERM_POW;
    point->steps += (uint64_t)(slow ? FUNCTION_STEPS : 1) << 2 * point->level;
    compute(real_at(point, &n->value[point->level]), point, n);
    *stamp = point->generation;
  }
  return n->value[point->level];
}

/* Propositions */

static truth negation(truth a)
{
  return a == TRUTH_UNKNOWN ? a : a == TRUTH_TRUE ? TRUTH_FALSE : TRUTH_TRUE;
}

static truth both(truth a, truth b)
{
  return a == TRUTH_FALSE || b == TRUTH_FALSE ? TRUTH_FALSE : a == TRUTH_TRUE ? b : a;
}

static truth within(evaluator *point, node *n, const real *x)
{
  return both(real_le(n->low->value[point->level], x), real_le(x, n->high->value[point->level]));
}

static truth relative_holds(evaluator *point, node *n, const real *a, const real *b)
{
  real *difference = scratch(point, 0), *error = scratch(point, 1);
  apply_binary(difference, TERM_SUB, a, b);
  if (real_is_zero(b))
    return both(both(real_le(a, b), real_le(b, a)),
                real_le(n->low->value[point->level], n->high->value[point->level]));
  apply_binary(error, TERM_DIV, difference, b);
  bool maybe_both_zero = b->state == REAL_UNKNOWN || mpfr_sgn(b->low) * mpfr_sgn(real_high(b)) <= 0;
  return maybe_both_zero ? TRUTH_UNKNOWN : within(point, n, error);
}

static truth atom_holds(evaluator *point, node *n)
{
  const real *a = value_of(point, n->left);
  const real *b = n->right ? value_of(point, n->right) : a;
  if (n->low) {
    value_of(point, n->low);
    value_of(point, n->high);
  }
  int32_t bits = n->prop->bits;
  switch (n->prop->kind) {
  case PROP_LE: return real_le(a, b);
  case PROP_EQ: return both(real_le(a, b), real_le(b, a));
  case PROP_BOUND: return within(point, n, a);
  case PROP_RELATIVE: return relative_holds(point, n, a, b);
  case PROP_FIX: return real_in_grid(a, (format){NO_PRECISION, bits});
  default:
    if (bits <= 0)
      return real_is_zero(a) ? TRUTH_TRUE : TRUTH_UNKNOWN;
    return real_in_grid(a, (format){bits, NO_MIN_EXPONENT});
  }
}

/* Every connective is a conjunction, up to negations. */
static truth connective_holds(evaluator *point, node *n)
{
  prop_kind kind = n->prop->kind;
  truth left = truth_of(point, n->left);
  if (kind == PROP_NOT)
    return negation(left);
  truth all = kind == PROP_OR ? negation(left) : left;
  if (all != TRUTH_FALSE) {
    truth right = truth_of(point, n->right);
    all = both(all, kind == PROP_AND ? right : negation(right));
  }
  return kind == PROP_AND ? all : negation(all);
}

static truth truth_of(evaluator *point, node *n)
{
  prop_kind kind = n->prop->kind;
  if (kind == PROP_TRUE || kind == PROP_FALSE || kind == PROP_ENCLOSE)
    return kind == PROP_FALSE ? TRUTH_FALSE : TRUTH_TRUE;
  if (n->stamp[point->level] != point->generation) {
    point->steps++;
    n->holds[point->level] =
        prop_is_atom(n->prop) ? atom_holds(point, n) : connective_holds(point, n);
    n->stamp[point->level] = point->generation;
  }
  return n->holds[point->level];
}

/* Entries */

truth evaluator_glance(evaluator *point, const prop *p)
{
  point->level = 0;
  return truth_of(point, prop_node(point, p));
}

truth evaluator_holds(evaluator *point, const prop *p)
{
  truth answer = TRUTH_UNKNOWN;
  for (point->level = 0; point->level < LEVEL_COUNT && answer == TRUTH_UNKNOWN; point->level++)
    answer = truth_of(point, prop_node(point, p));
  return answer;
}

mpfr_srcptr evaluator_estimate(evaluator *point, const term *t)
{
  point->level = 0;
  const real *value = value_of(point, term_node(point, t));
  return value->state == REAL_UNKNOWN ? NULL : value->low;
}

bool evaluator_exact(mpq_ptr result, evaluator *point, const term *t)
{
  for (point->level = 0; point->level < LEVEL_COUNT; point->level++)
    if (real_to_rational(result, value_of(point, term_node(point, t))))
      return true;
  return false;
}

bool evaluator_enclose(mpfr_ptr low, mpfr_ptr high, evaluator *point, const term *t)
{
  bool known = false;
  for (point->level = 0; point->level < LEVEL_COUNT; point->level++) {
    const real *value = value_of(point, term_node(point, t));
    if (value->state == REAL_UNKNOWN)
      continue;
    known = true;
    mpfr_set(low, value->low, MPFR_RNDD);
    mpfr_set(high, real_high(value), MPFR_RNDD);
    mpfr_nextbelow(high);
    bool tight = mpfr_lessequal_p(high, low) || value->state == REAL_POINT;
    mpfr_set(high, real_high(value), MPFR_RNDU);
    if (tight)
      break;
  }
  return known;
}
