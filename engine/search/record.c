#include "search/record.h"

#include "kernel/proof_format.h"
#include "term/numbering.h"

/* Beyond this the proof is not kept, and neither is a step that waits to be written. */
enum { PROOF_BYTES_LIMIT = 1 << 27 };

/* A step since the last release, and its number once it is written. */
typedef struct {
  const step *application;
  uint32_t number;
} pending_step;

struct recorder {
  arena memory, passing;
  VECTOR(unsigned char) bytes;
  /* Of terms and propositions by their ids, and of scopes, tables and kept facts by address. */
  map numbers;
  uint32_t terms, props, scopes, tables, facts;
  VECTOR(pending_step) steps; /* By serial, from `first_serial` on. */
  uint64_t first_serial;
  bool too_large;
};

static void put(recorder *log, uint64_t value)
{
  log->too_large |= log->bytes.count + sizeof value * 2 >= PROOF_BYTES_LIMIT;
  if (log->too_large)
    return;
  for (; value >= 0x80; value >>= 7)
    VECTOR_PUSH(&log->memory, log->bytes, (unsigned char)(value | 0x80));
  VECTOR_PUSH(&log->memory, log->bytes, (unsigned char)value);
}

static void put_signed(recorder *log, int64_t value)
{
  put(log, (uint64_t)value << 1 ^ (value < 0 ? ~(uint64_t)0 : 0));
}

static void put_integer(recorder *log, mpz_srcptr value)
{
  put_signed(log, mpz_sgn(value) * (int64_t)mpz_size(value));
  for (size_t i = 0; i < mpz_size(value); i++)
    put(log, mpz_getlimbn(value, (mp_size_t)i));
}

static void put_format(recorder *log, format grid)
{
  put_signed(log, grid.precision);
  put_signed(log, grid.min_exponent);
}

static uint32_t number_of(const recorder *log, uint64_t key)
{
  const uint32_t *number = map_get(&log->numbers, key);
  return number ? *number : 0;
}

static uint32_t assign(recorder *log, uint64_t key, uint32_t *counter)
{
  ++*counter;
  map_put(&log->memory, &log->numbers, key, arena_copy(&log->memory, counter, sizeof *counter));
  return *counter;
}

/* No id has the top bit set. */
static uint64_t address_key(const void *address)
{
  return (uintptr_t)address | (uint64_t)1 << 63;
}

static uint32_t write_prop(recorder *log, const prop *p);

static void put_payload(recorder *log, const term *t, uint32_t condition)
{
  switch (t->kind) {
  case TERM_CONSTANT:
    put_integer(log, mpq_numref(t->value));
    put_integer(log, mpq_denref(t->value));
    break;
  case TERM_ROUND:
    put(log, t->rounding.kind);
    put(log, t->rounding.direction);
    put(log, t->rounding.instance);
    put_format(log, t->rounding.grid);
    break;
  case TERM_FUNCTION: put(log, t->function); break;
  case TERM_SELECT: put(log, condition); break;
  case TERM_TABLE: put(log, number_of(log, address_key(t->table))); break;
  case TERM_VARIABLE:
  case TERM_ULP:
  case TERM_ENCODE:
  case TERM_DECODE: put_format(log, t->grid); break;
  default: break;
  }
}

static uint32_t write_term(recorder *log, const term *t)
{
  if (!t || number_of(log, t->id))
    return t ? number_of(log, t->id) : 0;
  uint32_t left = write_term(log, t->left), right = write_term(log, t->right);
  uint32_t condition = t->kind == TERM_SELECT ? write_prop(log, t->condition) : 0;
  put(log, RECORD_TERM);
  put(log, t->kind);
  put(log, left);
  put(log, right);
  put_payload(log, t, condition);
  return assign(log, t->id, &log->terms);
}

static uint32_t write_prop(recorder *log, const prop *p)
{
  if (!p || number_of(log, p->id))
    return p ? number_of(log, p->id) : 0;
  uint32_t fields[6];
  const term *terms[] = {p->a, p->b, p->low, p->high};
  fields[0] = write_prop(log, p->left);
  fields[1] = write_prop(log, p->right);
  for (size_t i = 0; i < 4; i++)
    fields[i + 2] = write_term(log, terms[i]);
  put(log, RECORD_PROP);
  put(log, p->kind);
  for (size_t i = 0; i < 6; i++)
    put(log, fields[i]);
  put_signed(log, p->bits);
  return assign(log, p->id, &log->props);
}

static uint32_t write_scope(recorder *log, const scope *where)
{
  if (!where->parent || number_of(log, address_key(where)))
    return where->parent ? number_of(log, address_key(where)) : 0;
  uint32_t parent = write_scope(log, where->parent),
           assumption = write_prop(log, where->assumption);
  put(log, RECORD_SCOPE);
  put(log, parent);
  put(log, assumption);
  return assign(log, address_key(where), &log->scopes);
}

/* A bit for each field that is not zero comes first, since most are. */
static void put_sparse(recorder *log, const int64_t *fields, size_t count)
{
  uint64_t present = 0;
  for (size_t i = 0; i < count; i++)
    present |= (uint64_t)(fields[i] != 0) << i;
  put(log, present);
  for (size_t i = 0; i < count; i++)
    if (fields[i])
      put_signed(log, fields[i]);
}

static uint32_t write_fact(recorder *log, const fact *derived)
{
  if (said(derived)->lasting)
    return number_of(log, address_key(derived));
  pending_step *origin = &log->steps.items[said(derived)->serial - log->first_serial];
  if (origin->number)
    return origin->number;
  const step *s = origin->application;
  size_t given = 0;
  for (size_t i = 0; i < s->premise_count; i++)
    given += s->premises[i] && write_fact(log, s->premises[i]);
  int64_t fields[STEP_FIELDS] = {[FIELD_DATA_SIZE] = (int64_t)s->data_size};
  fields[FIELD_SCOPE] = write_scope(log, said(derived)->scope);
  fields[FIELD_PROPOSITION] = write_prop(log, s->proposition);
#define WRITE_TERM(name) fields[FIELD_##name] = write_term(log, s->name);
#define WRITE_NUMBER(name) fields[FIELD_##name] = s->name;
#define WRITE_FLAG(name) fields[FIELD_FLAGS] |= (int64_t)s->name << BIT_##name;
  STEP_TERMS(WRITE_TERM)
  STEP_NUMBERS(WRITE_NUMBER)
  STEP_FLAGS(WRITE_FLAG)
  put(log, RECORD_STEP + (uint64_t)s->rule);
  put_sparse(log, fields, STEP_FIELDS);
  for (size_t i = 0; i < s->data_size; i++)
    put(log, s->data[i]);
  put(log, given);
  for (size_t i = 0; i < s->premise_count; i++)
    if (s->premises[i])
      put(log, log->facts - write_fact(log, s->premises[i]));
  return origin->number = ++log->facts;
}

static void on_inference(void *data, const step *s, const fact *conclusion)
{
  recorder *log = data;
  log->too_large |= log->passing.held > PROOF_BYTES_LIMIT;
  if (log->too_large)
    return;
  step *copy = arena_copy(&log->passing, s, sizeof *s);
  copy->premises = arena_copy(&log->passing, s->premises, s->premise_count * sizeof(const fact *));
  copy->data = arena_copy(&log->passing, s->data, s->data_size);
  log->first_serial = log->steps.count ? log->first_serial : said(conclusion)->serial;
  while (log->first_serial + log->steps.count <= said(conclusion)->serial)
    VECTOR_PUSH(&log->passing, log->steps, (pending_step){copy, 0});
}

static void on_keep(void *data, const fact *original, const fact *copy)
{
  recorder *log = data;
  if (log->too_large)
    return;
  uint32_t number = write_fact(log, original);
  put(log, RECORD_KEEP);
  put(log, log->facts - number);
  assign(log, address_key(copy), &log->facts);
}

static void on_offer(void *data, const prop *claim, const fact *kept)
{
  recorder *log = data;
  uint32_t number = write_prop(log, claim);
  put(log, RECORD_OFFER);
  put(log, number);
  put(log, log->facts - write_fact(log, kept));
}

static void on_release(void *data)
{
  recorder *log = data;
  put(log, RECORD_RELEASE);
  arena_reset(&log->passing);
  log->steps.count = log->steps.capacity = 0;
}

/* A proof names the formula's own terms, and does not spell them out. */
static void number_formula(recorder *log, const prop *formula)
{
  numbering parts = numbering_of(&log->passing, formula);
  for (size_t i = 1; i < parts.terms.count; i++) {
    const term *t = parts.terms.items[i];
    assign(log, t->id, &log->terms);
    if (t->kind == TERM_TABLE && !number_of(log, address_key(t->table))) {
      log->tables = log->terms - 1;
      assign(log, address_key(t->table), &log->tables);
    }
  }
  for (size_t i = 1; i < parts.props.count; i++)
    assign(log, parts.props.items[i]->id, &log->props);
}

recorder *recorder_new(kernel *k, const prop *formula)
{
  arena memory = {0};
  recorder *log = ARENA_NEW(&memory, recorder, 1);
  log->memory = memory;
  number_formula(log, formula);
  put(log, PROOF_FORMAT_VERSION);
  kernel_set_journal(k, (kernel_journal){log, on_inference, on_keep, on_offer, on_release});
  return log;
}

void recorder_free(recorder *log)
{
  arena memory = log->memory;
  arena_clear(&log->passing);
  arena_clear(&memory);
}

const unsigned char *recorder_proof(const recorder *log, size_t *size)
{
  *size = log->too_large ? 0 : log->bytes.count;
  return log->too_large ? NULL : log->bytes.items;
}
