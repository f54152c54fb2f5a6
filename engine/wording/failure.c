#include "wording/explain.h"

#include <inttypes.h>
#include <string.h>

#include "syntax/print.h"
#include "term/walk.h"
#include "wording/shares.h"
#include "wording/phrases.h"

enum { LONGEST_TEXT = 200, MOST_SHARES = 4, MOST_RANGES = 4 };

const char *say_text(messages *out, const char *text)
{
  size_t length = strlen(text);
  if (length <= LONGEST_TEXT)
    return SAY(out, "'%s'", text);
  /* Cut between two characters of UTF-8. */
  for (length = LONGEST_TEXT; length && ((unsigned char)text[length] & 0xc0) == 0x80;)
    length--;
  return SAY(out, "'%.*s...'", (int)length, text);
}

const char *say_copy(messages *out, const origin *from)
{
  const gappa_marker *marker = from->instruction->marker;
  const origin *outermost = from;
  while (outermost->call)
    outermost = outermost->call;
  const gappa_function *host = outermost->function;
  const char *owner = origin_owner(from);
  if (marker->at_call)
    return SAY(out, " at this call from '%s'", host->name);
  if (owner && strcmp(owner, host->name) != 0)
    return SAY(out, " where '%s' is %s '%s'", owner, from->call ? "called from" : "inlined into",
               host->name);
  if (host->is_clone)
    return SAY(out, " in the clone '%s'", host->symbol);
  /* The instances of a template share their lines. */
  return strpbrk(host->name, "<(") ? SAY(out, " in '%s'", host->name) : "";
}

const char *say_granted(messages *out, const verdict *v)
{
  if (!v->granted)
    return "";
  if (v->granted->from->instruction->marker->pragma == verdict_marker(v)->pragma)
    return ", if the goal held each earlier time";
  return SAY(out, ", if the failed goal of line %u is granted",
             origin_location(v->granted->from).line);
}

const char *say_measure(messages *out, const measure *what)
{
  switch (what->unit) {
  case MEASURE_RELATIVE: return "the relative error";
  case MEASURE_ULP: return "the error";
  case MEASURE_DIFFERENCE: return "the difference of the sides";
  default:
    return what->measured->kind == TERM_CONSTANT
               ? "the value"
               : say_term(&out->memory, what->measured, "the expression");
  }
}

static const char *say_amount(messages *out, const measure *what, const dyadic *value, int digits,
                              mpfr_rnd_t mode)
{
  if (what->unit == MEASURE_ULP)
    return SAY(out, "%s ulp", say_decimal(&out->memory, value, digits, mode));
  return say_number(&out->memory, value, digits, mode);
}

/* The ends are those that were asked for, or are rounded outward. */
static const char *say_ends(messages *out, const measure *what, const interval *range, bool asked)
{
  enum { ASKED_DIGITS = 8 };
  const interval *limits = &what->asked;
  bool symmetric = measure_is_symmetric(what);
  dyadic low = range->low, high = symmetric && !asked ? interval_magnitude(range) : range->high;
  int low_digits = asked ? ASKED_DIGITS : digits_to_tell(&low, limits);
  int high_digits = asked ? ASKED_DIGITS : digits_to_tell(&high, limits);
  mpfr_rnd_t down = asked ? MPFR_RNDN : MPFR_RNDD, up = asked ? MPFR_RNDN : MPFR_RNDU;
  if (interval_is_point(range) && !low.sign)
    return "0";
  if (symmetric || limits->low.infinite > limits->high.infinite)
    return SAY(out, "at most %s", say_amount(out, what, &high, high_digits, up));
  if (limits->high.infinite > limits->low.infinite)
    return SAY(out, "at least %s", say_amount(out, what, &low, low_digits, down));
  return SAY(out, "in [%s, %s]", say_decimal(&out->memory, &low, low_digits, down),
             say_decimal(&out->memory, &high, high_digits, up));
}

const char *say_bound(messages *out, const measure *what, const interval *range)
{
  return say_ends(out, what, range, false);
}

const char *say_asked(messages *out, const measure *what)
{
  return say_ends(out, what, &what->asked, true);
}

/* "the relative error is 2^-53", at the worst sample; or NULL. */
static const char *say_seen(messages *out, const verdict *v, const finding *part)
{
  const measure *what = &part->what;
  dyadic seen;
  if (!part->worst.samples || !measure_at(&seen, &v->set->pool, &part->worst, what))
    return NULL;
  if (measure_is_symmetric(what) && what->unit != MEASURE_VALUE)
    seen = dyadic_abs(&seen);
  int digits = digits_to_tell(&seen, &what->asked);
  if (what->unit == MEASURE_DIFFERENCE) {
    seen = dyadic_abs(&seen);
    return seen.sign
               ? SAY(out, "the sides differ by %s", say_amount(out, what, &seen, digits, MPFR_RNDN))
               : "the sides are equal";
  }
  if (seen.infinite)
    return "the reference value is zero and the computed one is not";
  return SAY(out, "%s is %s", say_measure(out, what),
             say_amount(out, what, &seen, digits, MPFR_RNDZ));
}

static const char *with_inputs(messages *out, const verdict *v, const char *fact)
{
  const char *inputs = say_inputs(&out->memory, v, v->failure);
  return *inputs ? SAY(out, "for %s%s %s", inputs,
                       *fact == '\'' || v->failure->worst.choice ? "," : "", fact)
                 : fact;
}

/* A bound that was proved of one copy says nothing of the others in its function. */
static const char *say_which(const verdict *v)
{
  return v->funds->copies == 1 ? "" : v->goal->inductive ? " there" : " in the copy that fails";
}

/* Side goals */

typedef struct {
  const char *cause;    /* Follows "because of". */
  const char *happens;  /* Follows the operation, for a counterexample. */
  const char *possible; /* The same, where there is none. */
  const char *subject;
} side_words;

static const side_words words_for[] = {
    [SIDE_FINITE] = {"an infinity or a NaN", "gets an infinity or a NaN",
                     "may get an infinity or a NaN", NULL},
    [SIDE_OVERFLOW] = {"an overflow", "overflows", "may overflow", "its value"},
    [SIDE_DIVISION] = {"a division by zero", "divides by zero", "may divide by zero",
                       "the divisor"},
    [SIDE_ROOT] = {"the square root of a negative number", "is invalid",
                   "may have a negative operand", "the operand"},
    [SIDE_SIGNED] = {"a signed overflow", "overflows its signed type",
                     "may overflow its signed type", "its value"},
    [SIDE_CONVERSION] = {"a conversion out of range", "does not fit its integer type",
                         "may not fit its integer type", "the value"},
    [SIDE_SHIFT] = {"a shift count out of range", "has a count out of range",
                    "may have a count out of range", "the count"},
    [SIDE_INDEX] = {"an access out of bounds", "is out of bounds", "may be out of bounds",
                    "the index"},
    [SIDE_ZERO_BITS] = {"counting the zeros of zero", "counts the zeros of zero",
                        "may count the zeros of zero", "the operand"},
    [SIDE_DOMAIN] = {"an expression outside its domain", "is outside its domain",
                     "may be outside its domain", NULL},
};

static const char *say_culprit(messages *out, const side_goal *side)
{
  if (side->kind == SIDE_DOMAIN)
    return SAY(out, "an operation of the pragma on %s",
               say_term(&out->memory, side->subject, "a computed value"));
  if (side->kind == SIDE_INDEX)
    return "this access";
  return say_result(&out->memory, side->from->instruction);
}

static void explain_side(messages *out, const verdict *v)
{
  const finding *part = v->failure;
  const side_goal *side = part->side;
  const side_words *words = &words_for[side->kind];
  gappa_location place = origin_location(side->from);
  const char *culprit = say_culprit(out, side);
  dyadic value;
  measure subject = {MEASURE_VALUE, .measured = side->subject};
  if (!part->worst.refuted) {
    NOTE(out, place, "%s %s", culprit, words->possible);
    const term *measured = part->what.measured;
    bool magnitude = measured && measured != side->subject && measured->kind == TERM_ABS;
    if (words->subject && part->what.unit == MEASURE_VALUE && interval_is_bounded(&part->best) &&
        (magnitude ? measured->left : measured) == side->subject)
      NOTE(out, place, "the best range proved for %s%s%s is %s%s",
           magnitude ? "the magnitude of " : "", words->subject, say_which(v),
           say_interval(&out->memory, &part->best, USUAL_DIGITS), say_granted(out, v));
  } else if (words->subject && side->kind != SIDE_DIVISION && side->kind != SIDE_ZERO_BITS &&
             measure_at(&value, &v->set->pool, &part->worst, &subject)) {
    NOTE(out, place, "%s: %s is %s",
         with_inputs(out, v, SAY(out, "%s %s", culprit, words->happens)), words->subject,
         say_number(&out->memory, &value, USUAL_DIGITS, MPFR_RNDN));
  } else {
    NOTE(out, place, "%s", with_inputs(out, v, SAY(out, "%s %s", culprit, words->happens)));
  }
  if (side->kind == SIDE_FINITE && !v->doubt && side->subject &&
      side->subject->kind == TERM_VARIABLE)
    NOTE(out, origin_location(v->goal->from),
         "give '%s' a range with 'assume' or 'requires', which also makes it finite",
         side->subject->name);
}

/* The goal's own claims */

static void explain_shares(messages *out, const error_budget *budget)
{
  for (size_t i = 0; i < budget->lines.count && i < MOST_SHARES; i++) {
    const budget_line *line = &budget->lines.items[i];
    if (line->share >= 0.02)
      NOTE(out, line->place, "%.0f%% of that %s is from %s", 100 * line->share,
           budget->sampled ? "error" : "bound", line->what);
  }
}

static void explain_best(messages *out, const verdict *v, gappa_location place)
{
  const finding *part = v->failure;
  const measure *what = &part->what;
  if (!what->measured || (part->claim->kind == PROP_EQ && part->worst.refuted))
    return;
  const interval *best = &part->best;
  if ((best->high.infinite && !what->asked.high.infinite) ||
      (best->low.infinite && (!what->asked.low.infinite || best->high.infinite)) ||
      (part->claim->kind == PROP_ENCLOSE && !interval_is_bounded(best))) {
    if (!part->worst.refuted)
      NOTE(out, place, "no bound was found for %s", say_measure(out, what));
    return;
  }
  NOTE(out, place, "best bound proved%s: %s is %s%s", say_which(v), say_measure(out, what),
       say_bound(out, what, best), say_granted(out, v));
}

static void explain_worst_case(messages *out, const verdict *v, gappa_location place)
{
  const outcome_claim *said = v->failure->by;
  const char *text = "";
  walk mentioned = {0};
  walk_prop(&mentioned, v->failure->claim);
  for (size_t i = 0, shown = 0; said && i < said->worst_case.count && shown < MOST_RANGES; i++) {
    const outcome_range *range = &said->worst_case.items[i];
    const goal_unknown *unknown = goal_set_unknown(v->set, range->subject);
    if (range->subject->name && interval_is_bounded(&range->range) &&
        walk_has_seen(&mentioned, range->subject) &&
        (!unknown || unknown->kind <= UNKNOWN_LET || unknown->kind == UNKNOWN_LOOP))
      text = SAY(out, "%s%s%s in %s", text, shown++ ? ", " : "", range->subject->name,
                 say_interval(&out->memory, &range->range,
                              digits_to_tell(&range->range.low, &range->range)));
  }
  walk_clear(&mentioned);
  if (*text)
    NOTE(out, place, "the proof got stuck on %s", text);
}

/* Points at the conjunct that fails, unless the pragma has no other. */
static void explain_part(messages *out, const verdict *v, gappa_location place)
{
  enum { LONGEST_PART = 100 };
  const char *whole = v->goal->text;
  if (!strstr(whole, "/\\") && !strstr(whole, "&&"))
    return;
  const char *text = print_prop(&out->memory, v->failure->claim);
  if (v->findings.count > 1 && strlen(text) <= LONGEST_PART)
    NOTE(out, place, "the part that fails is '%s'", text);
}

/* Whether the claim is that a value is another one, correctly rounded. */
static bool claims_rounding(const verdict *v)
{
  const prop *claim = v->failure->claim;
  return claim->kind == PROP_EQ && claim->b->kind == TERM_ROUND &&
         !goal_set_origin(v->set, claim->b);
}

static void explain_misrounding(messages *out, const verdict *v, gappa_location place)
{
  const finding *part = v->failure;
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  mpq_t computed, wanted;
  mpq_inits(computed, wanted, NULL);
  if (part->worst.refuted && evaluator_exact(computed, point, part->claim->a) &&
      evaluator_exact(wanted, point, part->claim->b))
    NOTE(out, place, "%s is %s, and the correctly rounded value is %s",
         say_term(&out->memory, part->claim->a, "the left side"),
         say_hexadecimal(&out->memory, computed), say_hexadecimal(&out->memory, wanted));
  mpq_clears(computed, wanted, NULL);
  evaluator_free(point);
}

static void explain_claim(messages *out, const verdict *v, gappa_location place)
{
  const finding *part = v->failure;
  if (part->finiteness) {
    const char *value = say_term(&out->memory, part->claim->a->left, "a value that it compares");
    NOTE(out, place, "%s, and a pragma's comparisons are false for those",
         part->worst.refuted ? with_inputs(out, v, SAY(out, "%s is an infinity or a NaN", value))
                             : SAY(out, "%s may be an infinity or a NaN", value));
    return;
  }
  explain_part(out, v, place);
  const char *seen = say_seen(out, v, part);
  if (part->worst.refuted) {
    const measure *what = &part->what;
    if (seen && what->unit != MEASURE_DIFFERENCE)
      seen = SAY(out, "%s, but must be %s", seen, say_asked(out, what));
    if (!seen)
      seen = has_nonfinite_input(v, part)
                 ? "it is false, as is every comparison of an infinity or a NaN in a pragma"
                 : "it is false";
    NOTE(out, place, "%s", with_inputs(out, v, seen));
  } else if (seen && part->claim->kind == PROP_EQ) {
    NOTE(out, place, "it held on each of %" PRIu64 " sampled inputs", part->worst.samples);
  } else if (seen) {
    NOTE(out, place, "worst of %" PRIu64 " samples: %s", part->worst.samples,
         with_inputs(out, v, seen));
  }
  error_budget budget = {.sampled = true};
  if (claims_rounding(v))
    explain_misrounding(out, v, place);
  else
    budget = budget_by_line(&out->memory, v, part, place);
  if (budget.sampled)
    explain_shares(out, &budget);
  explain_best(out, v, place);
  if (!budget.sampled)
    explain_shares(out, &budget);
  if (!part->worst.refuted)
    explain_worst_case(out, v, place);
}

static const char *usual_remedy(unknown_kind kind)
{
  switch (kind) {
  case UNKNOWN_RESULT: return "an 'ensures' on the function would say more";
  case UNKNOWN_OVERWRITTEN: return "copy it to a local first, or use 'restrict'";
  case UNKNOWN_LOOP: return "a stronger 'invariant' would say more";
  case UNKNOWN_STATE: return "say what it holds with 'assume' or 'requires'";
  default: return NULL;
  }
}

static void explain_doubt(messages *out, const verdict *v, gappa_location place)
{
  const goal_unknown *doubt = v->doubt;
  if (v->depends_on_spills)
    NOTE(out, place,
         "that input fails if the x87 %s; '-fexcess-precision=standard' takes the choice from GCC, "
         "and '-msse2 -mfpmath=sse' avoids it",
         v->failure->worst.choice & MACHINE_SPILLS ? "rounds each result again when it is stored"
                                                   : "keeps its results in extended precision");
  if (!doubt)
    return;
  const char *remedy = doubt->remedy ? doubt->remedy : usual_remedy(doubt->kind);
  const char *name = doubt->is_internal || !doubt->variable->name
                         ? "it depends on"
                         : SAY(out, "'%s' stands for", doubt->variable->name);
  NOTE(out, doubt->from ? origin_location(doubt->from) : place,
       "that may never happen, since %s %s%s%s", name,
       doubt->reason ? doubt->reason : "an unknown value", remedy ? "; " : "",
       remedy ? remedy : "");
}

static void explain_unsupported(messages *out, const verdict *v, const char *subject)
{
  const char *reason = v->goal->unsupported ? v->goal->unsupported : v->doubt->reason;
  const origin *from = v->goal->unsupported ? v->goal->unsupported_at : v->doubt->from;
  gappa_location place = origin_location(v->goal->from);
  messages_fail(out, GAPPA_TAG_UNSUPPORTED, place,
                SAY(out, "cannot check %s%s: it depends on something that is not modelled", subject,
                    say_copy(out, v->goal->from)));
  NOTE(out, from ? origin_location(from) : place, "not modelled: %s",
       reason ? reason : "this operation");
}

static void explain_vacuous(messages *out, const verdict *v, const char *subject)
{
  messages_fail(out, GAPPA_TAG_VACUOUS, origin_location(v->goal->from),
                SAY(out, "the hypotheses of %s contradict each other%s, and would prove anything",
                    subject, say_copy(out, v->goal->from)));
  for (size_t i = 0; i < v->goal->trusts.count; i++)
    if (v->goal->trusts.items[i].kind <= TRUST_CONTRACT)
      NOTE(out, origin_location(v->goal->trusts.items[i].from), "%s is one of them",
           say_text(out, v->goal->trusts.items[i].text));
}

static const char *say_subject(messages *out, const goal *g)
{
  const char *text = say_text(out, g->text);
  const gappa_pragma *pragma = g->from->instruction->marker->pragma;
  if (g->kind == GAPPA_REQUIRES)
    return SAY(out, "the requirement %s of '%s'", text, pragma->function);
  return g->kind == GAPPA_INVARIANT ? SAY(out, "the invariant %s", text) : text;
}

static void announce(messages *out, const verdict *v, const char *subject)
{
  const side_goal *side = v->failure ? v->failure->side : NULL;
  const char *where = SAY(out, "%s%s", v->goal->inductive ? " on a later iteration" : "",
                          say_copy(out, v->goal->from));
  gappa_location place = origin_location(v->goal->from);
  bool asks = strchr(v->goal->text, '?') &&
              (side || (v->failure && v->failure->claim->kind == PROP_ENCLOSE));
  if (v->status == VERDICT_FALSE)
    messages_fail(out, GAPPA_TAG_FALSE, place,
                  SAY(out, "%s %s%s%s%s", subject, asks ? "has no answer" : "does not hold", where,
                      side ? ", because of " : "", side ? words_for[side->kind].cause : ""));
  else if (v->status == VERDICT_BUDGET && v->out_of_memory)
    messages_fail(out, GAPPA_TAG_BUDGET, place,
                  SAY(out, "the budget's %zu MB of memory ran out on %s%s",
                      work_memory(v->work.shared->budget) / 1000000, subject, where));
  else if (v->status == VERDICT_BUDGET)
    messages_fail(out, GAPPA_TAG_BUDGET, place,
                  SAY(out, "the budget of %" PRIu64 " steps ran out on %s%s",
                      v->work.shared->budget, subject, where));
  else
    messages_fail(out, GAPPA_TAG_UNPROVED, place,
                  SAY(out, "cannot %s %s%s%s%s", asks ? "answer" : "prove", subject, where,
                      side ? ", because of the risk of " : "",
                      side ? words_for[side->kind].cause : ""));
}

static uint64_t larger_budget(const verdict *v)
{
  uint64_t steps = v->work.shared->budget;
  /* Memory grows only beyond the default. */
  if (v->out_of_memory)
    return 2 * least_of(steps > DEFAULT_BUDGET ? steps : DEFAULT_BUDGET, UINT64_MAX / 2);
  return 10 * least_of(steps, UINT64_MAX / 10);
}

void explain_failure(messages *out, verdict *v)
{
  name_operands(v);
  const char *subject = say_subject(out, v->goal);
  gappa_location place = origin_location(v->goal->from);
  if (v->status == VERDICT_UNSUPPORTED || v->status == VERDICT_VACUOUS) {
    (v->status == VERDICT_VACUOUS ? explain_vacuous : explain_unsupported)(out, v, subject);
    return;
  }
  announce(out, v, subject);
  if (v->failure && v->failure->side)
    explain_side(out, v);
  else if (v->failure)
    explain_claim(out, v, place);
  explain_doubt(out, v, place);
  if (verdict_marker(v)->at_call)
    NOTE(out, verdict_marker(v)->pragma->location, "it is required here");
  if (v->failure)
    explain_changes(out, v);
  if (v->goal->unsupported)
    NOTE(out, v->goal->unsupported_at ? origin_location(v->goal->unsupported_at) : place,
         "it ran out here, while the goal was being stated: %s", v->goal->unsupported);
  else if (v->status == VERDICT_BUDGET && v->funds->copies > 1)
    NOTE(out, place, "its %zu copies in '%s' share that budget%s", v->funds->copies,
         v->goal->from->function->name,
         v->goal->kind == GAPPA_INVARIANT ? "" : "; in a loop, an 'invariant' is proved only once");
  if (v->status == VERDICT_BUDGET)
    NOTE(out, place, "raise the limit with '-fplugin-arg-gappa-budget=%" PRIu64 "'",
         larger_budget(v));
}
