/* Hash-consed real expressions: equal structure is equal address. Constructors do not simplify. */
#ifndef GAPPA_TERM_TERM_H
#define GAPPA_TERM_TERM_H

#include "base/map.h"
#include "number/function.h"
#include "number/rounding.h"

/* Whoever builds terms or propositions from input refuses any that are deeper. */
enum { TERM_DEPTH_LIMIT = 100000 };

typedef struct term term;
typedef struct prop prop;
typedef VECTOR(const term *) term_list;

/* Every term denotes a real number. Outside its domain an operator has a fixed, unknown value,
   except that a quotient by zero is zero, as in Coq. */
typedef enum {
  TERM_CONSTANT,
  TERM_VARIABLE, /* Any member of `grid`. */
  TERM_PI,
  TERM_NEG,
  TERM_ABS,
  TERM_SQRT,
  TERM_ADD,
  TERM_SUB,
  TERM_MUL,
  TERM_DIV,
  TERM_ROUND,
  TERM_FUNCTION,
  TERM_POW,      /* left^right, for left > 0. */
  TERM_ULP,      /* The spacing of `grid` at left; at zero, its least subnormal or else zero. */
  TERM_SELECT,   /* left if `condition` holds, else right. */
  TERM_TABLE,    /* table->entries[left], for an integer index in range. */
  TERM_POW2,     /* 2^floor(left). */
  TERM_EXPONENT, /* floor(log2 |left|), for left <> 0. */
  /* The rank of |left| among the non-negative members of `grid`: an IEEE encoding without its sign
     bit. With u = ulp(left) it is |left| / u + 2^(precision - 1) * (log2 u - min_exponent). */
  TERM_ENCODE,
  TERM_DECODE, /* The non-negative member of `grid` of rank left, for an integer left >= 0. */
  /* Bitwise operations on integers, in two's complement of unbounded width. */
  TERM_BIT_AND,
  TERM_BIT_OR,
  TERM_BIT_XOR,
} term_kind;

typedef struct {
  size_t count;
  const term *const *entries; /* Constants. */
} term_table;

struct term {
  term_kind kind;
  uint32_t id; /* Terms and propositions are numbered together, operands first. */
  uint32_t depth;
  bool ground;              /* No variable or selection occurs in it. */
  const term *left, *right; /* NULL where the kind has fewer operands. */
  const char *name;         /* For printing only; may be NULL. */
  union {
    mpq_srcptr value;
    format grid;
    rounding rounding;
    real_function function;
    const prop *condition;
    const term_table *table;
  };
};

/* Owns terms and propositions. All zeros is an empty pool. One thread at a time may use it. */
typedef struct {
  arena memory;
  map terms, props, tables;
  uint32_t count, instances;
} term_pool;

void term_pool_clear(term_pool *pool);

const term *term_rational(term_pool *pool, mpq_srcptr value);
const term *term_integer(term_pool *pool, long value);
/* significand * 2^exponent. */
const term *term_dyadic(term_pool *pool, long significand, long exponent);
const term *term_pi(term_pool *pool);
/* A new variable each time, whatever its name. The name is copied. */
const term *term_variable(term_pool *pool, const char *name, format grid);

/* For the kinds that carry nothing but their operands. */
const term *term_unary(term_pool *pool, term_kind kind, const term *operand);
const term *term_binary(term_pool *pool, term_kind kind, const term *left, const term *right);
/* TERM_ULP, TERM_ENCODE or TERM_DECODE. */
const term *term_in_format(term_pool *pool, term_kind kind, format grid, const term *operand);
const term *term_round(term_pool *pool, rounding how, const term *operand);
const term *term_floor(term_pool *pool, const term *operand);
const term *term_function(term_pool *pool, real_function function, const term *operand);
const term *term_select(term_pool *pool, const prop *condition, const term *then,
                        const term *otherwise);
/* The entries are copied. */
const term_table *term_table_of(term_pool *pool, const term *const *entries, size_t count);
const term *term_lookup(term_pool *pool, const term_table *table, const term *index);
/* The term of the model's kind, operands and payload, which are of this pool but for a constant's
   value. A variable is a new one. */
const term *term_like(term_pool *pool, const term *model);
/* The same operator on other operands. */
const term *term_rebuild(term_pool *pool, const term *model, const term *left, const term *right);

/* A value of `rounding.instance` that no other rounding has. */
uint32_t term_new_instance(term_pool *pool);
/* The name is copied, and replaces any earlier one. */
void term_set_name(term_pool *pool, const term *named, const char *name);

static inline const term *term_neg(term_pool *pool, const term *a)
{
  return term_unary(pool, TERM_NEG, a);
}

static inline const term *term_abs(term_pool *pool, const term *a)
{
  return term_unary(pool, TERM_ABS, a);
}

static inline const term *term_add(term_pool *pool, const term *a, const term *b)
{
  return term_binary(pool, TERM_ADD, a, b);
}

static inline const term *term_sub(term_pool *pool, const term *a, const term *b)
{
  return term_binary(pool, TERM_SUB, a, b);
}

static inline const term *term_mul(term_pool *pool, const term *a, const term *b)
{
  return term_binary(pool, TERM_MUL, a, b);
}

static inline const term *term_div(term_pool *pool, const term *a, const term *b)
{
  return term_binary(pool, TERM_DIV, a, b);
}

static inline bool term_is_integer(const term *t, long value)
{
  return t->kind == TERM_CONSTANT && !mpq_cmp_si(t->value, value, 1);
}

#endif
