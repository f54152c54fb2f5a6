/* The forms that speak of the machine rather than of real numbers, and so stand only in pragmas:
   `isnan` and its kin, `implements`, and the rounding mode. */
#include "syntax/parser.h"
#include "term/walk.h"

/* <math.h> makes macros of the plain names. */
static const struct {
  const char *name;
  predicate_kind kind;
} predicates[] = {{"isnan", PREDICATE_ISNAN},
                  {"__builtin_isnan", PREDICATE_ISNAN},
                  {"isinf", PREDICATE_ISINF},
                  {"__builtin_isinf", PREDICATE_ISINF},
                  {"__builtin_isinf_sign", PREDICATE_ISINF},
                  {"isfinite", PREDICATE_ISFINITE},
                  {"__builtin_isfinite", PREDICATE_ISFINITE},
                  {"signbit", PREDICATE_SIGNBIT},
                  {"__builtin_signbit", PREDICATE_SIGNBIT}};

static bool find_predicate(const parser *p, predicate_kind *kind)
{
  for (size_t i = 0; i < sizeof predicates / sizeof *predicates; i++)
    if (token_is(p, p->next, predicates[i].name)) {
      *kind = predicates[i].kind;
      return true;
    }
  return false;
}

bool starts_float_predicate(parser *p)
{
  predicate_kind kind;
  return find_predicate(p, &kind) && token_after(p, p->next).kind == '(';
}

static _Noreturn void fail_unavailable(parser *p, text_span where)
{
  parser_fail(p, where, NULL,
              p->host ? "this form cannot be evaluated here"
                      : "this speaks of the machine, and stands only in a pragma");
}

static const prop *ask_host(parser *p, const float_predicate *written, size_t offset)
{
  const char *complaint = NULL;
  if (p->conditions)
    parser_fail(p, parser_span_from(p, offset), "state each case with '->'",
                "this cannot be the condition of a 'select'");
  if (!p->host->predicate)
    fail_unavailable(p, parser_span_from(p, offset));
  const prop *meaning = p->host->predicate(p->host->data, written, &complaint);
  if (!meaning)
    parser_fail(p, parser_span_from(p, offset), NULL, "%s", complaint);
  return meaning;
}

static c_argument as_subject(parser *p, phrase read, const char *form)
{
  if (!read.path)
    parser_fail(p, parser_span_from(p, read.offset), "an expression or a 'let' is a real number",
                "'%s' is said of one C value", form);
  return (c_argument){read.value, read.path};
}

const prop *parse_float_predicate(parser *p)
{
  token name = p->next;
  float_predicate written = {0};
  if (!p->host)
    fail_unavailable(p, token_span(name));
  find_predicate(p, &written.kind);
  const char *form = parser_expect_name(p, "a name");
  parser_expect(p, '(', "'('");
  written.subject = as_subject(p, parse_phrase(p, LEVEL_RELATIVE), form);
  parser_expect(p, ')', "')'");
  return ask_host(p, &written, name.offset);
}

bool starts_implements(const parser *p)
{
  return p->host && token_is(p, p->next, "implements");
}

static void parse_accuracy(parser *p, float_predicate *written)
{
  if (token_is(p, p->next, "rounded")) {
    parser_advance(p);
    written->is_directed = true;
    written->way = parse_mode_direction(p);
  } else if (token_is(p, p->next, "within")) {
    parser_advance(p);
    size_t offset = p->next.offset;
    written->ulps = parse_term(p);
    if (term_has_variable(written->ulps))
      parser_fail(p, parser_span_from(p, offset), NULL, "the number of ulps must be a constant");
    if (!token_is(p, p->next, "ulp"))
      parser_fail_expected(p, "'ulp'");
    parser_advance(p);
  }
}

const prop *parse_implements(parser *p, phrase subject)
{
  float_predicate written = {.kind = PREDICATE_IMPLEMENTS,
                             .subject = as_subject(p, subject, "implements")};
  parser_advance(p);
  token name = p->next;
  if (name.kind != TOKEN_NAME || token_after(p, name).kind != '(')
    parser_fail_expected(p, "a function with its arguments, such as 'exp(x)',");
  written.function = arena_string(&p->pool->memory, p->text + name.offset, name.end - name.offset);
  p->capturing = &written;
  written.application = parse_call(p);
  p->capturing = NULL;
  parse_accuracy(p, &written);
  return ask_host(p, &written, subject.offset);
}

direction parse_mode_direction(parser *p)
{
  static const direction ways[] = MODE_DIRECTIONS;
  for (size_t i = 0; i < MODE_COUNT; i++)
    if (token_is(p, p->next, direction_words[ways[i]])) {
      parser_advance(p);
      return ways[i];
    }
  parser_fail_expected(p, "'ne', 'up', 'dn' or 'zr'");
}

const prop *mode_is(parser *p, direction way, const term **mode)
{
  static const direction ways[] = MODE_DIRECTIONS;
  if (!p->host || !p->host->mode)
    fail_unavailable(p, (text_span){p->next.previous_end - 1, 1});
  if (p->in_old)
    parser_fail(p, (text_span){p->next.previous_end - 1, 1}, "round outside the 'old'",
                "the rounding mode on entry cannot be named");
  long index = 0;
  while (ways[index] != way)
    index++;
  *mode = p->host->mode(p->host->data);
  return (*mode)->kind == TERM_CONSTANT ? prop_constant(p->pool, term_is_integer(*mode, index))
                                        : prop_eq(p->pool, *mode, term_integer(p->pool, index));
}
