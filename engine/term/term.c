#include "term/term.h"

#include <string.h>

#include "term/prop.h"

void term_pool_clear(term_pool *pool)
{
  arena_clear(&pool->memory);
  *pool = (term_pool){0};
}

static uint64_t hash_integer(uint64_t hash, mpz_srcptr value)
{
  for (size_t i = 0; i < mpz_size(value); i++)
    hash = hash_mix(hash, mpz_getlimbn(value, (mp_size_t)i));
  return hash_mix(hash, (uint64_t)mpz_sgn(value));
}

static uint64_t hash_format(format grid)
{
  return (uint64_t)(uint32_t)grid.precision << 32 | (uint32_t)grid.min_exponent;
}

static uint64_t hash_payload(const term *t)
{
  switch (t->kind) {
  case TERM_CONSTANT:
    return hash_integer(hash_integer(0, mpq_numref(t->value)), mpq_denref(t->value));
  case TERM_ROUND:
    return hash_mix(hash_format(t->rounding.grid),
                    (uint64_t)t->rounding.instance << 8 | t->rounding.direction);
  case TERM_FUNCTION: return t->function;
  case TERM_SELECT: return t->condition->id;
  case TERM_TABLE: return (uintptr_t)t->table;
  default: return 0;
  }
}

static bool same_payload(const term *a, const term *b)
{
  switch (a->kind) {
  case TERM_CONSTANT: return mpq_equal(a->value, b->value);
  case TERM_ROUND:
    return a->rounding.kind == b->rounding.kind && a->rounding.direction == b->rounding.direction &&
           format_equal(a->rounding.grid, b->rounding.grid) &&
           a->rounding.instance == b->rounding.instance;
  case TERM_FUNCTION: return a->function == b->function;
  case TERM_SELECT: return a->condition == b->condition;
  case TERM_TABLE: return a->table == b->table;
  case TERM_ULP:
  case TERM_ENCODE:
  case TERM_DECODE: return format_equal(a->grid, b->grid);
  default: return true;
  }
}

/* A read-only copy whose limbs live in the arena, so that it needs no clearing. */
static void copy_integer(arena *memory, mpz_ptr copy, mpz_srcptr value)
{
  size_t size = mpz_size(value);
  mp_limb_t *limbs = ARENA_NEW(memory, mp_limb_t, size + 1);
  memcpy(limbs, mpz_limbs_read(value), size * sizeof *limbs);
  mpz_roinit_n(copy, limbs, mpz_sgn(value) * (mp_size_t)size);
}

static uint32_t deeper(uint32_t depth, uint32_t operand_depth)
{
  return operand_depth >= depth ? operand_depth + 1 : depth;
}

static term *create(term_pool *pool, const term *model)
{
  term *t = arena_copy(&pool->memory, model, sizeof *model);
  t->id = ++pool->count;
  t->name = NULL;
  t->depth = deeper(deeper(0, t->left ? t->left->depth : 0), t->right ? t->right->depth : 0);
  t->ground = t->kind != TERM_VARIABLE && t->kind != TERM_SELECT && (!t->left || t->left->ground) &&
              (!t->right || t->right->ground);
  if (t->kind == TERM_SELECT)
    t->depth = deeper(t->depth, t->condition->depth);
  if (t->kind == TERM_CONSTANT) {
    mpq_ptr value = arena_alloc(&pool->memory, sizeof(mpq_t));
    copy_integer(&pool->memory, mpq_numref(value), mpq_numref(model->value));
    copy_integer(&pool->memory, mpq_denref(value), mpq_denref(model->value));
    t->value = value;
  }
  return t;
}

static const term *intern(term_pool *pool, term model)
{
  uint64_t operands =
      (uint64_t)(model.left ? model.left->id : 0) << 32 | (model.right ? model.right->id : 0);
  /* A collision moves on to the next key. */
  for (uint64_t key = hash_mix(hash_payload(&model) * 32 + model.kind, operands * 0x100000001b3U);;
       key++) {
    const term *known = map_get(&pool->terms, key);
    if (!known) {
      known = create(pool, &model);
      map_put(&pool->memory, &pool->terms, key, known);
      return known;
    }
    if (known->kind == model.kind && known->left == model.left && known->right == model.right &&
        same_payload(known, &model))
      return known;
  }
}

const term *term_rational(term_pool *pool, mpq_srcptr value)
{
  return intern(pool, (term){.kind = TERM_CONSTANT, .value = value});
}

const term *term_integer(term_pool *pool, long value)
{
  mp_limb_t magnitude = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value, one = 1;
  mpq_t view;
  mpz_roinit_n(mpq_numref(view), &magnitude, value < 0 ? -1 : 1);
  mpz_roinit_n(mpq_denref(view), &one, 1);
  return term_rational(pool, view);
}

const term *term_dyadic(term_pool *pool, long significand, long exponent)
{
  mpq_t value;
  mpq_init(value);
  mpq_set_si(value, significand, 1);
  rational_scale(value, value, exponent);
  const term *result = term_rational(pool, value);
  mpq_clear(value);
  return result;
}

const term *term_pi(term_pool *pool)
{
  return intern(pool, (term){.kind = TERM_PI});
}

const term *term_variable(term_pool *pool, const char *name, format grid)
{
  const term *variable = create(pool, &(term){.kind = TERM_VARIABLE, .grid = grid});
  term_set_name(pool, variable, name);
  return variable;
}

const term *term_unary(term_pool *pool, term_kind kind, const term *operand)
{
  return intern(pool, (term){.kind = kind, .left = operand});
}

const term *term_binary(term_pool *pool, term_kind kind, const term *left, const term *right)
{
  return intern(pool, (term){.kind = kind, .left = left, .right = right});
}

const term *term_in_format(term_pool *pool, term_kind kind, format grid, const term *operand)
{
  return intern(pool, (term){.kind = kind, .left = operand, .grid = grid});
}

const term *term_round(term_pool *pool, rounding how, const term *operand)
{
  return intern(pool, (term){.kind = TERM_ROUND, .left = operand, .rounding = how});
}

const term *term_floor(term_pool *pool, const term *operand)
{
  return term_round(pool, (rounding){ROUNDING_DIRECTED, ROUND_DN, FORMAT_INTEGERS, 0}, operand);
}

const term *term_function(term_pool *pool, real_function function, const term *operand)
{
  return intern(pool, (term){.kind = TERM_FUNCTION, .left = operand, .function = function});
}

const term *term_select(term_pool *pool, const prop *condition, const term *then,
                        const term *otherwise)
{
  return intern(
      pool, (term){.kind = TERM_SELECT, .left = then, .right = otherwise, .condition = condition});
}

const term_table *term_table_of(term_pool *pool, const term *const *entries, size_t count)
{
  size_t bytes = count * sizeof(const term *);
  uint64_t key = count;
  for (size_t i = 0; i < count; i++)
    key = hash_mix(key, entries[i]->id);
  for (const term_table *known; (known = map_get(&pool->tables, key)); key++)
    if (known->count == count && (!count || !memcmp(known->entries, entries, bytes)))
      return known;
  term_table *table = ARENA_NEW(&pool->memory, term_table, 1);
  *table = (term_table){count, arena_copy(&pool->memory, entries, bytes)};
  map_put(&pool->memory, &pool->tables, key, table);
  return table;
}

const term *term_lookup(term_pool *pool, const term_table *table, const term *index)
{
  return intern(pool, (term){.kind = TERM_TABLE, .left = index, .table = table});
}

const term *term_like(term_pool *pool, const term *model)
{
  return model->kind == TERM_VARIABLE ? term_variable(pool, model->name, model->grid)
                                      : intern(pool, *model);
}

const term *term_rebuild(term_pool *pool, const term *model, const term *left, const term *right)
{
  if (left == model->left && right == model->right)
    return model;
  term changed = *model;
  changed.left = left;
  changed.right = right;
  return intern(pool, changed);
}

uint32_t term_new_instance(term_pool *pool)
{
  return ++pool->instances;
}

void term_set_name(term_pool *pool, const term *named, const char *name)
{
  ((term *)named)->name = name ? arena_string(&pool->memory, name, strlen(name)) : NULL;
}
