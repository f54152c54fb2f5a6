/* The terms that stand for machine operations, evaluated at random points against the host's own.
 */
#include <math.h>

#include "check.h"
#include "program/values/float.h"
#include "program/values/integer.h"
#include "evaluate/evaluate.h"

enum { ROUNDS = 1500, INPUTS = 3, STEPS = 12 };

typedef struct {
  goal_set set;
  machine m;
  evaluator *point;
} bench;

/* A symbolic value, and the bits that it has at the bench's point. */
typedef struct {
  const value *v;
  uint64_t bits;
} twin;

static void bench_init(bench *b)
{
  static const gappa_unit unit;
  static const gappa_instruction instruction;
  static const origin here = {.instruction = &instruction};
  *b = (bench){.point = evaluator_new()};
  b->m = (machine){.set = &b->set, .unit = &unit, .pool = &b->set.pool, .here = &here};
  b->m.memory = &b->set.memory;
  logic_init(&b->m.logic, b->m.pool, b->m.memory, (work_limit){UINT64_MAX, SIZE_MAX});
  b->m.path = b->m.logic.always;
}

static void bench_clear(bench *b)
{
  evaluator_free(b->point);
  goal_set_clear(&b->set);
}

static uint64_t extended(gappa_type type, uint64_t bits)
{
  int spare = 64 - type.bits;
  return type.is_signed ? (uint64_t)((int64_t)(bits << spare) >> spare) : bits << spare >> spare;
}

static const term *number(bench *b, gappa_type type, uint64_t bits)
{
  mpz_t n;
  mpz_init_set_ui(n, bits);
  if (type.is_signed)
    mpz_set_si(n, (long)bits);
  const term *t = constant_from_integer(b->m.pool, n);
  mpz_clear(n);
  return t;
}

static gappa_type any_type(void)
{
  int bits = 8 << random_between(0, 3);
  return random_bool() ? type_signed(bits) : type_unsigned(bits);
}

static uint64_t edgy_bits(void)
{
  uint64_t power = (uint64_t)1 << random_between(0, 63);
  switch (random_between(0, 4)) {
  case 0: return (uint64_t)random_between(-2, 2);
  case 1: return power - (uint64_t)random_between(0, 1);
  case 2: return power - ((uint64_t)1 << random_between(0, 63));
  default: return random_bits();
  }
}

static twin constant(bench *b, gappa_type type, uint64_t bits)
{
  bits = extended(type, bits);
  return (twin){integer_constant(&b->m, type, number(b, type, bits)), bits};
}

static twin input(bench *b, gappa_type type, uint64_t bits)
{
  twin t = {value_unknown(&b->m, type, UNKNOWN_PARAMETER, "x", NULL), extended(type, bits)};
  evaluator_set(b->point, t.v->number, number(b, type, t.bits)->value);
  return t;
}

static twin converted(bench *b, twin t, gappa_type type)
{
  return (twin){integer_convert(&b->m, t.v, type), extended(type, t.bits)};
}

static bool agrees(bench *b, twin t)
{
  mpq_t raw, normal;
  mpq_inits(raw, normal, NULL);
  const value *v = integer_normal(&b->m, t.v);
  uint64_t own_bits = extended(type_unsigned(v->type.bits), t.bits);
  bool right = evaluator_exact(raw, b->point, t.v->number) &&
               evaluator_exact(normal, b->point, v->number) &&
               mpq_equal(normal, number(b, v->type, t.bits)->value) &&
               mpq_cmp(t.v->low->value, raw) <= 0 && mpq_cmp(raw, t.v->high->value) <= 0 &&
               mpq_cmp(v->low->value, normal) <= 0 && mpq_cmp(normal, v->high->value) <= 0 &&
               !(own_bits & ~mpz_get_ui(mpq_numref(t.v->ones->value)));
  mpq_clears(raw, normal, NULL);
  return right;
}

static twin shift(bench *b, twin x, twin y, bool left)
{
  gappa_type type = x.v->type;
  twin mask = constant(b, type, type.bits - 1U);
  const value *count = integer_bitwise(&b->m, GAPPA_OP_AND, y.v, mask.v);
  uint64_t by = y.bits & mask.bits;
  uint64_t right = type.is_signed ? (uint64_t)((int64_t)x.bits >> by) : x.bits >> by;
  return (twin){integer_shift(&b->m, x.v, count, left), left ? x.bits << by : right};
}

static twin divide(bench *b, twin x, twin y, bool remainder)
{
  bool is_signed = x.v->type.is_signed;
  if (!y.bits || (is_signed && y.bits == UINT64_MAX))
    return x;
  uint64_t whole = is_signed ? (uint64_t)((int64_t)x.bits / (int64_t)y.bits) : x.bits / y.bits;
  return (twin){integer_divide(&b->m, x.v, y.v, remainder),
                remainder ? x.bits - whole * y.bits : whole};
}

static twin compare(bench *b, twin x, twin y, bool selects)
{
  uint32_t relations = (uint32_t)random_between(0, 7);
  bool less = x.v->type.is_signed ? (int64_t)x.bits < (int64_t)y.bits : x.bits < y.bits;
  bool holds = relations & (less ? GAPPA_LESS : x.bits == y.bits ? GAPPA_EQUAL : GAPPA_GREATER);
  const condition *test = integer_compare(&b->m, x.v, y.v, relations);
  if (selects)
    return (twin){value_select(&b->m, test, x.v, y.v), holds ? x.bits : y.bits};
  return (twin){integer_from_truth(&b->m, x.v->type, test), holds};
}

static twin count(bench *b, twin x)
{
  gappa_type type = x.v->type;
  uint64_t bits = extended(type_unsigned(type.bits), x.bits);
  if (!bits || random_bool())
    return (twin){integer_count(&b->m, GAPPA_OP_POPCOUNT, x.v, type),
                  (uint64_t)__builtin_popcountl(bits)};
  if (random_bool())
    return (twin){integer_count(&b->m, GAPPA_OP_CTZ, x.v, type), (uint64_t)__builtin_ctzl(bits)};
  return (twin){integer_count(&b->m, GAPPA_OP_CLZ, x.v, type),
                (uint64_t)(__builtin_clzl(bits) - 64 + type.bits)};
}

static twin mix_halves(bench *b, twin x, twin y)
{
  int half = x.v->type.bits / 2;
  gappa_type part = type_unsigned(half);
  const value *whole = value_concatenate(&b->m, value_extract(&b->m, x.v, 0, part),
                                         value_extract(&b->m, y.v, half, part));
  return (twin){whole, extended(part, x.bits) | y.bits >> half << half};
}

static twin any_operation(bench *b, twin x, twin y)
{
  machine *m = &b->m;
  switch (random_between(0, 13)) {
  case 0: return (twin){integer_add(m, x.v, y.v), x.bits + y.bits};
  case 1: return (twin){integer_sub(m, x.v, y.v), x.bits - y.bits};
  case 2: return (twin){integer_mul(m, x.v, y.v), x.bits * y.bits};
  case 3:
  case 4: return (twin){integer_bitwise(m, GAPPA_OP_AND, x.v, y.v), x.bits & y.bits};
  case 5: return (twin){integer_bitwise(m, GAPPA_OP_OR, x.v, y.v), x.bits | y.bits};
  case 6: return (twin){integer_bitwise(m, GAPPA_OP_XOR, x.v, y.v), x.bits ^ y.bits};
  case 7:
  case 8: return shift(b, x, y, random_bool());
  case 9: return divide(b, x, y, random_bool());
  case 10: return compare(b, x, y, random_bool());
  case 11: return count(b, x);
  case 12: return mix_halves(b, x, y);
  default:
    return (twin){integer_abs(m, x.v, false),
                  x.v->type.is_signed && (int64_t)x.bits < 0 ? -x.bits : x.bits};
  }
}

static void integer_terms_have_the_machines_value(void)
{
  for (int round = 0; round < ROUNDS; round++) {
    bench b;
    bench_init(&b);
    twin values[INPUTS + STEPS];
    for (int i = 0; i < INPUTS; i++)
      values[i] = input(&b, any_type(), edgy_bits());
    for (int i = INPUTS; i < INPUTS + STEPS; i++) {
      twin x = values[random_between(i - INPUTS, i - 1)];
      x = random_bool() ? x : converted(&b, x, any_type());
      twin y = random_bool() ? constant(&b, x.v->type, edgy_bits())
                             : converted(&b, values[random_between(0, i - 1)], x.v->type);
      values[i] = random_between(0, 3) ? any_operation(&b, x, y) : any_operation(&b, y, x);
      values[i].bits = extended(values[i].v->type, values[i].bits);
      CHECK_THAT(agrees(&b, values[i]), "step %d of round %d", i, round);
    }
    bench_clear(&b);
  }
}

static const gappa_type binary32 = {GAPPA_FLOAT, 32, false, 8, 24};

static float from_bits(uint64_t bits)
{
  uint32_t narrow = (uint32_t)bits;
  float f = 0;
  memcpy(&f, &narrow, sizeof f);
  return f;
}

static twin any_float(bench *b)
{
  static const uint32_t edges[] = {0, 0x00800000, 0x3f800000, 0x7f800000, 0x7fc00000};
  uint64_t near_edge = edges[random_between(0, 4)] + (uint64_t)random_between(-1, 1);
  uint64_t bits = random_bool() ? random_bits() : near_edge ^ (uint64_t)random_bool() << 31;
  twin t = (random_between(0, 3) ? input : constant)(b, type_unsigned(32), bits);
  return (twin){float_from_bits(&b->m, binary32, t.v), t.bits};
}

static bool has_bits(bench *b, const value *v, uint64_t bits)
{
  return agrees(b, (twin){float_to_bits(&b->m, v), bits});
}

static void signs_and_comparisons_follow_the_bits(void)
{
  const uint64_t sign = (uint64_t)1 << 31;
  for (int round = 0; round < ROUNDS; round++) {
    bench b;
    bench_init(&b);
    twin x = any_float(&b), y = any_float(&b);
    CHECK(has_bits(&b, x.v, x.bits));
    CHECK(has_bits(&b, float_neg(&b.m, x.v), x.bits ^ sign));
    CHECK(has_bits(&b, float_abs(&b.m, x.v), x.bits & ~sign));
    CHECK(has_bits(&b, float_copysign(&b.m, x.v, y.v), (x.bits & ~sign) | (y.bits & sign)));
    float p = from_bits(x.bits), q = from_bits(y.bits);
    CHECK(evaluator_holds(b.point, x.v->finite) == (isfinite(p) ? TRUTH_TRUE : TRUTH_FALSE));
    uint32_t found = p < q    ? GAPPA_LESS
                     : p > q  ? GAPPA_GREATER
                     : p == q ? GAPPA_EQUAL
                              : GAPPA_UNORDERED;
    for (uint32_t relations = 0; relations < 2 * GAPPA_UNORDERED; relations++) {
      const condition *compared = float_compare(&b.m, x.v, y.v, relations);
      CHECK(evaluator_holds(b.point, condition_formula(&b.m.logic, compared)) ==
            (relations & found ? TRUTH_TRUE : TRUTH_FALSE));
    }
    bench_clear(&b);
  }
}

/* A condition on six decisions, and its truth table. */
typedef struct {
  const condition *c;
  uint64_t table;
} tabled;

enum { DECISIONS = 6, CONDITIONS = 60 };

static uint64_t table_of(const logic *l, const condition *c, const tabled *decisions)
{
  if (!c->top)
    return c == l->always ? UINT64_MAX : 0;
  const tabled *top = decisions;
  while (top->c->top != c->top)
    top++;
  return (top->table & table_of(l, c->then, decisions)) |
         (~top->table & table_of(l, c->otherwise, decisions));
}

static void conditions_are_canonical(void)
{
  for (int round = 0; round < ROUNDS / 10; round++) {
    bench b;
    bench_init(&b);
    logic *l = &b.m.logic;
    tabled all[CONDITIONS] = {0};
    for (int i = 0; i < DECISIONS; i++) {
      const term *x = term_variable(b.m.pool, "x", FORMAT_REALS);
      all[i].c = condition_decide(l, prop_le(b.m.pool, x, number_of(&b.m, 0)), NULL, l->always);
      for (int row = 0; row < 64; row++)
        all[i].table |= (uint64_t)(row >> i & 1) << row;
    }
    for (int i = DECISIONS; i < CONDITIONS; i++) {
      tabled p = all[random_between(0, i - 1)], q = all[random_between(0, i - 1)];
      tabled r = all[random_between(0, i - 1)];
      all[i] = (tabled){condition_choose(l, p.c, q.c, condition_not(l, r.c)),
                        (p.table & q.table) | (~p.table & ~r.table)};
      CHECK(table_of(l, all[i].c, all) == all[i].table);
      CHECK((all[i].c == p.c) == (all[i].table == p.table));
      CHECK(condition_implies(l, p.c, q.c) == !(p.table & ~q.table));
      CHECK(!((table_of(l, condition_given(l, p.c, q.c), all) ^ p.table) & q.table));
    }
    bench_clear(&b);
  }
}

CHECK_MAIN(TEST(integer_terms_have_the_machines_value), TEST(signs_and_comparisons_follow_the_bits),
           TEST(conditions_are_canonical))
