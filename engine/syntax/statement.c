/* Declarations and hints. */
#include "syntax/parser.h"
#include "term/walk.h"

enum { PIECE_LIMIT = 1000000 };

static syntax_operator parse_named_operator(parser *p, const char *wanted)
{
  syntax_operator result;
  p->naming_operator = true;
  bool found = parse_operator(p, &result);
  p->naming_operator = false;
  if (found)
    return result;
  if (p->next.kind != TOKEN_NAME)
    parser_fail_expected(p, wanted);
  text_span where = token_span(p->next);
  spelling search = {.written = parser_expect_name(p, wanted)};
  for (const syntax_scope *declared = p->scope; declared; declared = declared->outer)
    if (!declared->value)
      spelling_consider(&search, declared->name);
  for (const operator_word *word = operator_words; word->name; word++)
    spelling_consider(&search, word->name);
  parser_fail(p, where, parser_suggest(p, &search), "expected %s, but '%s' is none", wanted,
              search.written);
}

/* `(a, b, ...)`, with no variable. */
static term_list parse_constants(parser *p)
{
  term_list constants = {0};
  parser_expect(p, '(', "'('");
  do {
    size_t offset = p->next.offset;
    const term *constant = parse_term(p);
    if (term_has_variable(constant))
      parser_fail(p, parser_span_from(p, offset), NULL, "expected a constant");
    VECTOR_PUSH(&p->pool->memory, constants, constant);
  } while (parser_accept(p, ','));
  parser_expect(p, ')', "',' or ')'");
  return constants;
}

static syntax_operator parse_table(parser *p)
{
  size_t offset = p->next.offset;
  parser_advance(p);
  term_list entries = parse_constants(p);
  for (size_t i = 0; i < entries.count; i++)
    if (entries.items[i]->kind != TERM_CONSTANT)
      parser_fail(p, parser_span_from(p, offset), NULL, "entry %zu of this table is not a number",
                  i);
  return (syntax_operator){.kind = OPERATOR_TABLE,
                           .table = term_table_of(p->pool, entries.items, entries.count)};
}

static syntax_scope parse_alias(parser *p)
{
  syntax_scope declared = {.name = parser_expect_name(p, "a name")};
  parser_expect(p, '=', "'='");
  if (parser_accept(p, '{')) {
    declared.formula = phrase_formula(p, parse_phrase(p, LEVEL_IMPLICATION), false);
    parser_expect(p, '}', "'}'");
  } else if (token_is(p, p->next, "table") && token_after(p, p->next).kind == '(') {
    declared.alias = parse_table(p);
  } else {
    declared.alias = parse_named_operator(p, "an operator such as 'float<ieee_64, ne>'");
    rounding *how = &declared.alias.how;
    if (declared.alias.kind == OPERATOR_ROUND && how->kind != ROUNDING_DIRECTED && !how->instance)
      how->instance = term_new_instance(p->pool);
  }
  return declared;
}

syntax_scope parse_declaration(parser *p)
{
  if (parser_accept(p, '@'))
    return parse_alias(p);
  syntax_scope declared = {.name = parser_expect_name(p, "a name")};
  syntax_operator implicit;
  if (p->next.kind != '=') {
    size_t offset = p->next.offset;
    implicit = parse_named_operator(p, "'=' or a rounding operator");
    text_span where = parser_span_from(p, offset);
    if (implicit.kind != OPERATOR_ROUND)
      parser_fail(p, where, NULL, "rounding operator expected, got '%.*s'", (int)where.length,
                  p->text + offset);
    p->implicit_rounding = arena_copy(&p->scratch, &implicit, sizeof implicit);
  }
  parser_expect(p, '=', "'='");
  declared.value = parse_term(p);
  p->implicit_rounding = NULL;
  return declared;
}

static hint_split parse_split(parser *p)
{
  hint_split split = {.subject = parse_term(p)};
  if (!parser_accept(p, TOKEN_IN))
    return split;
  if (p->next.kind != '(') {
    split.pieces = parse_integer(p, "a number of pieces", 0, PIECE_LIMIT);
    return split;
  }
  term_list points = parse_constants(p);
  split.points = points.items;
  split.point_count = points.count;
  return split;
}

static hint parse_splits(parser *p, hint result)
{
  VECTOR(hint_split) splits = {0};
  do
    VECTOR_PUSH(&p->pool->memory, splits, parse_split(p));
  while (parser_accept(p, ','));
  result.kind = HINT_SPLIT;
  result.splits = splits.items;
  result.split_count = splits.count;
  return result;
}

static const prop *parse_preconditions(parser *p)
{
  const prop *all = prop_constant(p->pool, true);
  do {
    size_t offset = p->next.offset;
    all = prop_and(p->pool, all, phrase_formula(p, parse_phrase(p, LEVEL_IMPLICATION), false));
    if (all->depth > TERM_DEPTH_LIMIT)
      parser_fail(p, parser_span_from(p, offset), NULL,
                  "these preconditions are deeper than the limit of %d", TERM_DEPTH_LIMIT);
  } while (parser_accept(p, ','));
  parser_expect(p, '}', "',' or '}'");
  return all;
}

hint parse_hint(parser *p)
{
  if (parser_accept(p, '$'))
    return parse_splits(p, (hint){0});
  phrase first = parse_phrase(p, LEVEL_IMPLICATION);
  if (first.formula) {
    const prop *target = phrase_formula(p, first, true);
    parser_expect(p, '$', "'$'");
    return parse_splits(p, (hint){.condition = target});
  }
  hint result = {.from = phrase_term(p, first)};
  if (p->next.kind == '~' || p->next.kind == TOKEN_ARROW) {
    result.kind = p->next.kind == '~' ? HINT_APPROXIMATE : HINT_REWRITE;
    parser_advance(p);
    result.to = parse_term(p);
    if (result.kind == HINT_REWRITE && parser_accept(p, '{'))
      result.condition = parse_preconditions(p);
    return result;
  }
  term_list targets = {0};
  VECTOR_PUSH(&p->pool->memory, targets, result.from);
  while (parser_accept(p, ','))
    VECTOR_PUSH(&p->pool->memory, targets, parse_term(p));
  parser_expect(p, '$', targets.count == 1 ? "'->', '~' or '$'" : "'$'");
  return parse_splits(p, (hint){.targets = targets.items, .target_count = targets.count});
}
