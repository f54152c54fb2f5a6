/* --baseline and --compare. A goal is known by its target, the base name of its file, its function
   and its text, so that it may move within the file and the build may move on the disk. */
#include "cli/reports.h"

#include <math.h>
#include <string.h>

static const char *base_name(const char *path)
{
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static const char *goal_key(arena *memory, const json_t *goal)
{
  char *key = arena_printf(memory, "%s\n%s\n%s\n%s\n%s", text_of(goal, "target"),
                           base_name(text_of(goal, "file")), text_of(goal, "function"),
                           text_of(goal, "kind"), text_of(goal, "text"));
  char *kept = key;
  for (const char *c = key; *c; c++)
    if (*c != ' ')
      *kept++ = *c;
  *kept = '\0';
  return key;
}

static double end_of(const json_t *claim, bool high)
{
  return number_of(json_object_get(claim, "proved"), high ? "high" : "low",
                   high ? INFINITY : -INFINITY);
}

static bool same_claim(const json_t *a, const json_t *b)
{
  return text_is(a, "unit", text_of(b, "unit")) &&
         json_equal(json_object_get(a, "asked"), json_object_get(b, "asked"));
}

/* The claim of `others` that is to them what claim `index` is to `claims`. A copy of a goal may
   have lost a claim to constant folding, so its position does not say. */
static json_t *counterpart(const json_t *others, const json_t *claims, size_t index)
{
  const json_t *claim = json_array_get(claims, index);
  size_t rank = 0;
  for (size_t i = 0; i < index; i++)
    rank += same_claim(json_array_get(claims, i), claim);
  for (size_t i = 0; i < json_array_size(others); i++)
    if (same_claim(json_array_get(others, i), claim) && !rank--)
      return json_array_get(others, i);
  return NULL;
}

static json_t *copy_fields(const json_t *source, const char *const *keys)
{
  json_t *copy = json_object();
  for (; *keys; keys++)
    json_object_set_new(copy, *keys, json_deep_copy(json_object_get(source, *keys)));
  return copy;
}

static json_t *number_or_null(double value)
{
  return isfinite(value) ? json_real(value) : json_null();
}

static void merge_copy(json_t *merged, const json_t *goal)
{
  static const char *const fields[] = {"text", "unit", "symmetric", "asked", "proved", NULL};
  if (!goal_has_failed(merged) && !text_is(goal, "status", "compiled-away"))
    json_object_set_new(merged, "status", json_string(text_of(goal, "status")));
  json_t *kept = json_object_get(merged, "claims"), *claims = json_object_get(goal, "claims");
  for (size_t i = 0; i < json_array_size(claims); i++) {
    const json_t *claim = json_array_get(claims, i);
    json_t *known = counterpart(kept, claims, i), *hull = json_object_get(known, "proved");
    if (!known) {
      json_array_append_new(kept, copy_fields(claim, fields));
      continue;
    }
    double low = fmin(end_of(known, false), end_of(claim, false));
    double high = fmax(end_of(known, true), end_of(claim, true));
    json_object_set_new(hull, "low", number_or_null(low));
    json_object_set_new(hull, "high", number_or_null(high));
  }
}

/* By key: each goal once, with the worst status and the widest bounds of its copies. */
static json_t *merge_goals(arena *memory, const json_t *goals)
{
  static const char *const fields[] = {"target", "function", "kind", "text", "status", NULL};
  json_t *by_key = json_object();
  const json_t *goal = NULL;
  size_t i = 0;
  json_array_foreach (goals, i, goal) {
    const char *key = goal_key(memory, goal);
    if (!json_object_get(by_key, key)) {
      json_t *merged = copy_fields(goal, fields);
      json_object_set_new(merged, "file", json_string(base_name(text_of(goal, "file"))));
      json_object_set_new(merged, "claims", json_array());
      json_object_set_new(by_key, key, merged);
    }
    merge_copy(json_object_get(by_key, key), goal);
  }
  return by_key;
}

bool write_baseline(FILE *out, build_reports *build)
{
  json_t *by_key = merge_goals(&build->memory, build->goals), *goals = json_array(), *goal = NULL;
  const char *key = NULL;
  json_object_foreach (by_key, key, goal)
    json_array_append(goals, goal);
  json_t *baseline = json_pack("{s:s, s:i, s:o}", "format", BASELINE_FORMAT, "version",
                               BASELINE_VERSION, "goals", goals);
  (void)json_dumpf(baseline, out, JSON_INDENT(1));
  EMIT(out, "\n");
  json_decref(baseline);
  json_decref(by_key);
  return true;
}

/* How much wider a bound is than another, as a share of the other's magnitude. */
static double growth(const json_t *before, const json_t *after)
{
  double low = end_of(before, false), high = end_of(before, true);
  double size = fmax(isfinite(low) ? fabs(low) : 0, isfinite(high) ? fabs(high) : 0);
  double wider = fmax(low - end_of(after, false), end_of(after, true) - high);
  if (json_is_true(json_object_get(before, "symmetric")))
    wider = fmax(-end_of(after, false), end_of(after, true)) - fmax(-low, high);
  return wider > 0 ? wider / size : 0;
}

typedef struct {
  FILE *out;
  arena *memory;
  double tolerance;
  size_t regressions, improvements;
} comparison;

static void tell(comparison *c, const json_t *goal, const char *word, const char *detail)
{
  print_plain(c->out, "%s: %s: %s: %s %s\n", word, text_of(goal, "file"), text_of(goal, "function"),
              text_of(goal, "kind"), text_of(goal, "text"));
  print_plain(c->out, "  %s\n", detail);
}

static void compare_claim(comparison *c, const json_t *goal, const json_t *before,
                          const json_t *after)
{
  bool worse = growth(before, after) > c->tolerance;
  if (!worse && growth(after, before) <= c->tolerance)
    return;
  ++*(worse ? &c->regressions : &c->improvements);
  const char *change =
      worse ? arena_printf(c->memory, ", %.3g%% wider", 100 * growth(before, after)) : "";
  tell(c, goal, worse ? "worse" : "better",
       arena_printf(c->memory, "%s: was %s, is now %s%s", text_of(before, "text"),
                    range_text(c->memory, before, "proved"), range_text(c->memory, after, "proved"),
                    change));
}

static void compare_goal(comparison *c, const json_t *before, const json_t *after)
{
  if (!after) {
    c->regressions++;
    tell(c, before, "gone",
         "no report has it; if it was reworded or removed, write a new baseline");
    return;
  }
  if (text_is(before, "status", "proved") && !text_is(after, "status", "proved")) {
    c->regressions++;
    tell(c, before, "worse",
         arena_printf(c->memory, "was proved, is now %s", text_of(after, "status")));
    return;
  }
  const json_t *claims = json_object_get(before, "claims");
  for (size_t i = 0; i < json_array_size(claims); i++) {
    const json_t *now = counterpart(json_object_get(after, "claims"), claims, i);
    if (now)
      compare_claim(c, before, json_array_get(claims, i), now);
  }
}

bool compare_with_baseline(FILE *out, build_reports *build, const json_t *baseline,
                           double tolerance)
{
  comparison c = {out, &build->memory, .tolerance = tolerance};
  json_t *before = merge_goals(c.memory, json_object_get(baseline, "goals"));
  json_t *after = merge_goals(c.memory, build->goals), *goal = NULL;
  const char *key = NULL;
  size_t added = 0;
  json_object_foreach (before, key, goal)
    compare_goal(&c, goal, json_object_get(after, key));
  json_object_foreach (after, key, goal)
    if (!json_object_get(before, key)) {
      added++;
      c.regressions += goal_has_failed(goal);
      tell(&c, goal, "new", text_of(goal, "status"));
    }
  EMIT(out, "Against a baseline of %zu goals: %zu worse or gone, %zu better, %zu new.\n",
       json_object_size(before), c.regressions, c.improvements, added);
  json_decref(before);
  json_decref(after);
  return !c.regressions;
}
