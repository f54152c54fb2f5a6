/* The parser on pragmas, against a host with a fixed list of C values. */
#include "check.h"
#include "syntax/pragma.h"
#include "syntax/print.h"

static const char *const lvalues[] = {
    "x",    "y",         "b",        "c",        "i",      "in",
    "ulp",  "s.high",    "p->low",   "(*p).f",   "*q",     "t[3]",
    "t[i]", "t[i+1].hi", "(p)->low", "(s).high", "result", "p->next->low",
    "**r",  "t[p->low]", "δ",
};
enum { LVALUE_COUNT = sizeof lvalues / sizeof *lvalues };

typedef struct {
  term_pool pool;
  const term *values[LVALUE_COUNT];
  const syntax_scope *scope;
  const c_path *last_path;
  size_t comparisons;
  bool hiding;
} fixture;

static host_answer value(void *data, const c_path *path)
{
  fixture *f = data;
  for (size_t i = 0; i < LVALUE_COUNT; i++)
    if (!strcmp(lvalues[i], path->text)) {
      if (!f->values[i])
        f->values[i] = term_variable(&f->pool, path->text, FORMAT_REALS);
      f->last_path = path;
      return (host_answer){.value = f->values[i]};
    }
  if (path->kind == PATH_MEMBER)
    return (host_answer){.message = "no such member"};
  return (host_answer){.message = strcmp(path->text, "p") ? NULL : "a pointer",
                       .similar = strcmp(path->text, "yy") ? NULL : "y"};
}

static host_answer exact(void *data, const c_path *path, const term *known)
{
  term_pool *pool = &((fixture *)data)->pool;
  return (host_answer){.value = term_variable(
                           pool, arena_printf(&pool->memory, "EXACT_%s", path->text), known->grid)};
}

static bool hides(void *data, const syntax_scope *declaration)
{
  (void)declaration;
  return ((fixture *)data)->hiding;
}

static const prop *comparison(void *data, const prop *written, const term *const *sides,
                              size_t count)
{
  ((fixture *)data)->comparisons += count && sides[count - 1];
  return written;
}

/* The pragma's meaning as text, or "OFFSET: MESSAGE; HELP". A `let` enters the scope. */
static const char *meaning(fixture *f, const char *text)
{
  pragma_host host = {f, value, exact, hides, comparison, .long_double_format = {113, -16494}};
  parsed_pragma parsed;
  syntax_error error;
  arena *memory = &f->pool.memory;
  if (!pragma_parse(&parsed, &error, &f->pool, text, f->scope, &host))
    return arena_printf(memory, "%zu: %s%s%s", error.offset, error.message, error.help ? "; " : "",
                        error.help ? error.help : "");
  if (parsed.kind == PRAGMA_HINT) {
    const char *script =
        print_script(memory, &(problem){prop_constant(&f->pool, true), &parsed.hint, 1});
    const char *line = strstr(script, "}\n\n") + 3;
    return arena_string(memory, line, strlen(line) - 1);
  }
  if (parsed.kind != PRAGMA_LET)
    return print_prop(memory, parsed.formula);
  f->scope = scope_extend(memory, f->scope, parsed.declaration);
  return parsed.declaration.value ? print_term(memory, parsed.declaration.value) : "alias";
}

typedef struct {
  const char *text, *expected; /* A final '*' matches any rest. */
} example;

static void check_examples(const example *examples, size_t count)
{
  fixture f = {0};
  for (const example *e = examples; e < examples + count; e++) {
    const char *found = meaning(&f, e->text);
    size_t length = strlen(e->expected);
    CHECK_THAT(
        !strncmp(found, e->expected, e->expected[length - 1] == '*' ? length - 1 : length + 1),
        "'%s' gave '%s'", e->text, found);
  }
  term_pool_clear(&f.pool);
}

#define CHECK_EXAMPLES(...)                                                                        \
  check_examples((example[]){__VA_ARGS__}, sizeof((example[]){__VA_ARGS__}) / sizeof(example))

static void precedence(void)
{
  CHECK_EXAMPLES({"let A = x - y - b", "x - y - b"}, {"let A = x - (y - b)", "x - (y - b)"},
                 {"let A = 12 / -x * y", "12 / -x * y"}, {"let A = -(x * y)", "-(x * y)"},
                 {"let A = ||x| - |y||", "||x| - |y||"}, {"let A = x * *q", "x * *q"},
                 {"let A = - 0.5 + -(1e-3)", "-0.5 + -0.001"},
                 {"prove |x| <= 1 || |y| <= 1 && b == c", "|x| <= 1 \\/ |y| <= 1 /\\ b = c"},
                 {"prove (x < 1 -> y > 2) -> b != 0", "(x < 1 -> y > 2) -> b <> 0"},
                 {"prove not x in [0; 1] /\\ y <= b", "not x in [0, 1] /\\ y <= b"},
                 {"prove ((x + 1) * 2 <= 3);", "(x + 1) * 2 <= 3"});
}

static void split_tokens(void)
{
  CHECK_EXAMPLES({"prove |x - / y| < = 1b - 53 / \\ x < > 0 \\ / @ FIX(x, (-3))",
                  "|x -/ y| <= 1b-53 /\\ x <> 0 \\/ @FIX(x, -3)"},
                 {"prove x\xc2\xa0<= 1", "x <= 1"});
}

static void ranges_and_relative_errors(void)
{
  CHECK_EXAMPLES({"prove x in [y, 2]", "y <= x /\\ x <= 2"},
                 {"prove x in [-pi / 4, 1 + 1b-20]", "x in [-pi / 4, 1 + 1b-20]"},
                 {"prove x + 1 -/ y * 2 in [0, 1]", "x + 1 -/ y * 2 in [0, 1]"},
                 {"prove x -/ y in [1, 2]", "x -/ y in [1, 2] /\\ y <> 0"},
                 {"prove 0.5 >= |x -/ y|", "|x -/ y| <= 0.5"},
                 {"prove |x -/ y| <= b", "|x - y| <= b * |y| /\\ b >= 0"},
                 {"prove x -/ y <= 1", "(y <> 0 \\/ x = 0) /\\ (x - y) / y <= 1"},
                 {"prove |x -/ y| < 1", "|x -/ y| <= 1 /\\ |(x - y) / y| < 1"},
                 {"prove x <= 1 -> x -/ y in ?", "x <= 1 -> x -/ y in ?"},
                 {"assume x in ?", "12: undefined intervals*"},
                 {"prove x in ? -> y <= 1", "11: undefined intervals*"},
                 {"let A = x -/ y", "8: a relative error can only*"});
}

static void c_literals(void)
{
  CHECK_EXAMPLES(
      {"let A = 0.1", "0.1"}, {"let A = 0.1f", "13421773b-27"}, {"let A = -0.1F", "-13421773b-27"},
      {"let A = 0x1.000001p0f", "1"}, {"let A = 0x1.000003p0f", "4194305b-22"},
      {"let A = 1e-45f", "1b-149"}, {"let A = 0.1L", "4153837486827862102824397063376077b-115"},
      {"let A = 010u + 0x1fULL + 5l + 0b11u + 010", "8 + 31 + 5 + 3 + 10"},
      {"let A = ((double)2.22044604925031308084726333618164062e-16L)", "1b-52"},
      {"let A = 3.5e38f", "8: this number is too large*"}, {"let A = 1f", "8: malformed number*"},
      {"let A = 0b101", "8: Gappa reads*"}, {"let A = (float)x", "8: only a number can be cast*"});
}

static void paths(void)
{
  CHECK_EXAMPLES(
      {"let A = s.high + (*p).f * t[ i + 1 ].hi - **r", "s.high + (*p).f * t[i+1].hi - **r"},
      {"let A = ((s).high) + (p)->low + t[p->low]", "(s).high + (p)->low + t[p->low]"},
      {"prove in in [0, δ]", "in >= 0 /\\ in <= δ"}, {"prove x <= b->c <= 1", "x <= b -> c <= 1"},
      {"prove x <= (b) -> c <= 1", "x <= b -> c <= 1"},
      {"prove x <= p -> low -> p -> next -> low <= 1", "x <= p->low -> p->next->low <= 1"},
      {"hint (x) -> y", "x -> y;"}, {"prove p->lwo <= 1", "6: no such member"},
      {"prove x <= p -> y <= 1", "11: a pointer"},
      {"prove x <= yy -> c <= 1", "11: unknown name 'yy'; did you mean 'y'?"},
      {"prove x - exact(t[3]) = 0", "x - EXACT_t[3] = 0"},
      {"prove exact(x + y) = 0", "14: 'exact' takes one C value*"});
  fixture f = {0};
  meaning(&f, "prove 0 <= p->low");
  const c_path *member = f.last_path;
  CHECK(member->kind == PATH_MEMBER && !strcmp(member->name, "low") && member->offset == 11);
  CHECK(member->base->kind == PATH_DEREFERENCE && !strcmp(member->base->base->name, "p"));
  meaning(&f, "prove t[3] <= 0");
  CHECK(f.last_path->kind == PATH_INDEX && term_is_integer(f.last_path->index, 3));
  term_pool_clear(&f.pool);
}

static void declarations(void)
{
  CHECK_EXAMPLES(
      {"@rnd = float<ieee_16, up>", "alias"}, {"let @low = fixed<-3,dn>", "alias"},
      {"let A rnd= -x * 0.1 + low(|y|)",
       "float<11,-24,up>(float<11,-24,up>(-x * 0.1) + fixed<-3,dn>(|y|))"},
      {"let A int<ne>= fma(x, y, t[i + 1].hi)", "fixed<0,ne>(x * y + t[i+1].hi)"},
      {"let Real", "Real"}, {"let pi = 3", "3"}, {"let x = pi + Real", "3 + Real"},
      {"prove x = Reel", "10: unknown name 'Reel'; did you mean 'Real'?"},
      {"prove ulp < ulp<bfloat16>(y)", "ulp < ulp<8,-133>(y)"},
      {"let A rdn= y",
       "6: expected '=' or a rounding operator, but 'rdn' is none; did you mean 'rnd'?"});
  fixture f = {0};
  meaning(&f, "let x = 2");
  CHECK(!strcmp(meaning(&f, "let A = x"), "2"));
  f.hiding = true;
  CHECK(!strcmp(meaning(&f, "let A = x"), "x"));
  term_pool_clear(&f.pool);
}

static void hints(void)
{
  CHECK_EXAMPLES(
      {"hint x / y -> x * (1 / y) { y <> 0, x > 1 }", "x / y -> x * (1 / y) { y <> 0, x > 1 };"},
      {"hint x ~ y", "x ~ y;"}, {"hint $ x in 4, y in (-1, 0.5)", "$ x in 4, y in (-1, 0.5);"},
      {"hint x, y $ b", "x, y $ b;"}, {"hint x <= 1 $ b;", "x <= 1 $ b;"},
      {"hint $ x in (y)", "13: expected a constant"});
}

static void faults(void)
{
  CHECK_EXAMPLES(
      {"", "0: expected 'assume'*"},
      {"assert x <= 1", "0: unknown kind of pragma 'assert'; did you mean 'prove'?"},
      {"prove y in [0.5, 1", "18: expected ']' at the end of the pragma"},
      {"prove x + 1", "11: expected a comparison*"},
      {"prove 0 <= x <= 1", "13: a comparison cannot follow another; join*"},
      {"prove x <= 1 / y <= 2", "17: a comparison cannot follow another; the preprocessor*"},
      {"prove x in [0, 1] / y <= 2", "18: expected '/\\' but found '/'; the preprocessor*"},
      {"prove x <= 1b\xe2\x88\x92"
       "53",
       "13: unexpected Unicode minus sign (U+2212); write '-'"},
      {"prove sinn(x) <= 1", "6: unknown function 'sinn'; did you mean 'sin'?"},
      {"prove fabs(x) <= 1", "6: unknown function 'fabs'; an absolute*"},
      {"prove pow(x) <= 1", "6: incorrect number of arguments*"},
      {"prove float<ieee64, ne>(x) <= 1", "12: unknown format 'ieee64'; did you mean 'ieee_64'?"});
}

static void host_sees_each_comparison(void)
{
  fixture f = {0};
  meaning(&f,
          "prove x < 1 /\\ not x <> y \\/ x in [y, b] /\\ |x -/ y| < b -> @FLT(x, 3) /\\ x in ?");
  CHECK(f.comparisons == 6);
  term_pool_clear(&f.pool);
}

CHECK_MAIN(TEST(precedence), TEST(split_tokens), TEST(ranges_and_relative_errors), TEST(c_literals),
           TEST(paths), TEST(declarations), TEST(hints), TEST(faults),
           TEST(host_sees_each_comparison))
