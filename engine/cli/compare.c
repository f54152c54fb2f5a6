/* --compare: whether a build proves all that its baseline did, as well and on no more trust. */
#include "cli/baseline.h"

#include <math.h>
#include <string.h>

#include "cli/renaming.h"
#include "cli/statement.h"

typedef struct {
  FILE *out;
  arena *memory;
  double tolerance;
  const json_t *goals; /* The build's. */
  json_t *renamings;
  size_t regressions, improvements;
} comparison;

static void tell(comparison *c, const json_t *goal, const char *word, const char *detail)
{
  c->regressions += !strcmp(word, "worse") || !strcmp(word, "gone");
  c->improvements += !strcmp(word, "better");
  print_plain(c->out, "%s: %s: %s: %s %s\n", word, text_of(goal, "file"), text_of(goal, "function"),
              text_of(goal, "kind"), text_of(goal, "text"));
  print_plain(c->out, "  %s\n", detail);
}

/* A statement of the baseline, in the build's names. */
static json_t *in_new_names(const comparison *c, const json_t *statement)
{
  return statement_renamed(c->memory, statement,
                           json_object_get(c->renamings, text_of(statement, "function")));
}

static bool implies(const json_t *premise, const json_t *conclusion)
{
  json_t *premises = json_pack("[O]", premise);
  bool holds = statements_imply(premises, conclusion);
  json_decref(premises);
  return holds;
}

/* Bounds */

/* How much wider a bound is than another, as a share of the other's magnitude. */
static double growth(const json_t *before, const json_t *after)
{
  double low = claim_end(before, false), high = claim_end(before, true);
  double size = fmax(isfinite(low) ? fabs(low) : 0, isfinite(high) ? fabs(high) : 0);
  double wider = fmax(low - claim_end(after, false), claim_end(after, true) - high);
  if (json_is_true(json_object_get(before, "symmetric")))
    wider = fmax(-claim_end(after, false), claim_end(after, true)) - fmax(-low, high);
  return wider > 0 ? wider / size : 0;
}

static void compare_claim(comparison *c, const json_t *goal, const json_t *before,
                          const json_t *after, bool may_improve)
{
  bool worse = growth(before, after) > c->tolerance;
  if (!worse && (!may_improve || growth(after, before) <= c->tolerance))
    return;
  const char *change =
      worse ? arena_printf(c->memory, ", %.3g%% wider", 100 * growth(before, after)) : "";
  tell(c, goal, worse ? "worse" : "better",
       arena_printf(c->memory, "%s: was %s, is now %s%s", text_of(before, "text"),
                    range_text(c->memory, before, "proved"), range_text(c->memory, after, "proved"),
                    change));
}

/* The claim of `others` that is to them what claim `index` is to `claims`, or NULL. */
static const json_t *counterpart(const json_t *others, const json_t *claims, size_t index)
{
  const json_t *claim = json_array_get(claims, index), *same_place = json_array_get(others, index);
  size_t rank = 0;
  for (size_t i = 0; i < index; i++)
    rank += claims_alike(json_array_get(claims, i), claim);
  if (json_array_size(others) == json_array_size(claims) &&
      text_is(same_place, "unit", text_of(claim, "unit")) &&
      (json_array_size(claims) == 1 || text_is(same_place, "text", text_of(claim, "text"))))
    return same_place;
  for (size_t i = 0; i < json_array_size(others); i++)
    if (claims_alike(json_array_get(others, i), claim) && !rank--)
      return json_array_get(others, i);
  return NULL;
}

/* Assumptions */

/* An `assume` that becomes a `requires` is checked at more places, and the reverse at fewer. */
static bool may_stand_for(const json_t *old, const json_t *entry)
{
  return text_is(old, "function", text_of(entry, "function")) &&
         (text_is(old, "kind", text_of(entry, "kind")) ||
          (text_is(old, "kind", "assume") && text_is(entry, "kind", "requires")));
}

static size_t count_equal(const json_t *list, size_t end, const json_t *statement)
{
  size_t count = 0;
  for (size_t i = 0; i < end && i < json_array_size(list); i++)
    count += statements_equal(json_array_get(list, i), statement);
  return count;
}

/* Whether entry `index` of `now` trusts nothing that the list `old` did not. */
static bool was_trusted(const comparison *c, const json_t *old, const json_t *now, size_t index)
{
  const json_t *entry = json_array_get(now, index), *candidate = NULL;
  json_t *premises = json_array();
  size_t i = 0, repeats = 0;
  json_array_foreach (old, i, candidate)
    if (may_stand_for(candidate, entry) ||
        (text_is(entry, "kind", "library") && text_is(candidate, "kind", "library")))
      json_array_append_new(premises, in_new_names(c, candidate));
  /* The same words at another line are about other values. */
  for (i = 0; i < index && text_is(entry, "kind", "assume"); i++)
    repeats += may_stand_for(json_array_get(now, i), entry) &&
               statements_equal(json_array_get(now, i), entry);
  bool trusted = repeats || text_is(entry, "kind", "library")
                     ? count_equal(premises, SIZE_MAX, entry) > repeats
                     : statements_imply(premises, entry);
  json_decref(premises);
  return trusted;
}

/* Returns whether the goal rests on no more than it did. A new caller may assume what it likes. */
static bool compare_assumptions(comparison *c, const json_t *before, const json_t *after)
{
  json_t *by_host = json_object_get(before, "assumptions"), *list = NULL, *entry = NULL;
  if (!json_object_size(by_host))
    return true;
  json_t *anywhere = json_array(), *told = json_object();
  const char *host = NULL;
  size_t i = 0;
  json_object_foreach (by_host, host, list)
    json_array_extend(anywhere, list);
  json_object_foreach (json_object_get(after, "assumptions"), host, list) {
    const json_t *old = json_object_get(by_host, host);
    json_array_foreach (list, i, entry) {
      const char *text = gap_text(c->memory, entry);
      bool is_own = text_is(entry, "function", text_of(after, "function"));
      if ((!old && !is_own) || json_object_get(told, text) ||
          was_trusted(c, old ? old : anywhere, list, i))
        continue;
      json_object_set_new(told, text, json_true());
      tell(c, before, "worse", arena_printf(c->memory, "it now rests on more: %s", text));
    }
  }
  bool same = !json_object_size(told);
  json_decref(anywhere);
  json_decref(told);
  return same;
}

/* Goals */

/* How the build's claim stands to the baseline's. */
typedef enum {
  CLAIM_SAME,
  CLAIM_STRONGER,
  CLAIM_WEAKER,
  CLAIM_REDEFINED,
  CLAIM_UNRELATED
} relation;

static bool are_related(const comparison *c, const json_t *before, const json_t *after,
                        relation how)
{
  json_t *old = in_new_names(c, before);
  if (how == CLAIM_REDEFINED)
    json_object_del(old, "definitions");
  bool related = how == CLAIM_STRONGER ? implies(after, old)
                 : how == CLAIM_WEAKER ? implies(old, after)
                                       : statements_equal(old, after);
  json_decref(old);
  return related;
}

static bool has_own_goal(const comparison *c, const char *function)
{
  const json_t *goal = NULL;
  size_t i = 0;
  json_array_foreach (c->goals, i, goal)
    if (text_is(goal, "function", function) && !text_is(goal, "kind", "requires"))
      return true;
  return false;
}

/* Returns whether the claim is no weaker. */
static bool compare_wording(comparison *c, const json_t *before, const json_t *after, relation how)
{
  bool redefined = how != CLAIM_SAME && are_related(c, before, after, CLAIM_REDEFINED);
  const char *now = redefined ? "a 'let' that it uses has changed"
                              : arena_printf(c->memory, "it is now %s", text_of(after, "text"));
  /* A function that is proved for more inputs may ask less of its callers. */
  if (how == CLAIM_WEAKER && text_is(after, "kind", "requires") &&
      has_own_goal(c, text_of(after, "function")))
    tell(c, before, "better", arena_printf(c->memory, "it asks less: %s", now));
  else if (how >= CLAIM_WEAKER)
    tell(c, before, "worse",
         arena_printf(c->memory, "it %s less: %s", how == CLAIM_WEAKER ? "claims" : "may claim",
                      now));
  else if (how == CLAIM_STRONGER && !text_is(after, "kind", "requires") &&
           !are_related(c, before, after, CLAIM_WEAKER))
    tell(c, before, "better", arena_printf(c->memory, "it claims more: %s", now));
  return how < CLAIM_WEAKER;
}

static void compare_goal(comparison *c, const json_t *before, const json_t *after, relation how)
{
  bool was_proved = text_is(before, "status", "proved");
  if (was_proved ? !text_is(after, "status", "proved")
                 : goal_has_failed(after) && !goal_has_failed(before)) {
    tell(c, before, "worse",
         arena_printf(c->memory, "was %s, is now %s", text_of(before, "status"),
                      text_of(after, "status")));
    return;
  }
  bool is_as_strong = compare_wording(c, before, after, how);
  is_as_strong &= compare_assumptions(c, before, after);
  const json_t *claims = json_object_get(before, "claims");
  for (size_t i = 0; i < json_array_size(claims); i++) {
    const json_t *now = counterpart(json_object_get(after, "claims"), claims, i);
    if (now)
      compare_claim(c, before, json_array_get(claims, i), now, is_as_strong);
  }
}

typedef struct {
  const json_t *now; /* NULL if the goal is gone. */
  relation how;
} pairing;

/* Pairs the goals that stand in one relation, and takes them out of `unpaired`, which is by family.
 */
static void pair_goals(pairing *pairs, const comparison *c, const json_t *old, json_t *unpaired,
                       relation how)
{
  for (size_t i = 0; i < json_array_size(old); i++) {
    const json_t *before = json_array_get(old, i);
    json_t *family = json_object_get(unpaired, goal_family(c->memory, before));
    for (size_t j = 0; !pairs[i].now && j < json_array_size(family); j++)
      if (are_related(c, before, json_array_get(family, j), how)) {
        pairs[i] = (pairing){json_array_get(family, j), how};
        json_array_remove(family, j);
      }
  }
}

/* Returns the number of new goals. */
static size_t compare_goals(comparison *c, const json_t *old)
{
  json_t *unpaired = json_object(), *goal = NULL, *family = NULL;
  const char *key = NULL;
  size_t i = 0, added = 0;
  json_array_foreach (c->goals, i, goal) {
    key = goal_family(c->memory, goal);
    if (!json_object_get(unpaired, key))
      json_object_set_new(unpaired, key, json_array());
    json_array_append(json_object_get(unpaired, key), goal);
  }
  pairing *pairs = ARENA_NEW(c->memory, pairing, json_array_size(old));
  for (relation how = CLAIM_SAME; how < CLAIM_UNRELATED; how++)
    pair_goals(pairs, c, old, unpaired, how);
  json_array_foreach (old, i, goal)
    if (pairs[i].now)
      compare_goal(c, goal, pairs[i].now, pairs[i].how);
    else
      tell(c, goal, "gone",
           "no report has it, nor a goal that implies it; if that is meant, write a new baseline");
  json_object_foreach (unpaired, key, family)
    json_array_foreach (family, i, goal) {
      added++;
      c->regressions += goal_has_failed(goal);
      tell(c, goal, "new", text_of(goal, "status"));
    }
  json_decref(unpaired);
  return added;
}

static void compare_unchecked_calls(comparison *c, const json_t *before, const json_t *after)
{
  const json_t *call = NULL;
  size_t i = 0;
  json_array_foreach (before ? after : NULL, i, call) {
    bool known = false;
    for (size_t j = 0; j < json_array_size(before) && !known; j++)
      known = json_equal(json_array_get(before, j), call);
    c->regressions += !known;
    if (!known) {
      print_plain(c->out, "worse: %s\n", gap_text(c->memory, call));
      EMIT(c->out, "  its requirements are not checked at this call\n");
    }
  }
}

bool compare_with_baseline(FILE *out, build_reports *build, const json_t *baseline,
                           double tolerance)
{
  json_t *now = baseline_of(build);
  const json_t *old = json_object_get(baseline, "goals");
  comparison c = {out, &build->memory, tolerance, json_object_get(now, "goals"),
                  .renamings = find_renamings(&build->memory, baseline, now)};
  size_t added = compare_goals(&c, old);
  compare_unchecked_calls(&c, json_object_get(baseline, "unchecked_calls"),
                          json_object_get(now, "unchecked_calls"));
  if (number_of(baseline, "version", 0) == 1)
    EMIT(out, "This baseline has version 1, which holds no hypotheses; a new one would compare "
              "those too.\n");
  EMIT(out, "Against a baseline of %zu goals: %zu worse or gone, %zu better, %zu new.\n",
       json_array_size(old), c.regressions, c.improvements, added);
  json_decref(c.renamings);
  json_decref(now);
  return !c.regressions;
}
