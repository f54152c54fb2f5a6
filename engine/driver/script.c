/* gappa_prove_script: the library's way to prove a script. */
#include "base/deep_call.h"
#include "syntax/print.h"
#include "syntax/script.h"
#include "verify/attempt.h"
#include "wording/messages.h"
#include "wording/phrases.h"

typedef struct {
  const char *name, *text;
  size_t length;
  const gappa_options *options;
  messages *out;
} request;

static gappa_location place_of(const request *asked, size_t offset)
{
  gappa_location place = {.file = asked->name, .line = 1, .column = 1};
  for (size_t i = 0; i < offset && i < asked->length; i++) {
    bool ends_line = asked->text[i] == '\n';
    place.line += ends_line;
    place.column = ends_line ? 1 : place.column + 1;
  }
  return place;
}

static bool check_hints(const request *asked, term_pool *pool, const script *parsed)
{
  for (size_t i = 0; i < parsed->question.hint_count; i++) {
    const hint *h = &parsed->question.hints[i];
    if (h->kind == HINT_REWRITE && prover_check_hint(pool, h) != HINT_VALID)
      messages_fail(asked->out, GAPPA_TAG_SYNTAX, place_of(asked, parsed->hint_spans[i].offset),
                    "this hint could not be shown to be an identity");
  }
  return asked->out->result.proved;
}

static void tell_counterexample(const request *asked, const witness *found)
{
  messages *out = asked->out;
  gappa_location place = {.file = asked->name};
  messages_fail(out, GAPPA_TAG_FALSE, place,
                SAY(out, "'%s' does not hold", print_prop(&out->memory, found->part)));
  const char *inputs = "";
  for (size_t i = 0; i < found->inputs.count; i++)
    inputs = SAY(out, "%s%s%s = %s", inputs, i ? ", " : "", found->inputs.items[i].variable->name,
                 say_hexadecimal(&out->memory, found->inputs.items[i].value->value));
  if (*inputs)
    NOTE(out, place, "it is false for %s", inputs);
}

static void tell_claim(const request *asked, const outcome_claim *said)
{
  messages *out = asked->out;
  if (!said->measured || said->vacuous || (said->proved && said->claim->kind != PROP_ENCLOSE))
    return;
  const char *subject = print_term(&out->memory, said->measured);
  if (said->reference)
    subject = SAY(out, "%s -/ %s", subject, print_term(&out->memory, said->reference));
  NOTE(out, (gappa_location){.file = asked->name}, "%s%s in %s",
       said->proved ? "" : "best bound proved: ", subject,
       say_interval(&out->memory, &said->best, 17));
}

static void prove(const request *asked, term_pool *pool, const problem *question)
{
  enum { SAMPLING_STEPS = 2000000 };
  proving shared;
  proving_init(&shared, asked->options);
  budget funds = budget_for(shared.budget, 1);
  attempts work = {.shared = &shared, .pool = pool, .funds = &funds};
  outcome result = attempt(&work, question, shared.budget);
  if (result.status != OUTCOME_PROVED) {
    witness_query query = {prop_constant(pool, true), question->formula, .steps = SAMPLING_STEPS};
    witness found = witness_search(pool, &query);
    bool spent = result.status == OUTCOME_BUDGET;
    if (found.refuted)
      tell_counterexample(asked, &found);
    else
      messages_fail(asked->out, spent ? GAPPA_TAG_BUDGET : GAPPA_TAG_UNPROVED,
                    (gappa_location){.file = asked->name},
                    spent ? "the budget ran out; a larger one may help"
                          : "cannot prove the script");
  }
  for (size_t i = 0; i < result.claims.count; i++)
    tell_claim(asked, &result.claims.items[i]);
  proving_clear(&shared);
}

static void parse_and_prove(void *data)
{
  const request *asked = data;
  term_pool pool = {0};
  script parsed;
  syntax_error error;
  if (!script_parse(&parsed, &error, &pool, asked->text, asked->length, false)) {
    gappa_location place = place_of(asked, error.offset);
    messages_fail(asked->out, GAPPA_TAG_SYNTAX, place, SAY(asked->out, "%s", error.message));
    if (error.help)
      NOTE(asked->out, place, "%s", error.help);
  } else if (check_hints(asked, &pool, &parsed)) {
    prove(asked, &pool, &parsed.question);
  }
  term_pool_clear(&pool);
}

gappa_result *gappa_prove_script(const char *name, const char *text, size_t length,
                                 const gappa_options *options)
{
  const gappa_options defaults = {0};
  request asked = {name, text, length, options ? options : &defaults,
                   messages_new(options && options->warn)};
  if (!deep_call(parse_and_prove, &asked))
    messages_refuse_thread(asked.out, name);
  return messages_finish(asked.out);
}
