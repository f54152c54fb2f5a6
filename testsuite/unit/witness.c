/* The counterexample search finds what is there, and nothing that is not. */
#include "check.h"

#include "syntax/script.h"
#include "witness/witness.h"

#define BINARY64 "@r = float<ieee_64, ne>; "
#define BINARY32 "@r = float<ieee_32, ne>; "
#define DOUBLES "@FLT(a, 53) /\\ @FIX(a, -1074) /\\ @FLT(b, 53) /\\ @FIX(b, -1074) /\\ "

/* The script's %s is the first value in a false claim, and the second in a true one. */
static const struct {
  const char *name, *script, *broken, *valid;
} cases[] = {
    {"an end of the range", "{ x in [0.3, 7] -> x * x <= %s }", "48.999999999999", "49"},
    {"a single integer", "{ @FIX(n, 0) /\\ |n| <= 1b31 -> 3 * n - %s <> 0 }", "370370367", "7"},
    {"a narrow branch", "{ |x| <= 1e300 -> (x + 1 in [2.5, 2.500001] -> x <= %s) }", "1.5", "1.6"},
    {"an equality", "{ x in [1, 2] /\\ y = x / 3 + 0.1 -> y <= %s }", "0.76", "0.77"},
    {"underflow", BINARY64 "{ " DOUBLES "|a| <= 1 /\\ b in [%s] -> |r(a * b) -/ a * b| <= 1b-53 }",
     "0.5, 1", "1, 1"},
    {"overflow", BINARY32 "{ x in [0, %s] -> |r(r(x * x) - x)| <= 0x1.fffffep127 }", "0x1.00001p64",
     "0x1.fffffp63"},
    {"an unordered Fast2Sum",
     BINARY64 "s = r(a + b); { " DOUBLES
              "|a| in [1, 9] /\\ |b| <= %s -> s + r(b - r(s - a)) = a + b }",
     "3", "1"},
    {"a quotient as a hypothesis",
     BINARY64 "{ " DOUBLES "|a + b| in [1b-300, 0.01] /\\ |b / a| <= 1b-53 /\\ a <> 0 -> "
              "|r(a * a) -/ (a + b) * (a + b)| <= %s }",
     "3.2e-16", "3.4e-16"},
    {"a relative error as a hypothesis",
     BINARY32 "y r= e * (2 - x * e); { @FLT(x, 24) /\\ @FLT(e, 24) /\\ x in [1e-9, 1e9] /\\ "
              "|e -/ 1 / x| <= 1b-11 -> |y -/ 1 / x| <= %s }",
     "3.4e-7", "4.2e-7"},
    {"a real function",
     BINARY32 "y r= 1 + x * (1 + x * 0.5); "
              "{ @FLT(x, 24) /\\ |x| <= 1b-7 -> |y - exp(x)| <= %s }",
     "1.35e-7", "1.5e-7"},
    {"a guard on high bits",
     "k = int<dn>(n / 1b32); { @FIX(n, 0) /\\ n in [0, 1b64] /\\ "
     "k - 4096 * int<dn>(k / 4096) = 1234 -> n - 1b32 * k <= %s }",
     "4294967294", "4294967295"},
};

static witness search_script(term_pool *pool, const char *format, const char *value)
{
  script parsed;
  syntax_error error;
  const char *at = strstr(format, "%s");
  char *text = arena_printf(&pool->memory, "%.*s%s%s", (int)(at - format), format, value, at + 2);
  if (!CHECK_THAT(script_parse(&parsed, &error, pool, text, strlen(text), false), "%s", text))
    return (witness){0};
  witness_query query = {prop_constant(pool, true), parsed.question.formula, .steps = 400000};
  witness found = witness_search(pool, &query);
  evaluator *point = evaluator_new();
  witness_load(point, &found);
  CHECK(evaluator_holds(point, query.claim) == (found.refuted ? TRUTH_FALSE : TRUTH_TRUE));
  evaluator_free(point);
  return found;
}

static void finds_only_real_counterexamples(void)
{
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    term_pool pool = {0};
    check_report(search_script(&pool, cases[i].script, cases[i].broken).refuted, "refutes %s",
                 cases[i].name);
    witness twin = search_script(&pool, cases[i].script, cases[i].valid);
    check_report(twin.samples > 100 && !twin.refuted, "samples %s", cases[i].name);
    term_pool_clear(&pool);
  }
}

CHECK_MAIN(TEST(finds_only_real_counterexamples))
