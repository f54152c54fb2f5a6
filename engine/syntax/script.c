#include "syntax/script.h"

#include "syntax/parser.h"
#include "syntax/text.h"
#include "term/walk.h"

static void name_term(parser *p, syntax_scope declared, text_span where)
{
  const char *old = declared.value->name;
  /* A number's spelling is its first name. */
  if (old && !is_digit(old[0]) && old[0] != '-')
    parser_warn(
        p, where,
        arena_printf(&p->pool->memory, "renaming identifier '%s' as '%s'", old, declared.name),
        NULL);
  term_set_name(p->pool, declared.value, declared.name);
}

static void parse_definition(parser *p)
{
  if (p->next.kind != TOKEN_NAME && p->next.kind != '@')
    parser_fail_expected(p, "a definition or '{'");
  token name = p->next.kind == '@' ? token_after(p, p->next) : p->next;
  syntax_scope declared = parse_declaration(p);
  const syntax_scope *earlier = parser_find(p, name);
  if (earlier)
    parser_fail(p, token_span(name),
                earlier->value && earlier->value->kind == TERM_VARIABLE
                    ? "it is already in use as a variable: define it before its first use"
                    : NULL,
                "redefinition of identifier '%s'", declared.name);
  if (p->read_pi && token_is(p, name, "pi"))
    parser_fail(p, token_span(name), "define it before its first use",
                "redefinition of identifier 'pi'");
  parser_expect(p, ';', "an operator or ';'");
  if (declared.value)
    name_term(p, declared, token_span(name));
  parser_declare(p, declared);
}

static void parse_script(parser *p, void *opaque)
{
  script *result = opaque;
  while (!parser_accept(p, '{'))
    parse_definition(p);
  result->question.formula = phrase_formula(p, parse_phrase(p, LEVEL_IMPLICATION), true);
  parser_expect(p, '}', "an operator or '}'");
  VECTOR(hint) hints = {0};
  VECTOR(text_span) spans = {0};
  while (p->next.kind != TOKEN_END) {
    size_t offset = p->next.offset;
    VECTOR_PUSH(&p->pool->memory, hints, parse_hint(p));
    VECTOR_PUSH(&p->pool->memory, spans, parser_span_from(p, offset));
    parser_expect(p, ';', "an operator or ';'");
  }
  result->question.hints = hints.items;
  result->question.hint_count = hints.count;
  result->hint_spans = spans.items;
  result->scope = p->scope;
}

typedef struct {
  bool has_pi, has_variable;
} leaves;

static void note_leaf(void *data, const term *t)
{
  leaves *found = data;
  found->has_pi = found->has_pi || t->kind == TERM_PI;
  found->has_variable = found->has_variable || t->kind == TERM_VARIABLE;
}

static bool before_any_variable(void *data, const term *t)
{
  (void)t;
  return !((leaves *)data)->has_variable;
}

static void note_hypothesis_on_pi(void *data, const prop *atom)
{
  leaves found = {0};
  walk search = {.data = &found, .visit_term = note_leaf, .descend = before_any_variable};
  walk_prop(&search, atom);
  walk_clear(&search);
  *(bool *)data = *(bool *)data || (found.has_pi && !found.has_variable);
}

bool script_parse(script *result, syntax_error *error, term_pool *pool, const char *text,
                  size_t length, bool reverted_fma)
{
  const parser start = {.pool = pool,
                        .text = text,
                        .length = length,
                        .output = result,
                        .reverted_fma = reverted_fma,
                        .divisor_offset = SIZE_MAX,
                        .error = error};
  parser p = start;
  *result = (script){0};
  if (!parser_run(&p, parse_script, result))
    return false;
  /* To Gappa, pi is a name like any other. A script that assumes something of pi alone means that.
   */
  bool describes_pi = false;
  for (const prop *rest = result->question.formula; p.read_pi && rest->kind == PROP_IMPLIES;
       rest = rest->right)
    visit_hypotheses(prop_not(pool, rest->left), note_hypothesis_on_pi, &describes_pi);
  if (!describes_pi)
    return true;
  for (const syntax_scope *declared = result->scope; declared; declared = declared->outer)
    if (declared->value)
      term_set_name(pool, declared->value, NULL);
  p = start;
  p.pi_is_variable = true;
  *result = (script){0};
  return parser_run(&p, parse_script, result);
}

bool script_next_option(text_span *option, const char *text, size_t length)
{
  size_t at = option->offset + option->length;
  bool in_options = option->length > 0;
  while (at < length) {
    if (in_options && !is_space(text[at])) {
      *option = (text_span){at, 0};
      while (at + option->length < length && !is_space(text[at + option->length]))
        option->length++;
      return true;
    }
    if (text[at] != '#') {
      in_options = in_options && text[at] != '\n';
      at++;
    } else if (at + 1 < length && text[at + 1] == '@') {
      in_options = true;
      at += 2;
    } else {
      const char *line_end = memchr(text + at, '\n', length - at);
      at = line_end ? (size_t)(line_end - text) : length;
    }
  }
  return false;
}
