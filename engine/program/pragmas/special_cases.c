#include "program/pragmas/special_cases.h"

#include <string.h>

#include "program/values/float.h"

/* A value in the table. */
typedef enum {
  AS_USUAL, /* The real function's, rounded. */
  NOT_A_NUMBER,
  MINUS_INFINITY,
  PLUS_INFINITY,
  SAME_ZERO, /* The argument, which is a zero. */
  PLUS_ZERO,
  MINUS_ONE,
  PLUS_ONE,
  MINUS_HALF_PI,
  PLUS_HALF_PI,
} listed;

/* An end of a function's domain, beyond which it gives a NaN. */
typedef struct {
  bool exists;
  int at;
  listed gives;
} domain_end;

typedef struct {
  machine *m;
  const value *const *x;
  const term *real;
  const prop *rest; /* What no case so far has taken. */
  special_cases all;
} listing;

typedef struct {
  const char *name;
  listed at_minus_infinity, at_zero, at_plus_infinity, at_one;
  domain_end low, high;
  void (*list)(listing *l); /* In place of those, for a function that they cannot describe. */
} function_row;

static void list_pow(listing *l);

#define FROM(at, gives) .low = {true, at, gives}
#define UP_TO(at, gives) .high = {true, at, gives}
#define EXPONENTIAL .at_minus_infinity = PLUS_ZERO, PLUS_ONE, PLUS_INFINITY
#define LOGARITHM                                                                                  \
  .at_minus_infinity = NOT_A_NUMBER, MINUS_INFINITY, PLUS_INFINITY, PLUS_ZERO, FROM(0, AS_USUAL)
#define AT_ENDS(minus_infinity, zero, plus_infinity)                                               \
  .at_minus_infinity = (minus_infinity), zero, plus_infinity

static const function_row rows[] = {
    {"exp", EXPONENTIAL},
    {"exp2", EXPONENTIAL},
    {"exp10", EXPONENTIAL},
    {"expm1", AT_ENDS(MINUS_ONE, SAME_ZERO, PLUS_INFINITY)},
    {"log", LOGARITHM},
    {"log2", LOGARITHM},
    {"log10", LOGARITHM},
    {"log1p", AT_ENDS(NOT_A_NUMBER, SAME_ZERO, PLUS_INFINITY), FROM(-1, MINUS_INFINITY)},
    {"sin", AT_ENDS(NOT_A_NUMBER, SAME_ZERO, NOT_A_NUMBER)},
    {"cos", AT_ENDS(NOT_A_NUMBER, PLUS_ONE, NOT_A_NUMBER)},
    {"tan", AT_ENDS(NOT_A_NUMBER, SAME_ZERO, NOT_A_NUMBER)},
    {"asin", AT_ENDS(NOT_A_NUMBER, SAME_ZERO, NOT_A_NUMBER), FROM(-1, AS_USUAL),
     UP_TO(1, AS_USUAL)},
    {"acos", AT_ENDS(NOT_A_NUMBER, AS_USUAL, NOT_A_NUMBER), FROM(-1, AS_USUAL),
     UP_TO(1, PLUS_ZERO)},
    {"atan", AT_ENDS(MINUS_HALF_PI, SAME_ZERO, PLUS_HALF_PI)},
    {"sinh", AT_ENDS(MINUS_INFINITY, SAME_ZERO, PLUS_INFINITY)},
    {"cosh", AT_ENDS(PLUS_INFINITY, PLUS_ONE, PLUS_INFINITY)},
    {"tanh", AT_ENDS(MINUS_ONE, SAME_ZERO, PLUS_ONE)},
    {"erf", AT_ENDS(MINUS_ONE, SAME_ZERO, PLUS_ONE)},
    {"cbrt", AT_ENDS(MINUS_INFINITY, SAME_ZERO, PLUS_INFINITY)},
    {"sqrt", AT_ENDS(NOT_A_NUMBER, SAME_ZERO, PLUS_INFINITY), FROM(0, AS_USUAL)},
    {"pow", .list = list_pow},
};

static const function_row *find_row(const char *function)
{
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    if (!strcmp(rows[i].name, function))
      return &rows[i];
  return NULL;
}

bool special_cases_exist(const char *function)
{
  return find_row(function);
}

/* It takes what the cases before it left. */
static void add_case(listing *l, special_case next)
{
  term_pool *pool = l->m->pool;
  const prop *test = next.when;
  next.when = prop_and(pool, l->rest, test);
  l->rest = prop_and(pool, l->rest, prop_not(pool, test));
  if (next.when->kind != PROP_FALSE)
    VECTOR_PUSH(l->m->memory, l->all, next);
}

/* NULL for a real number. */
static const prop *zero_is_negative(machine *m, const value *x)
{
  return x->type.kind == GAPPA_FLOAT ? float_zero_is_negative(m, x) : NULL;
}

static void add_listed(listing *l, const prop *when, listed what)
{
  machine *m = l->m;
  term_pool *pool = m->pool;
  special_case next = {when, RESULT_EXACT, number_of(m, 0),
                       prop_constant(pool, what == MINUS_INFINITY)};
  switch (what) {
  case AS_USUAL: return;
  case NOT_A_NUMBER: next.kind = RESULT_NAN; break;
  case MINUS_INFINITY:
  case PLUS_INFINITY: next.kind = RESULT_INFINITY; break;
  case SAME_ZERO: next.negative = zero_is_negative(m, l->x[0]); break;
  case PLUS_ZERO: break;
  case MINUS_ONE:
  case PLUS_ONE: next.real = number_of(m, what == PLUS_ONE ? 1 : -1); break;
  case MINUS_HALF_PI:
  case PLUS_HALF_PI:
    next.kind = RESULT_ROUNDED;
    next.real = term_div(pool, term_pi(pool), number_of(m, what == PLUS_HALF_PI ? 2 : -2));
    break;
  }
  add_case(l, next);
}

static const prop *equals(machine *m, const value *x, long n)
{
  return fold_eq(m->pool, x->number, number_of(m, n));
}

static void add_rounded(listing *l, const prop *when, const term *real)
{
  add_case(l, (special_case){when, RESULT_ROUNDED, real, prop_constant(l->m->pool, false)});
}

static void list_row(listing *l, const function_row *row)
{
  machine *m = l->m;
  term_pool *pool = m->pool;
  const value *x = l->x[0];
  const prop *always = prop_constant(pool, true);
  l->rest = prop_not(pool, x->finite);
  add_listed(l, x->nan, NOT_A_NUMBER);
  add_listed(l, fold_lt(pool, x->number, number_of(m, 0)), row->at_minus_infinity);
  add_listed(l, always, row->at_plus_infinity);

  l->rest = x->finite;
  if (row->low.exists) {
    add_listed(l, fold_lt(pool, x->number, number_of(m, row->low.at)), NOT_A_NUMBER);
    add_listed(l, equals(m, x, row->low.at), row->low.gives);
  }
  if (row->high.exists) {
    add_listed(l, fold_lt(pool, number_of(m, row->high.at), x->number), NOT_A_NUMBER);
    add_listed(l, equals(m, x, row->high.at), row->high.gives);
  }
  add_listed(l, equals(m, x, 0), row->at_zero);
  add_listed(l, equals(m, x, 1), row->at_one);
  add_rounded(l, always, l->real);
}

static const prop *is_integer(machine *m, const term *t)
{
  return fold_eq(m->pool, t, fold_round(m->pool, FORMAT_INTEGERS, ROUND_DN, t));
}

/* A zero or an infinity, by the test. */
static void add_extreme(listing *l, const prop *when, const prop *is_infinite, const prop *negative)
{
  const prop *infinite = prop_and(l->m->pool, when, is_infinite);
  add_case(l, (special_case){infinite, RESULT_INFINITY, NULL, negative});
  add_case(l, (special_case){when, RESULT_EXACT, number_of(l->m, 0), negative});
}

static void list_pow(listing *l)
{
  machine *m = l->m;
  term_pool *pool = m->pool;
  const value *x = l->x[0], *y = l->x[1];
  const term *zero = number_of(m, 0), *one = number_of(m, 1), *size = fold_abs(pool, x->number);
  const prop *never = prop_constant(pool, false), *always = prop_not(pool, never);
  const prop *gives_one = prop_or(pool, equals(m, y, 0), equals(m, x, 1));
  const prop *signals = prop_or(pool, float_is_signalling(m, x), float_is_signalling(m, y));
  add_case(l, (special_case){.when = prop_and(pool, gives_one, signals), RESULT_ANY});
  add_listed(l, gives_one, PLUS_ONE);
  add_listed(l, prop_or(pool, x->nan, y->nan), NOT_A_NUMBER);

  const prop *falls = fold_lt(pool, y->number, zero), *rises = prop_not(pool, falls);
  const prop *endless = prop_not(pool, y->finite), *small = fold_lt(pool, size, one);
  add_listed(l, prop_and(pool, endless, equals(m, x, -1)), PLUS_ONE);
  add_extreme(l, prop_and(pool, endless, small), falls, never);
  add_extreme(l, endless, rises, never);

  const prop *whole = is_integer(m, y->real), *below = fold_lt(pool, x->number, zero);
  const prop *odd =
      prop_and(pool, whole, prop_not(pool, is_integer(m, fold_scale(pool, y->real, -1))));
  const prop *minus_zero = zero_is_negative(m, x);
  add_extreme(l, equals(m, x, 0), falls, minus_zero ? prop_and(pool, minus_zero, odd) : NULL);
  add_extreme(l, prop_not(pool, x->finite), rises, prop_and(pool, below, odd));
  add_rounded(l, prop_not(pool, below), l->real);
  add_listed(l, prop_not(pool, whole), NOT_A_NUMBER);
  const term *magnitude = term_binary(pool, TERM_POW, fold_neg(pool, x->real), y->real);
  add_rounded(l, odd, term_neg(pool, magnitude));
  add_rounded(l, always, magnitude);
}

special_cases special_cases_of(machine *m, const char *function, const value *const *arguments,
                               const term *real)
{
  const function_row *row = find_row(function);
  listing l = {m, arguments, real, .rest = prop_constant(m->pool, true)};
  if (row->list)
    row->list(&l);
  else
    list_row(&l, row);
  return l.all;
}
