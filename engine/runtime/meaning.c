/* The terms and comparisons of a pragma, as balls. */
#include "runtime/planner.h"
#include "term/definition.h"
#include "term/walk.h"

/* Constants are folded exactly while they are this small, and enclosed beyond. */
enum { FOLDED_DEPTH_LIMIT = 12, FOLDED_BITS_LIMIT = 1 << 16 };

static const ball *omit(planner *p, const char *why)
{
  if (!p->omission)
    p->omission = why;
  return ball_unknown(&p->balls);
}

const term *planner_resolve(const planner *p, const term *t)
{
  const variable_meaning *meaning = map_get(&p->meanings, t->id);
  return meaning && meaning->definition ? planner_resolve(p, meaning->definition) : t;
}

static bool fold(planner *p, mpq_ptr value, const term *t, int depth);

static bool fold_binary(planner *p, mpq_ptr value, const term *t, int depth)
{
  mpq_t right;
  mpq_init(right);
  bool folded = fold(p, right, t->right, depth) && (t->kind != TERM_DIV || mpq_sgn(right));
  if (folded)
    (t->kind == TERM_ADD   ? mpq_add
     : t->kind == TERM_SUB ? mpq_sub
     : t->kind == TERM_MUL ? mpq_mul
                           : mpq_div)(value, value, right);
  mpq_clear(right);
  return folded && mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2) <
                       FOLDED_BITS_LIMIT;
}

static bool fold(planner *p, mpq_ptr value, const term *t, int depth)
{
  t = planner_resolve(p, t);
  if (t->kind == TERM_CONSTANT) {
    mpq_set(value, t->value);
    return true;
  }
  if (!depth || !t->left || !fold(p, value, t->left, depth - 1))
    return false;
  switch (t->kind) {
  case TERM_NEG: mpq_neg(value, value); return true;
  case TERM_ABS: mpq_abs(value, value); return true;
  case TERM_ADD:
  case TERM_SUB:
  case TERM_MUL:
  case TERM_DIV: return fold_binary(p, value, t, depth - 1);
  case TERM_ROUND:
    if (t->rounding.kind != ROUNDING_DIRECTED)
      return false;
    rational_round(value, value, t->rounding.grid, t->rounding.direction);
    return true;
  default: return false;
  }
}

bool planner_rational(planner *p, mpq_ptr value, const term *t)
{
  return fold(p, value, t, FOLDED_DEPTH_LIMIT);
}

static const ball *of_variable(planner *p, const term *t)
{
  const variable_meaning *meaning = map_get(&p->meanings, t->id);
  if (!meaning || meaning->omission)
    return omit(p, meaning ? meaning->omission : "it has a variable that the program has not");
  if (meaning->definition)
    return planner_term(p, meaning->definition);
  return ball_operand(&p->balls, planner_index(p, meaning->operand), meaning->operand);
}

static const ball *of_proposition(planner *p, const prop *q);

static const ball *of_function(planner *p, real_function function, const ball *x)
{
  const ball *value = ball_function(&p->balls, function, x);
  return value ? value
               : omit(p, arena_printf(p->balls.memory, "'%s' is not evaluated at run time",
                                      function_name(function)));
}

static const ball *of_operator(planner *p, const term *t, const ball *a, const ball *b)
{
  ball_pool *pool = &p->balls;
  switch (t->kind) {
  case TERM_PI: return ball_pi(pool);
  case TERM_NEG: return ball_neg(pool, a);
  case TERM_ABS: return ball_abs(pool, a);
  case TERM_SQRT: return ball_sqrt(pool, a);
  case TERM_ADD: return ball_add(pool, a, b);
  case TERM_SUB: return ball_sub(pool, a, b);
  case TERM_MUL: return ball_mul(pool, a, b);
  case TERM_DIV: return ball_div(pool, a, b);
  case TERM_ROUND:
    return t->rounding.kind == ROUNDING_DIRECTED
               ? ball_round(pool, a, t->rounding.grid, t->rounding.direction)
               : omit(p, "it has a rounding that may go either way");
  case TERM_FUNCTION: return of_function(p, t->function, a);
  case TERM_POW:
    return of_function(p, FUNCTION_EXP2, ball_mul(pool, b, of_function(p, FUNCTION_LOG2, a)));
  case TERM_ULP: return ball_ulp(pool, a, t->grid);
  case TERM_SELECT: return ball_select(pool, of_proposition(p, t->condition), a, b);
  case TERM_POW2: return ball_pow2(pool, ball_round(pool, a, FORMAT_INTEGERS, ROUND_DN));
  case TERM_EXPONENT: return ball_binade(pool, a);
  case TERM_TABLE: return omit(p, "a 'table' is not evaluated at run time");
  case TERM_ENCODE:
  case TERM_DECODE:
  case TERM_BIT_AND:
  case TERM_BIT_OR:
  case TERM_BIT_XOR: return omit(p, "operators on bits are not evaluated at run time");
  default: return omit(p, "it has an operator that is not evaluated at run time");
  }
}

static const ball *of_new_term(planner *p, const term *t)
{
  if (t->kind == TERM_VARIABLE)
    return of_variable(p, t);
  if (t->kind == TERM_FUNCTION && function_is_defined(t->function))
    return planner_term(p, term_definition(&p->terms, t->function, t->left));
  mpq_t value;
  mpq_init(value);
  const ball *folded = planner_rational(p, value, t) ? ball_rational(&p->balls, value) : NULL;
  mpq_clear(value);
  if (folded)
    return folded;
  const ball *a = t->left ? planner_term(p, t->left) : NULL;
  return of_operator(p, t, a, t->right ? planner_term(p, t->right) : NULL);
}

const ball *planner_term(planner *p, const term *t)
{
  // Once something is omitted, the rest of the comparison is of no use.
  const ball *known = p->omission ? ball_unknown(&p->balls) : map_get(&p->evaluated, t->id);
  if (known)
    return known;
  const ball *made = of_new_term(p, t);
  if (p->balls.count > PLANNER_BALL_LIMIT)
    omit(p, "it is too large");
  if (!p->omission)
    map_put(p->balls.memory, &p->evaluated, t->id, made);
  return made;
}

static const ball *between(ball_pool *pool, const ball *x, const ball *low, const ball *high)
{
  return ball_and(pool, ball_le(pool, low, x), ball_le(pool, x, high));
}

/* a = b * (1 + e) for some e in the range, with no division, which would be inexact. */
static const ball *is_relatively_near(planner *p, const prop *q)
{
  ball_pool *pool = &p->balls;
  const ball *a = planner_term(p, q->a), *b = planner_term(p, q->b);
  const ball *low = planner_term(p, q->low), *high = planner_term(p, q->high);
  const ball *error = ball_sub(pool, a, b);
  const ball *at_low = ball_mul(pool, b, low), *at_high = ball_mul(pool, b, high);
  return ball_and(
      pool, ball_le(pool, low, high),
      ball_or(pool, between(pool, error, at_low, at_high), between(pool, error, at_high, at_low)));
}

static const ball *is_member(planner *p, const term *t, format grid)
{
  ball_pool *pool = &p->balls;
  const ball *x = planner_term(p, t);
  if (!grid.precision)
    return ball_is_zero(pool, x);
  return ball_is_zero(pool, ball_sub(pool, ball_round(pool, x, grid, ROUND_ZR), x));
}

static const ball *of_new_proposition(planner *p, const prop *q)
{
  ball_pool *pool = &p->balls;
  const written_comparison *comparison = map_get(&p->comparisons, q->id);
  if (comparison)
    return planner_comparison(p, comparison);
  const ball *left = q->left ? of_proposition(p, q->left) : NULL;
  const ball *right = q->right ? of_proposition(p, q->right) : NULL;
  switch (q->kind) {
  case PROP_TRUE: return ball_integer(pool, 1);
  case PROP_FALSE: return ball_integer(pool, 0);
  case PROP_NOT: return ball_not(pool, left);
  case PROP_AND: return ball_and(pool, left, right);
  case PROP_OR: return ball_or(pool, left, right);
  case PROP_IMPLIES: return ball_or(pool, ball_not(pool, left), right);
  case PROP_LE: return ball_le(pool, planner_term(p, q->a), planner_term(p, q->b));
  case PROP_EQ:
    return ball_is_zero(pool, ball_sub(pool, planner_term(p, q->a), planner_term(p, q->b)));
  case PROP_BOUND:
    return between(pool, planner_term(p, q->a), planner_term(p, q->low), planner_term(p, q->high));
  case PROP_RELATIVE: return is_relatively_near(p, q);
  case PROP_FIX: return is_member(p, q->a, (format){NO_PRECISION, q->bits});
  case PROP_FLT: return is_member(p, q->a, (format){q->bits, NO_MIN_EXPONENT});
  case PROP_ENCLOSE: return ball_integer(pool, 1);
  default: return omit(p, "it has a proposition that is not evaluated at run time");
  }
}

static const ball *of_proposition(planner *p, const prop *q)
{
  const ball *made = p->omission ? ball_unknown(&p->balls) : map_get(&p->evaluated, q->id);
  if (!made)
    made = of_new_proposition(p, q);
  if (!p->omission)
    map_put(p->balls.memory, &p->evaluated, q->id, made);
  return made;
}

typedef struct {
  planner *p;
  walk *through_lets;
  const ball *all;
} conditions;

static void require(conditions *c, const ball *condition)
{
  c->all = ball_and(&c->p->balls, c->all, condition);
}

static void require_finite(void *data, const term *t)
{
  conditions *c = data;
  const variable_meaning *meaning = map_get(&c->p->meanings, t->id);
  if (meaning && meaning->definition)
    walk_term(c->through_lets, meaning->definition);
  else if (meaning && meaning->operand && meaning->operand->type.kind == GAPPA_FLOAT)
    require(c, ball_apply(&c->p->balls, BALL_OP_IS_KNOWN, planner_term(c->p, t), NULL));
}

static void require_domain(void *data, const term *t)
{
  conditions *c = data;
  ball_pool *pool = &c->p->balls;
  if (!t->left)
    return;
  const ball *x = planner_term(c->p, t->kind == TERM_DIV ? t->right : t->left);
  if (t->kind == TERM_DIV || t->kind == TERM_EXPONENT)
    require(c, ball_not(pool, ball_is_zero(pool, x)));
  else if (t->kind == TERM_SQRT)
    require(c, ball_le(pool, ball_integer(pool, 0), x));
  else if (t->kind == TERM_POW)
    require(c, ball_lt(pool, ball_integer(pool, 0), x));
  else if (t->kind == TERM_FUNCTION)
    require(c, of_proposition(c->p, prop_in_domain(&c->p->terms, t->function, t->left)));
}

/* A hypothesis says nothing of the domains inside a `let`: those are goals. */
const ball *planner_comparison(planner *p, const written_comparison *comparison)
{
  if (comparison->predicate)
    return planner_predicate(p, comparison->predicate);
  conditions c = {.p = p, .all = of_proposition(p, comparison->written)};
  walk values = {.data = &c, .visit_term = require_finite};
  walk operators = {.data = &c, .visit_term = require_domain};
  c.through_lets = &values;
  for (size_t i = 0; i < comparison->side_count; i++) {
    walk_term(&values, comparison->sides[i]);
    walk_term(&operators, comparison->sides[i]);
  }
  walk_clear(&values);
  walk_clear(&operators);
  return c.all;
}
