/* Scripts, through the public header alone. */
#include "check.h"

#include "gappa.h"

static const struct {
  const char *script;
  bool proved;
  gappa_tag tag;      /* Of the first message. */
  const char *phrase; /* Of some message. */
} cases[] = {
    {"{ x in [1, 2] -> x * x in ? }", true, GAPPA_TAG_NONE, "x * x in [1, 4]"},
    {"{ x in [1, 2] -> x * x <= 3.5 }", false, GAPPA_TAG_FALSE, "x = 0x1p+1"},
    {"{ x in [1, 2] -> }", false, GAPPA_TAG_SYNTAX, "expected"},
    {"{ x in [1, 2] -> x <= 2 } x -> x + 1;", false, GAPPA_TAG_SYNTAX, "identity"},
};

static void scripts_get_their_verdicts(void)
{
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    gappa_result *result =
        gappa_prove_script("s.g", cases[i].script, strlen(cases[i].script), NULL);
    bool said = false;
    for (size_t j = 0; j < result->diagnostic_count; j++)
      said |= strstr(result->diagnostics[j].message, cases[i].phrase) != NULL;
    check_report(said && result->proved == cases[i].proved &&
                     result->diagnostics[0].tag == cases[i].tag,
                 "%s", cases[i].script);
    gappa_result_free(result);
  }
}

CHECK_MAIN(TEST(scripts_get_their_verdicts))
