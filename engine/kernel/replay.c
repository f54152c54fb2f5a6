#include "kernel/replay.h"

#include "kernel/proof_format.h"
#include "term/numbering.h"

enum { TYPICAL_STEP_BYTES = 6 };

typedef struct {
  term_pool *pool;
  kernel *checker;
  arena memory;
  const unsigned char *next, *end;
  bool malformed;
  const prop *formula;
  uint64_t budget;
  numbering named;
  VECTOR(const scope *) scopes;
  VECTOR(const fact *) facts;
  VECTOR(size_t) passing;     /* The facts that the next release ends. */
  VECTOR(unsigned char) data; /* Of the step being read, like its premises. */
  VECTOR(const fact *) premises;
  replay_filter *accepts;
  void *filter_data;
  VECTOR(bool) rejected; /* For each fact: whether it rests on a step that the filter rejects. */
  bool rejecting;        /* The same, for the record being read. */
} reader;

static uint64_t get_long(reader *in)
{
  uint64_t value = 0;
  for (int shift = 0; shift < 64 && in->next < in->end; shift += 7) {
    unsigned char byte = *in->next++;
    value |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80)
      return value;
  }
  in->malformed = true;
  return 0;
}

static inline uint64_t get(reader *in)
{
  return in->next < in->end && *in->next < 0x80 ? *in->next++ : get_long(in);
}

static int64_t get_signed(reader *in)
{
  uint64_t value = get(in);
  return (int64_t)(value >> 1 ^ -(value & 1));
}

/* The value if it is below the limit, and zero otherwise. */
static size_t below(reader *in, uint64_t value, size_t limit)
{
  in->malformed |= value >= limit;
  return value < limit ? (size_t)value : 0;
}

static size_t bytes_left(const reader *in)
{
  return (size_t)(in->end - in->next) + 1;
}

static const term *term_at(reader *in, uint64_t number)
{
  return in->named.terms.items[below(in, number, in->named.terms.count)];
}

static const prop *prop_at(reader *in, uint64_t number)
{
  return in->named.props.items[below(in, number, in->named.props.count)];
}

static void get_integer(reader *in, mpz_ptr value)
{
  int64_t size = get_signed(in);
  size_t count = below(in, size < 0 ? -(uint64_t)size : (uint64_t)size, bytes_left(in));
  mp_limb_t *limbs = mpz_limbs_write(value, (mp_size_t)count + 1);
  for (size_t i = 0; i < count; i++)
    limbs[i] = get(in);
  mpz_limbs_finish(value, size < 0 ? -(mp_size_t)count : (mp_size_t)count);
}

static const term *get_constant(reader *in)
{
  mpq_t value;
  mpq_init(value);
  get_integer(in, mpq_numref(value));
  get_integer(in, mpq_denref(value));
  const term *constant = NULL;
  if (mpz_sgn(mpq_denref(value))) {
    mpq_canonicalize(value);
    constant = term_rational(in->pool, value);
  }
  mpq_clear(value);
  return constant;
}

static format get_format(reader *in)
{
  const int64_t limit = 1 << 24;
  int64_t precision = get_signed(in), exponent = get_signed(in);
  bool valid = (precision == NO_PRECISION || (precision >= 1 && precision <= limit)) &&
               (exponent == NO_MIN_EXPONENT || (exponent >= -limit && exponent <= limit));
  in->malformed |= !valid;
  return valid ? (format){(int32_t)precision, (int32_t)exponent} : FORMAT_INTEGERS;
}

static rounding get_rounding(reader *in)
{
  rounding how;
  how.kind = (rounding_kind)below(in, get(in), ROUNDING_RELATIVE + 1);
  how.direction = (direction)below(in, get(in), ROUND_NU + 1);
  how.instance = (uint32_t)get(in);
  how.grid = get_format(in);
  in->malformed |= (how.kind == ROUNDING_RELATIVE && how.grid.precision == NO_PRECISION) ||
                   (how.kind == ROUNDING_FLUSH && how.grid.min_exponent == NO_MIN_EXPONENT);
  return how;
}

static int operand_count(term_kind kind)
{
  if (kind < TERM_NEG)
    return 0;
  bool binary = (kind >= TERM_ADD && kind <= TERM_DIV) || kind == TERM_POW || kind == TERM_SELECT ||
                kind >= TERM_BIT_AND;
  return binary ? 2 : 1;
}

static const term *get_term(reader *in)
{
  term_kind kind = (term_kind)below(in, get(in), TERM_BIT_XOR + 1);
  const term *left = term_at(in, get(in)), *right = term_at(in, get(in));
  if (!left != (operand_count(kind) < 1) || !right != (operand_count(kind) < 2))
    return NULL;
  switch (kind) {
  case TERM_CONSTANT: return get_constant(in);
  case TERM_VARIABLE: return term_variable(in->pool, NULL, get_format(in));
  case TERM_PI: return term_pi(in->pool);
  case TERM_ROUND: return term_round(in->pool, get_rounding(in), left);
  case TERM_FUNCTION:
    return term_function(in->pool, (real_function)below(in, get(in), FUNCTION_COUNT), left);
  case TERM_SELECT: {
    const prop *condition = prop_at(in, get(in));
    return condition ? term_select(in->pool, condition, left, right) : NULL;
  }
  case TERM_TABLE: {
    const term *model = term_at(in, get(in));
    return model && model->kind == TERM_TABLE ? term_lookup(in->pool, model->table, left) : NULL;
  }
  case TERM_ULP:
  case TERM_ENCODE:
  case TERM_DECODE: return term_in_format(in->pool, kind, get_format(in), left);
  default: return term_binary(in->pool, kind, left, right);
  }
}

static const prop *get_prop(reader *in)
{
  prop model = {.kind = (prop_kind)below(in, get(in), PROP_ENCLOSE + 1)};
  model.left = prop_at(in, get(in));
  model.right = prop_at(in, get(in));
  const term **terms[] = {&model.a, &model.b, &model.low, &model.high};
  for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
    *terms[i] = term_at(in, get(in));
  model.bits = (int32_t)get_signed(in);
  return prop_like(in->pool, &model);
}

static const fact *get_fact(reader *in)
{
  size_t distance = below(in, get(in), in->facts.count);
  const fact *known = in->facts.items[in->facts.count - 1 - distance];
  in->malformed |= !known;
  in->rejecting |= in->rejected.items[in->facts.count - 1 - distance];
  return known;
}

static const fact *get_step(reader *in, rule which)
{
  int64_t fields[STEP_FIELDS] = {0};
  for (size_t present = below(in, get(in), 1 << STEP_FIELDS); present; present &= present - 1)
    fields[__builtin_ctzll(present)] = get_signed(in);
  step s = {.rule = which,
            .proposition = prop_at(in, (uint64_t)fields[FIELD_PROPOSITION]),
            .data_size = below(in, (uint64_t)fields[FIELD_DATA_SIZE], bytes_left(in))};
#define READ_TERM(name) s.name = term_at(in, (uint64_t)fields[FIELD_##name]);
#define READ_NUMBER(name) s.name = fields[FIELD_##name];
#define READ_FLAG(name) s.name = (uint64_t)fields[FIELD_FLAGS] >> BIT_##name & 1;
  STEP_TERMS(READ_TERM)
  STEP_NUMBERS(READ_NUMBER)
  STEP_FLAGS(READ_FLAG)
  in->data.count = in->premises.count = 0;
  for (size_t i = 0; i < s.data_size; i++)
    VECTOR_PUSH(&in->memory, in->data, (unsigned char)get(in));
  s.premise_count = below(in, get(in), bytes_left(in));
  for (size_t i = 0; i < s.premise_count; i++)
    VECTOR_PUSH(&in->memory, in->premises, get_fact(in));
  s.data = in->data.items;
  s.premises = in->premises.items;
  kernel_enter(in->checker,
               in->scopes.items[below(in, (uint64_t)fields[FIELD_SCOPE], in->scopes.count)]);
  const fact *derived = in->malformed ? NULL : kernel_infer(in->checker, &s);
  in->rejecting |=
      derived && in->accepts && !in->accepts(in->filter_data, in->checker, &s, derived);
  return derived;
}

static bool read_record(reader *in)
{
  size_t kind = below(in, get(in), RECORD_STEP + RULE_COUNT);
  if (kind == RECORD_TERM) {
    const term *t = get_term(in);
    VECTOR_PUSH(&in->memory, in->named.terms, t);
    return t && t->depth <= 2 * TERM_DEPTH_LIMIT;
  }
  if (kind == RECORD_PROP) {
    const prop *p = get_prop(in);
    VECTOR_PUSH(&in->memory, in->named.props, p);
    return p != NULL;
  }
  if (kind == RECORD_SCOPE) {
    const scope *parent = in->scopes.items[below(in, get(in), in->scopes.count)];
    const prop *assumption = prop_at(in, get(in));
    VECTOR_PUSH(&in->memory, in->scopes, kernel_open(in->checker, parent, assumption));
    return assumption != NULL;
  }
  if (kind == RECORD_RELEASE) {
    while (in->passing.count)
      in->facts.items[in->passing.items[--in->passing.count]] = NULL;
    kernel_release(in->checker);
    return true;
  }
  in->rejecting = false;
  if (kind == RECORD_OFFER) {
    const prop *claim = prop_at(in, get(in));
    const fact *offered = get_fact(in);
    if (claim && !in->rejecting)
      kernel_offer(in->checker, claim, offered);
    return claim != NULL;
  }
  if (kind != RECORD_KEEP)
    VECTOR_PUSH(&in->memory, in->passing, in->facts.count);
  const fact *derived = kind == RECORD_KEEP ? kernel_keep(in->checker, get_fact(in))
                                            : get_step(in, (rule)(kind - RECORD_STEP));
  VECTOR_PUSH(&in->memory, in->facts, derived);
  VECTOR_PUSH(&in->memory, in->rejected, in->rejecting);
  return derived != NULL;
}

static void read_proof(void *data, kernel *k, search_report *report)
{
  reader *in = data;
  (void)report;
  in->checker = k;
  /* Room that is never touched costs nothing, and copying a long list does. */
  in->facts.capacity = bytes_left(in) / TYPICAL_STEP_BYTES + 1;
  in->facts.items = arena_reserve(&in->memory, in->facts.capacity * sizeof(const fact *));
  in->named = numbering_of(&in->memory, in->formula);
  VECTOR_PUSH(&in->memory, in->scopes, kernel_scope(k));
  VECTOR_PUSH(&in->memory, in->facts, NULL);
  VECTOR_PUSH(&in->memory, in->rejected, false);
  bool valid = get(in) == PROOF_FORMAT_VERSION;
  while (valid && in->next < in->end)
    valid = read_record(in) && !in->malformed && kernel_work(k)->steps <= in->budget;
  arena_clear(&in->memory);
}

static void replay(outcome *result, reader in, const unsigned char *bytes, size_t size)
{
  in.next = bytes;
  in.end = size ? bytes + size : bytes;
  kernel_decide(result, in.pool, in.formula, false, read_proof, &in);
}

void replay_outcome(outcome *result, term_pool *pool, const prop *formula,
                    const unsigned char *bytes, size_t size, uint64_t budget)
{
  replay(result, (reader){.pool = pool, .formula = formula, .budget = budget}, bytes, size);
}

bool replay_proves(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                   uint64_t budget)
{
  return replay_filtered(pool, formula, bytes, size, budget, NULL, NULL);
}

bool replay_filtered(term_pool *pool, const prop *formula, const unsigned char *bytes, size_t size,
                     uint64_t budget, replay_filter *accepts, void *data)
{
  outcome result;
  reader in = {
      .pool = pool, .formula = formula, .budget = budget, .accepts = accepts, .filter_data = data};
  replay(&result, in, bytes, size);
  bool proved = result.status == OUTCOME_PROVED;
  outcome_clear(&result);
  return proved;
}
