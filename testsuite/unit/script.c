/* Scripts: what is printed reads back as the same problem. Also walks and substitution. */
#include "check.h"
#include "syntax/print.h"
#include "syntax/script.h"
#include "term/substitute.h"
#include "term/walk.h"

enum { TERM_COUNT = 40 };

typedef struct {
  term_pool pool;
  const term *terms[TERM_COUNT];
  size_t count;
} generator;

static const term *pick(const generator *g)
{
  return g->terms[random_between(0, (int64_t)g->count - 1)];
}

static const term *random_number(term_pool *pool)
{
  mpq_t value;
  mpq_init(value);
  mpq_set_si(value, random_between(-2000, 2000) * (random_bool() ? 1000000 : 1),
             random_bool() ? 1 : 78125UL << random_between(0, 9));
  mpq_canonicalize(value);
  rational_scale(value, value, random_bool() ? 0 : random_between(-70, 70));
  const term *number = term_rational(pool, value);
  mpq_clear(value);
  return number;
}

static rounding random_rounding(void)
{
  rounding how = {(rounding_kind)random_between(0, ROUNDING_RELATIVE), ROUND_ZR, {24, -149}, 0};
  if (how.kind == ROUNDING_FLUSH || (how.kind != ROUNDING_RELATIVE && random_bool()))
    how.grid.precision = NO_PRECISION;
  else if (random_bool())
    how.grid.min_exponent = NO_MIN_EXPONENT;
  if (how.kind == ROUNDING_DIRECTED || how.kind == ROUNDING_OPTIONAL)
    how.direction = (direction)random_between(0, ROUND_NU);
  how.instance = how.kind == ROUNDING_DIRECTED ? 0 : (uint32_t)random_between(1, 2);
  return how;
}

static const term *random_term(generator *g)
{
  term_pool *pool = &g->pool;
  const term *a = pick(g), *b = pick(g), *entries[] = {random_number(pool), random_number(pool)};
  term_kind kind = (term_kind)random_between(0, TERM_BIT_XOR + 6);
  switch (kind > TERM_BIT_XOR ? TERM_ROUND : kind) {
  case TERM_CONSTANT: return entries[0];
  case TERM_VARIABLE: return term_variable(pool, random_bool() ? "p->x[1]" : "in", FORMAT_REALS);
  case TERM_PI: return term_mul(pool, term_pi(pool), g->terms[0]);
  case TERM_NEG: return a->kind == TERM_CONSTANT ? a : term_neg(pool, a);
  case TERM_ABS:
  case TERM_SQRT:
  case TERM_POW2:
  case TERM_EXPONENT: return term_unary(pool, kind, a);
  case TERM_ROUND: return term_round(pool, random_rounding(), a);
  case TERM_FUNCTION:
    return term_function(pool, (real_function)random_between(0, FUNCTION_COUNT - 1), a);
  case TERM_ULP:
  case TERM_ENCODE:
  case TERM_DECODE: return term_in_format(pool, kind, (format){53, -1074}, a);
  case TERM_SELECT: return term_select(pool, prop_lt(pool, g->terms[0], pick(g)), a, b);
  case TERM_TABLE: return term_lookup(pool, term_table_of(pool, entries, 2), a);
  default: return term_binary(pool, kind, a, b);
  }
}

static const prop *random_prop(generator *g, int depth)
{
  term_pool *pool = &g->pool;
  const term *low = term_dyadic(pool, -3, -9), *high = term_dyadic(pool, random_between(2, 3), -9);
  switch (random_between(0, depth ? 11 : 5)) {
  case 0: return prop_le(pool, pick(g), pick(g));
  case 1: return prop_eq(pool, pick(g), pick(g));
  case 2: return prop_bound(pool, pick(g), low, high);
  case 3: return prop_relative(pool, pick(g), pick(g), low, high);
  case 4: return prop_fix(pool, pick(g), -3);
  case 5: return prop_flt(pool, pick(g), 7);
  case 6:
  case 7: return prop_not(pool, random_prop(g, depth - 1));
  case 8: return prop_or(pool, random_prop(g, depth - 1), random_prop(g, depth - 1));
  case 9: return prop_implies(pool, random_prop(g, depth - 1), random_prop(g, depth - 1));
  default: return prop_and(pool, random_prop(g, depth - 1), random_prop(g, depth - 1));
  }
}

/* A hash of the structure, in which variables are numbered as they are met, and with it the number
   of distinct nodes: two unknown roundings that were merged or parted change that. */
typedef struct {
  arena memory;
  map ranks;
  uint64_t hash, count;
} shape;

static uint64_t rank_of(const shape *s, uint32_t id)
{
  return *(const uint64_t *)map_get(&s->ranks, id);
}

static void add_node(shape *s, uint32_t id, uint64_t kind, const term *const operands[4])
{
  s->hash = hash_mix(s->hash, kind);
  for (size_t i = 0; i < 4; i++)
    s->hash = hash_mix(s->hash, operands[i] ? rank_of(s, operands[i]->id) : 0);
  s->count++;
  map_put(&s->memory, &s->ranks, id, arena_copy(&s->memory, &s->count, sizeof s->count));
}

static void add_text(shape *s, const char *text)
{
  while (*text)
    s->hash = hash_mix(s->hash, (unsigned char)*text++);
}

static void shape_term(void *data, const term *t)
{
  shape *s = data;
  const term *constant = t->kind == TERM_TABLE ? t->table->entries[1] : t;
  if (constant->kind == TERM_CONSTANT)
    add_text(s, print_rational(&s->memory, constant->value));
  if (t->kind == TERM_ROUND)
    add_text(s, print_rounding(&s->memory, t->rounding));
  if (t->kind == TERM_FUNCTION)
    add_text(s, function_name(t->function));
  add_node(s, t->id, t->kind, (const term *[]){t->left, t->right, NULL, NULL});
}

static void shape_prop(void *data, const prop *p)
{
  shape *s = data;
  s->hash = hash_mix(s->hash, p->left ? rank_of(s, p->left->id) : (uint64_t)p->bits);
  s->hash = hash_mix(s->hash, p->right ? rank_of(s, p->right->id) : 0);
  add_node(s, p->id, p->kind, (const term *[]){p->a, p->b, p->low, p->high});
}

static uint64_t shape_of(const problem *question)
{
  shape s = {0};
  walk all = {.data = &s, .visit_term = shape_term, .visit_prop = shape_prop};
  walk_problem(&all, question);
  walk_clear(&all);
  arena_clear(&s.memory);
  return s.hash;
}

static size_t check_round_trip(const problem *question)
{
  term_pool pool = {0};
  const char *text = print_script(&pool.memory, question);
  size_t length = strlen(text);
  script back;
  syntax_error error = {.message = ""};
  bool parsed = script_parse(&back, &error, &pool, text, length, false);
  if (CHECK_THAT(parsed, "%s in\n%.2000s", error.message, text))
    CHECK_THAT(shape_of(&back.question) == shape_of(question), "changed:\n%.2000s", text);
  term_pool_clear(&pool);
  return length;
}

static void random_problems_read_back(void)
{
  for (int round = 0; round < 2000; round++) {
    generator g = {0};
    g.terms[g.count++] = term_variable(&g.pool, "x", FORMAT_REALS);
    for (; g.count < TERM_COUNT; g.count++) {
      g.terms[g.count] = random_term(&g);
      if (!random_between(0, 5))
        term_set_name(&g.pool, g.terms[g.count], random_bool() ? "x" : "exp");
    }
    const term *points[] = {random_number(&g.pool), pick(&g)};
    hint_split splits[] = {{pick(&g), 3, NULL, 0}, {pick(&g), 0, points, 1}};
    hint hints[] = {
        {.kind = HINT_REWRITE, .from = pick(&g), .to = pick(&g), .condition = random_prop(&g, 0)},
        {.kind = HINT_APPROXIMATE, .from = pick(&g), .to = pick(&g)},
        {HINT_SPLIT, NULL, NULL, NULL, points, 2, splits, 2},
    };
    const prop *query = prop_enclose(&g.pool, pick(&g), random_bool() ? pick(&g) : NULL);
    check_round_trip(&(problem){prop_implies(&g.pool, random_prop(&g, 4), query), hints, 3});
    term_pool_clear(&g.pool);
  }
}

static void shared_and_deep_problems_stay_small(void)
{
  enum { LEVELS = 45000 };
  term_pool pool = {0};
  const term *x = term_variable(&pool, "x", FORMAT_REALS), *doubled = x, *nested = x;
  const prop *p = prop_fix(&pool, x, 0);
  for (int i = 0; i < LEVELS / 2; i++) {
    doubled = term_mul(&pool, doubled, doubled);
    nested = term_sub(&pool, x, term_neg(&pool, nested));
    p = prop_and(&pool, p, prop_or(&pool, prop_flt(&pool, x, i), p));
  }
  problem question = {.formula = prop_and(&pool, p, prop_eq(&pool, doubled, nested))};
  CHECK(check_round_trip(&question) < (size_t)100 * pool.count);
  CHECK(strlen(print_prop(&pool.memory, question.formula)) < 5000);
  term_pool_clear(&pool);
}

static void plain_problems_print_as_plain_gappa(void)
{
  term_pool pool = {0};
  const term *x = term_variable(&pool, "s.hi", (format){53, -1074});
  const term *y = term_variable(&pool, "n", FORMAT_INTEGERS);
  const term *product = term_mul(&pool, term_neg(&pool, x), y);
  problem question = {.formula = prop_implies(&pool, prop_lt(&pool, x, y),
                                              prop_le(&pool, term_dyadic(&pool, 3, -9), product))};
  const char *text = print_script(&pool.memory, &question);
  CHECK_THAT(!strcmp(text,
                     "n = fixed<0,ne>(n_);\n@rnd53 = float<53,-1074,ne>;\ns_hi = rnd53(s_hi_);\n\n"
                     "{ not n - s_hi <= 0\n  -> (-s_hi) * n >= 3b-9 }\n"),
             "%s", text);
  term_pool_clear(&pool);
}

static void substitution_is_simultaneous(void)
{
  term_pool pool = {0};
  const char *text = "{ select(x < y, x, 1) - y in [0, 1] } x -> y { x <> 0 }; x $ y in (1);";
  script parsed;
  syntax_error error;
  CHECK(script_parse(&parsed, &error, &pool, text, strlen(text), false));
  substitution swap = {.pool = &pool};
  substitution_bind(&swap, parsed.variables.items[0], parsed.variables.items[1]);
  substitution_bind(&swap, parsed.variables.items[1], parsed.variables.items[0]);
  hint hints[] = {substitute_hint(&swap, &parsed.question.hints[0]),
                  substitute_hint(&swap, &parsed.question.hints[1])};
  problem swapped = {substitute_prop(&swap, parsed.question.formula), hints, 2};
  CHECK(!strcmp(print_script(&pool.memory, &swapped),
                "{ select(y < x, y, 1) - x in [0, 1] }\n\ny -> x { y <> 0 };\ny $ x in (1);\n"));
  substitution_clear(&swap);
  term_pool_clear(&pool);
}

CHECK_MAIN(TEST(random_problems_read_back), TEST(shared_and_deep_problems_stay_small),
           TEST(plain_problems_print_as_plain_gappa), TEST(substitution_is_simultaneous))
