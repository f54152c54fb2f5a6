/* A comparison of one C value with constants, as ranges of that value's ranks. This is exact, and
   costs a few integer instructions. */
#include "runtime/planner.h"

/* Every rank of a type of at most 64 bits fits. */
__extension__ typedef __int128 rank;

typedef struct {
  rank low, high;
} rank_range;

typedef struct {
  planner *p;
  const gappa_check_operand *operand;
  rank_range finite;
} range_subject;

static rank_range finite_ranks(gappa_type type)
{
  rank one = 1;
  if (type.kind == GAPPA_FLOAT) {
    rank infinity = ((one << type.exponent_bits) - 1) << (type.precision - 1);
    return (rank_range){1 - infinity, infinity - 1};
  }
  rank least = type.is_signed ? -(one << (type.bits - 1)) : 0;
  return (rank_range){least, least + (one << type.bits) - 1};
}

/* Far beyond every type's ranks if it does not fit. */
static rank rank_of_integer(mpz_srcptr value)
{
  uint64_t magnitude = 0;
  if (mpz_sizeinbase(value, 2) > 64)
    return mpz_sgn(value) * ((rank)1 << 65);
  mpz_export(&magnitude, NULL, -1, sizeof magnitude, 0, 0, value);
  return mpz_sgn(value) * (rank)magnitude;
}

/* Of the greatest member of the type that is at most `value`, if nothing overflowed. */
static rank floor_rank(gappa_type type, mpq_srcptr value)
{
  bool is_float = type.kind == GAPPA_FLOAT;
  long least = is_float ? 3 - (1L << (type.exponent_bits - 1)) - type.precision : 0;
  long spacing = is_float && mpq_sgn(value) ? rational_exponent(value) - type.precision + 1 : least;
  if (spacing < least)
    spacing = least;
  mpq_t units;
  mpq_init(units);
  rational_scale(units, value, -spacing);
  rational_round(units, units, FORMAT_INTEGERS, ROUND_DN);
  rank result = rank_of_integer(mpq_numref(units));
  mpq_clear(units);
  return is_float ? result + mpq_sgn(value) * ((rank)(spacing - least) << (type.precision - 1))
                  : result;
}

/* The greatest rank at most sign * constant. False unless that is certain. */
static bool threshold(range_subject *s, rank *result, const term *constant, int sign)
{
  planner *p = s->p;
  mpq_t ends[2];
  mpq_inits(ends[0], ends[1], NULL);
  bool known = planner_rational(p, ends[0], constant);
  if (known) {
    mpq_set(ends[1], ends[0]);
  } else {
    const ball *value = planner_term(p, constant);
    known = value->is_constant && ball_enclose(ends[0], ends[1], p->balls.memory, value);
  }
  for (int i = 0; i < 2 && sign < 0; i++)
    mpq_neg(ends[i], ends[i]);
  *result = floor_rank(s->operand->type, ends[0]);
  known &= *result == floor_rank(s->operand->type, ends[1]);
  mpq_clears(ends[0], ends[1], NULL);
  return known;
}

/* Sorted and apart. Each comparison adds at most two. */
enum { RANGE_LIMIT = 8 };
typedef struct {
  rank_range items[RANGE_LIMIT];
  int count;
} rank_set;

static bool set_add(rank_set *set, rank low, rank high)
{
  if (low > high)
    return true;
  if (set->count == RANGE_LIMIT)
    return false;
  set->items[set->count++] = (rank_range){low, high};
  return true;
}

static bool set_intersect(rank_set *set, const rank_set *other)
{
  rank_set given = *set;
  set->count = 0;
  bool fits = true;
  for (const rank_range *a = given.items; a < given.items + given.count; a++)
    for (const rank_range *b = other->items; b < other->items + other->count; b++)
      fits &=
          set_add(set, a->low > b->low ? a->low : b->low, a->high < b->high ? a->high : b->high);
  return fits;
}

static bool set_complement(const range_subject *s, rank_set *set)
{
  rank_set given = *set;
  set->count = 0;
  rank next = s->finite.low;
  bool fits = true;
  for (int i = 0; i < given.count; i++) {
    fits &= set_add(set, next, given.items[i].low - 1);
    next = given.items[i].high + 1;
  }
  return fits && set_add(set, next, s->finite.high);
}

static const gappa_check_operand *operand_under_signs(const planner *p, const term *t)
{
  for (t = planner_resolve(p, t); t->kind == TERM_NEG || t->kind == TERM_ABS;)
    t = planner_resolve(p, t->left);
  const variable_meaning *meaning = map_get(&p->meanings, t->id);
  return meaning ? meaning->operand : NULL;
}

/* Where sign * t has a rank of at most `limit`. */
static bool set_at_most(range_subject *s, rank_set *set, const term *t, int sign, rank limit)
{
  t = planner_resolve(s->p, t);
  bool is_magnitude = false;
  for (; t->kind != TERM_VARIABLE; t = planner_resolve(s->p, t->left)) {
    is_magnitude |= t->kind == TERM_ABS;
    sign = is_magnitude ? sign : -sign;
  }
  // -|x| <= limit is the opposite of |x| <= -limit - 1.
  rank radius = sign > 0 ? limit : -limit - 1;
  rank_set wanted = {0};
  if (is_magnitude)
    set_add(&wanted, -radius, radius);
  else
    set_add(&wanted, sign > 0 ? s->finite.low : -limit, sign > 0 ? limit : s->finite.high);
  *set = (rank_set){{s->finite}, 1};
  return set_intersect(set, &wanted) && (!is_magnitude || sign > 0 || set_complement(s, set));
}

static bool set_of_inequality(range_subject *s, rank_set *set, const term *a, const term *b)
{
  int sign = operand_under_signs(s->p, a) == s->operand ? 1 : -1;
  const term *varying = sign > 0 ? a : b;
  rank limit;
  return operand_under_signs(s->p, varying) == s->operand &&
         threshold(s, &limit, sign > 0 ? b : a, sign) && set_at_most(s, set, varying, sign, limit);
}

/* The finite values that satisfy the proposition. */
static bool set_of(range_subject *s, rank_set *set, const prop *q)
{
  rank_set other;
  switch (q->kind) {
  case PROP_NOT: return set_of(s, set, q->left) && set_complement(s, set);
  case PROP_AND:
    return set_of(s, set, q->left) && set_of(s, &other, q->right) && set_intersect(set, &other);
  case PROP_LE: return set_of_inequality(s, set, q->a, q->b);
  case PROP_EQ:
    return set_of_inequality(s, set, q->a, q->b) && set_of_inequality(s, &other, q->b, q->a) &&
           set_intersect(set, &other);
  case PROP_BOUND:
    return set_of_inequality(s, set, q->low, q->a) && set_of_inequality(s, &other, q->a, q->high) &&
           set_intersect(set, &other);
  case PROP_ENCLOSE: *set = (rank_set){{s->finite}, 1}; return !q->b;
  default: return false;
  }
}

static const gappa_test *test_range(const range_subject *s, rank_range range)
{
  arena *memory = s->p->balls.memory;
  uint32_t index = planner_index(s->p, s->operand);
  gappa_test test = {.kind = GAPPA_TEST_RANGE,
                     .reads = s->operand->access == GAPPA_ACCESS_LAZY,
                     .operands = arena_copy(memory, &index, sizeof index),
                     .operand_count = 1,
                     .low = (uint64_t)range.low,
                     .span = (uint64_t)(range.high - range.low)};
  return arena_copy(memory, &test, sizeof test);
}

const gappa_test *planner_range(planner *p, const written_comparison *comparison)
{
  range_subject s = {.p = p};
  for (size_t i = 0; i < comparison->side_count && !s.operand; i++)
    s.operand = operand_under_signs(p, comparison->sides[i]);
  if (!s.operand || s.operand->type.bits > 64 || s.operand->has_excess)
    return NULL;
  s.finite = finite_ranks(s.operand->type);
  rank_set set;
  if (!set_of(&s, &set, comparison->written))
    return NULL;
  const gappa_test *any = test_constant(p, TRUTH_FALSE);
  for (int i = 0; i < set.count; i++)
    any = test_join(p, GAPPA_TEST_OR, any, test_range(&s, set.items[i]));
  return any;
}
