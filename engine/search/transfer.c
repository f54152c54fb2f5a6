#include "search/transfer.h"

#include <string.h>

void transfer_bind(transfer *state, const term *source, const term *copy)
{
  map_put(&state->memory, &state->done, source->id, copy);
}

void transfer_clear(transfer *state)
{
  arena_clear(&state->memory);
}

static void put(transfer *state, uint64_t word)
{
  VECTOR_PUSH(&state->memory, state->words, word);
}

static void put_integer(transfer *state, mpz_srcptr value)
{
  put(state, 2 * mpz_size(value) + (mpz_sgn(value) < 0));
  for (size_t i = 0; i < mpz_size(value); i++)
    put(state, mpz_getlimbn(value, (mp_size_t)i));
}

static void put_format(transfer *state, format grid)
{
  put(state, (uint64_t)(uint32_t)grid.precision << 32 | (uint32_t)grid.min_exponent);
}

#define ID_OF(node) ((node) ? (uint64_t)(node)->id : 0)

static const term_table *transfer_table(transfer *state, const term_table *table)
{
  const term **entries = ARENA_NEW(&state->memory, const term *, table->count);
  for (size_t i = 0; i < table->count; i++)
    entries[i] = transfer_term(state, table->entries[i]);
  return term_table_of(state->to, entries, table->count);
}

static uint32_t transfer_instance(transfer *state, uint32_t instance)
{
  uint32_t *known = map_get(&state->instances, instance);
  if (!known) {
    known = ARENA_NEW(&state->memory, uint32_t, 1);
    *known = instance ? term_new_instance(state->to) : 0;
    map_put(&state->memory, &state->instances, instance, known);
  }
  return *known;
}

static const term *rebuild(transfer *state, const term *t, const term *left, const term *right)
{
  term model = *t;
  model.left = left;
  model.right = right;
  if (t->kind == TERM_ROUND)
    model.rounding.instance = transfer_instance(state, t->rounding.instance);
  if (t->kind == TERM_SELECT)
    model.condition = transfer_prop(state, t->condition);
  if (t->kind == TERM_TABLE)
    model.table = transfer_table(state, t->table);
  return term_like(state->to, &model);
}

static void put_term(transfer *state, const term *t)
{
  put(state, (uint64_t)t->id << 32 | t->kind);
  put(state, ID_OF(t->left) << 32 | ID_OF(t->right));
  switch (t->kind) {
  case TERM_CONSTANT:
    put_integer(state, mpq_numref(t->value));
    put_integer(state, mpq_denref(t->value));
    break;
  case TERM_ROUND:
    put(state,
        (uint64_t)t->rounding.instance << 32 | t->rounding.kind << 8 | t->rounding.direction);
    put_format(state, t->rounding.grid);
    break;
  case TERM_FUNCTION: put(state, t->function); break;
  case TERM_SELECT: put(state, t->condition->id); break;
  case TERM_TABLE:
    put(state, t->table->count);
    for (size_t i = 0; i < t->table->count; i++)
      put(state, t->table->entries[i]->id);
    break;
  case TERM_VARIABLE:
  case TERM_ULP:
  case TERM_ENCODE:
  case TERM_DECODE: put_format(state, t->grid); break;
  default: break;
  }
}

const term *transfer_term(transfer *state, const term *t)
{
  const term *copy = t ? map_get(&state->done, t->id) : NULL;
  if (copy || !t)
    return copy;
  const term *left = transfer_term(state, t->left);
  copy = rebuild(state, t, left, transfer_term(state, t->right));
  if (t->name && !copy->name)
    term_set_name(state->to, copy, t->name);
  transfer_bind(state, t, copy);
  VECTOR_PUSH(&state->memory, state->sources, t);
  VECTOR_PUSH(&state->memory, state->copies, copy);
  put_term(state, copy);
  return copy;
}

const prop *transfer_prop(transfer *state, const prop *p)
{
  enum { PROP_MARK = 1 << 8 };
  const prop *copy = p ? map_get(&state->done, p->id) : NULL;
  if (copy || !p)
    return copy;
  prop model = *p;
  model.left = transfer_prop(state, p->left);
  model.right = transfer_prop(state, p->right);
  model.a = transfer_term(state, p->a);
  model.b = transfer_term(state, p->b);
  model.low = transfer_term(state, p->low);
  model.high = transfer_term(state, p->high);
  copy = prop_like(state->to, &model);
  map_put(&state->memory, &state->done, p->id, copy);
  put(state, (uint64_t)copy->id << 32 | PROP_MARK | model.kind);
  put(state, ID_OF(model.left) << 32 | ID_OF(model.right));
  put(state, ID_OF(model.a) << 32 | ID_OF(model.b));
  put(state, ID_OF(model.low) << 32 | ID_OF(model.high));
  put(state, (uint32_t)model.bits);
  return copy;
}

/* For the terms of a hint, where it matters which term stands where. */
static const term *transfer_field(transfer *state, const term *t)
{
  const term *copy = transfer_term(state, t);
  put(state, ID_OF(copy));
  return copy;
}

static const term *const *transfer_fields(transfer *state, const term *const *terms, size_t count)
{
  const term **copies = ARENA_NEW(&state->to->memory, const term *, count);
  put(state, count);
  for (size_t i = 0; i < count; i++)
    copies[i] = transfer_field(state, terms[i]);
  return copies;
}

static hint transfer_hint(transfer *state, hint h)
{
  h.from = transfer_field(state, h.from);
  h.to = transfer_field(state, h.to);
  h.condition = transfer_prop(state, h.condition);
  put(state, ID_OF(h.condition) << 32 | h.kind);
  h.targets = transfer_fields(state, h.targets, h.target_count);
  hint_split *splits = ARENA_NEW(&state->to->memory, hint_split, h.split_count);
  put(state, h.split_count);
  for (size_t i = 0; i < h.split_count; i++) {
    splits[i] = h.splits[i];
    splits[i].subject = transfer_field(state, splits[i].subject);
    splits[i].points = transfer_fields(state, splits[i].points, splits[i].point_count);
    put(state, (uint64_t)splits[i].pieces);
  }
  h.splits = splits;
  return h;
}

problem transfer_problem(transfer *state, const problem *question)
{
  const prop *formula = transfer_prop(state, question->formula);
  put(state, formula->id);
  hint *hints = ARENA_NEW(&state->to->memory, hint, question->hint_count);
  for (size_t i = 0; i < question->hint_count; i++)
    hints[i] = transfer_hint(state, question->hints[i]);
  return (problem){formula, hints, question->hint_count};
}

static outcome_claim transfer_claim(transfer *state, const outcome_claim *source)
{
  arena *memory = &state->to->memory;
  outcome_claim copy = *source;
  copy.claim = transfer_prop(state, source->claim);
  copy.measured = transfer_term(state, source->measured);
  copy.reference = transfer_term(state, source->reference);
  memset(&copy.worst_case, 0, sizeof copy.worst_case);
  memset(&copy.shares, 0, sizeof copy.shares);
  for (size_t i = 0; i < source->worst_case.count; i++) {
    const outcome_range *range = &source->worst_case.items[i];
    VECTOR_PUSH(memory, copy.worst_case,
                (outcome_range){transfer_term(state, range->subject), range->range});
  }
  for (size_t i = 0; i < source->shares.count; i++) {
    const outcome_share *share = &source->shares.items[i];
    VECTOR_PUSH(memory, copy.shares,
                (outcome_share){transfer_term(state, share->source), share->share});
  }
  return copy;
}

outcome transfer_outcome(transfer *state, const outcome *source)
{
  outcome copy = {.status = source->status,
                  .steps = source->steps,
                  .cases = source->cases,
                  .evaluated = source->evaluated,
                  .out_of_memory = source->out_of_memory,
                  .missing_library = source->missing_library};
  for (size_t i = 0; i < source->claims.count; i++)
    VECTOR_PUSH(&state->to->memory, copy.claims, transfer_claim(state, &source->claims.items[i]));
  return copy;
}
