/* Operators with parameters in angle brackets, and their aliases. */
#include <string.h>

#include "syntax/parser.h"

/* Tells `ulp<ieee_32>(x)` from a comparison of a variable named ulp. */
static bool has_parameters(parser *p)
{
  token t = token_after(p, p->next);
  if (t.kind != '<')
    return false;
  if (token_is(p, p->next, "float") || token_is(p, p->next, "int"))
    return true;
  do
    t = token_after(p, t);
  while (t.kind == TOKEN_NAME || t.kind == TOKEN_NUMBER || t.kind == ',' || t.kind == '-' ||
         t.kind == '+' || t.kind == '(' || t.kind == ')');
  if (t.kind == TOKEN_GE)
    return p->naming_operator;
  return t.kind == '>' && (p->naming_operator || token_after(p, t).kind == '(');
}

static _Noreturn void fail_unknown(parser *p, spelling search, const char *what, const char *known)
{
  const char *help = parser_suggest(p, &search);
  parser_fail(p, parser_span_from(p, p->next.previous_end - strlen(search.written)),
              help ? help : known, "unknown %s '%s'", what, search.written);
}

static direction parse_direction(parser *p)
{
  spelling search = {.written = parser_expect_name(p, "a rounding direction, such as 'ne',")};
  for (direction way = 0; direction_words[way]; way++)
    if (!strcmp(direction_words[way], search.written))
      return way;
  fail_unknown(p, search, "rounding direction",
               "the directions are zr, aw, dn, up, od, ne, no, nz, na, nd and nu");
}

static int32_t parse_exponent(parser *p)
{
  return parse_integer(p, "an exponent", -SYNTAX_EXPONENT_LIMIT, SYNTAX_EXPONENT_LIMIT);
}

static format parse_format_name(parser *p)
{
  spelling search = {.written = parser_expect_name(p, "a format")};
  for (const format_word *word = format_words; word->name; word++) {
    if (!strcmp(word->name, search.written))
      return word->grid;
    spelling_consider(&search, word->name);
  }
  fail_unknown(p, search, "format",
               "the formats are ieee_16, bfloat16, ieee_32, ieee_64, ieee_128 and x86_80");
}

static format parse_format(parser *p, const operator_word *word)
{
  format grid = FORMAT_REALS;
  bool may_be_fixed = word->rounding != ROUNDING_RELATIVE && word->kind != OPERATOR_ENCODE &&
                      word->kind != OPERATOR_DECODE;
  if (may_be_fixed && token_is(p, p->next, "any")) {
    parser_advance(p);
    parser_expect(p, ',', "','");
    grid.min_exponent = parse_exponent(p);
    return grid;
  }
  if (p->next.kind == TOKEN_NAME) {
    if (word->rounding == ROUNDING_RELATIVE)
      parser_fail_expected(p, "a precision");
    return parse_format_name(p);
  }
  grid.precision = parse_integer(p, "a precision", 1, SYNTAX_EXPONENT_LIMIT);
  if (p->next.kind == ',' && token_after(p, p->next).kind != TOKEN_NAME) {
    parser_advance(p);
    grid.min_exponent = parse_exponent(p);
  } else if (word->kind >= OPERATOR_ULP) {
    parser_fail_expected(p, "',' and the smallest exponent");
  }
  return grid;
}

static syntax_operator parse_parameters(parser *p, const operator_word *word)
{
  syntax_operator result = {word->kind, .how = {.kind = word->rounding, .grid = FORMAT_INTEGERS}};
  parser_advance(p);
  parser_expect(p, '<', "'<'");
  if (word->parameters & TAKES_FORMAT)
    result.how.grid = parse_format(p, word);
  if (word->parameters & TAKES_EXPONENT)
    result.how.grid.min_exponent = parse_exponent(p);
  if (word->parameters & TAKES_DIRECTION) {
    if (word->parameters != TAKES_DIRECTION)
      parser_expect(p, ',', "',' and a rounding direction");
    result.is_dynamic = token_is(p, p->next, "dyn");
    if (result.is_dynamic)
      parser_advance(p);
    else
      result.how.direction = parse_direction(p);
  }
  /* In `y float<53, ne>= x`, the bracket and the equal sign are two tokens. */
  if (p->next.kind == TOKEN_GE)
    p->next = (token){'>', p->next.offset, p->next.offset + 1, p->next.previous_end};
  parser_expect(p, '>', "'>'");
  return result;
}

bool parse_operator(parser *p, syntax_operator *result)
{
  const syntax_scope *declared = parser_find(p, p->next);
  if (declared && !declared->value && !declared->formula) {
    *result = declared->alias;
    parser_advance(p);
    return true;
  }
  for (const operator_word *word = operator_words; word->name; word++)
    if (token_is(p, p->next, word->name) && has_parameters(p)) {
      *result = parse_parameters(p, word);
      return true;
    }
  return false;
}

typedef struct {
  syntax_operator applied;
  const term *result;
} application;

static const term *round_in_mode(parser *p, syntax_operator applied, const term *operand)
{
  static const direction ways[] = MODE_DIRECTIONS;
  const term *result = NULL, *mode;
  applied.is_dynamic = false;
  for (size_t i = 0; i < MODE_COUNT; i++) {
    const prop *holds = mode_is(p, ways[i], &mode);
    applied.how.direction = ways[i];
    if (holds->kind == PROP_FALSE)
      continue;
    const term *rounded = apply_rounding(p, &applied, operand);
    result = result ? term_select(p->pool, holds, rounded, result) : rounded;
  }
  return result;
}

/* Unless an alias has made it one function, an unknown rounding is another at each application, and
   the same wherever that application is repeated. */
const term *apply_rounding(parser *p, const syntax_operator *applied, const term *operand)
{
  if (applied->is_dynamic)
    return round_in_mode(p, *applied, operand);
  rounding how = applied->how;
  if (how.kind == ROUNDING_DIRECTED || how.instance)
    return term_round(p->pool, how, operand);
  uint64_t key = hash_mix(hash_mix(operand->id, (uint32_t)how.grid.precision),
                          (uint32_t)how.grid.min_exponent);
  for (const application *known; (known = map_get(&p->applications, key)); key++)
    if (known->result->left == operand && known->applied.kind == applied->kind &&
        known->applied.how.kind == how.kind && known->applied.how.direction == how.direction &&
        format_equal(known->applied.how.grid, how.grid))
      return known->result;
  how.instance = term_new_instance(p->pool);
  if (applied->kind == OPERATOR_FMA_REL && !p->reverted_fma)
    how.direction = WRITTEN_AS_FMA;
  application made = {*applied, term_round(p->pool, how, operand)};
  map_put(&p->scratch, &p->applications, key, arena_copy(&p->scratch, &made, sizeof made));
  return made.result;
}

const term *parse_application(parser *p, const syntax_operator *applied, size_t offset)
{
  term_pool *pool = p->pool;
  const term *x[3];
  size_t count = applied->kind >= OPERATOR_ADD_REL && applied->kind <= OPERATOR_MUL_REL ? 2 : 1;
  parse_arguments(p, x, applied->kind == OPERATOR_FMA_REL ? 3 : count, offset);
  switch (applied->kind) {
  case OPERATOR_ROUND: break;
  case OPERATOR_ADD_REL: x[0] = term_add(pool, x[0], x[1]); break;
  case OPERATOR_SUB_REL: x[0] = term_sub(pool, x[0], x[1]); break;
  case OPERATOR_MUL_REL: x[0] = term_mul(pool, x[0], x[1]); break;
  case OPERATOR_FMA_REL: x[0] = fused_multiply_add(p, x); break;
  case OPERATOR_ULP: return term_in_format(pool, TERM_ULP, applied->how.grid, x[0]);
  case OPERATOR_ENCODE: return term_in_format(pool, TERM_ENCODE, applied->how.grid, x[0]);
  case OPERATOR_DECODE: return term_in_format(pool, TERM_DECODE, applied->how.grid, x[0]);
  case OPERATOR_TABLE: return term_lookup(pool, applied->table, x[0]);
  }
  return apply_rounding(p, applied, x[0]);
}
