#include "cli/baseline.h"

#include <math.h>
#include <string.h>

static const char *base_name(const char *path)
{
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

/* No line and no folder is part of it, so a goal may move in its file, and a build on the disk. */
const char *goal_family(arena *memory, const json_t *goal)
{
  return arena_printf(memory, "%s\n%s\n%s\n%s", text_of(goal, "target"),
                      base_name(text_of(goal, "file")), text_of(goal, "function"),
                      text_of(goal, "kind"));
}

static const char *goal_key(arena *memory, const json_t *goal)
{
  char *key = arena_printf(memory, "%s\n%s", goal_family(memory, goal), text_of(goal, "text"));
  char *kept = key;
  for (const char *c = key; *c; c++)
    if (*c != ' ')
      *kept++ = *c;
  *kept = '\0';
  return key;
}

double claim_end(const json_t *claim, bool high)
{
  return number_of(json_object_get(claim, "proved"), high ? "high" : "low",
                   high ? INFINITY : -INFINITY);
}

bool claims_alike(const json_t *a, const json_t *b)
{
  return text_is(a, "unit", text_of(b, "unit")) &&
         json_equal(json_object_get(a, "asked"), json_object_get(b, "asked"));
}

static json_t *copy_fields(const json_t *source, const char *const *keys)
{
  json_t *copy = json_object();
  for (; *keys; keys++)
    json_object_set_new(copy, *keys, json_deep_copy(json_object_get(source, *keys)));
  return copy;
}

/* The bounds of all the copies */

static json_t *number_or_null(double value)
{
  return isfinite(value) ? json_real(value) : json_null();
}

/* Of the first `end` claims. */
static size_t count_alike(const json_t *claims, size_t end, const json_t *model)
{
  size_t count = 0;
  for (size_t i = 0; i < end && i < json_array_size(claims); i++)
    count += claims_alike(json_array_get(claims, i), model);
  return count;
}

/* One copy's claims, and those that only other copies have. */
static json_t *list_claims(const json_t *copies)
{
  static const char *const fields[] = {"text", "unit", "symmetric", "asked", NULL};
  json_t *all = json_array(), *copy = NULL, *claim = NULL;
  size_t i = 0, j = 0;
  json_array_foreach (copies, i, copy) {
    const json_t *claims = json_object_get(copy, "claims");
    json_array_foreach (claims, j, claim)
      if (count_alike(claims, j, claim) == count_alike(all, SIZE_MAX, claim))
        json_array_append_new(all, copy_fields(claim, fields));
  }
  return all;
}

typedef struct {
  double low, high;
} hull;

/* A copy lacks the claims that no input reaches in it. Where it is not clear which of those that
   are alike remain, each of them counts. */
static void include_copy(hull *range, const json_t *copy, const json_t *all, size_t index)
{
  const json_t *model = json_array_get(all, index), *claims = json_object_get(copy, "claims");
  size_t rank = count_alike(all, index, model);
  bool complete = count_alike(claims, SIZE_MAX, model) == count_alike(all, SIZE_MAX, model);
  for (size_t i = 0, seen = 0; i < json_array_size(claims); i++) {
    const json_t *claim = json_array_get(claims, i);
    if (claims_alike(claim, model) && (seen++ == rank || !complete))
      *range = (hull){fmin(range->low, claim_end(claim, false)),
                      fmax(range->high, claim_end(claim, true))};
  }
  if (!complete && goal_has_failed(copy))
    *range = (hull){-INFINITY, INFINITY};
}

static json_t *merge_claims(const json_t *copies)
{
  json_t *all = list_claims(copies), *claim = NULL;
  size_t i = 0;
  json_array_foreach (all, i, claim) {
    hull range = {INFINITY, -INFINITY};
    for (size_t j = 0; j < json_array_size(copies); j++)
      include_copy(&range, json_array_get(copies, j), all, i);
    json_object_set_new(claim, "proved",
                        json_pack("{s:o, s:o}", "low", number_or_null(range.low), "high",
                                  number_or_null(range.high)));
  }
  return all;
}

/* What the copies rest on */

static json_t *values_of(json_t *object)
{
  json_t *values = json_array(), *value = NULL;
  const char *key = NULL;
  json_object_foreach (object, key, value)
    json_array_append(values, value);
  json_decref(object);
  return values;
}

/* By the function that holds a copy, since each caller brings its own assumptions. A contract that
   the build proves is not trusted. */
static json_t *merge_assumptions(arena *memory, const json_t *copies)
{
  static const char *const fields[] = {"kind", "function", "text", "definitions", NULL};
  json_t *by_host = json_object(), *seen = json_object(), *copy = NULL, *entry = NULL;
  size_t i = 0, j = 0;
  json_array_foreach (copies, i, copy) {
    const char *host = text_of(copy, "compiled_in");
    if (*host && !json_object_get(by_host, host))
      json_object_set_new(by_host, host, json_array());
    json_array_foreach (json_object_get(copy, "assumptions"), j, entry) {
      const char *line = text_is(entry, "kind", "assume") ? place_text(memory, entry) : "";
      const char *key = arena_printf(memory, "%s\n%s\n%s", host, line, gap_text(memory, entry));
      if (!json_object_get(seen, key) && !json_object_get(entry, "proved_in"))
        json_array_append_new(json_object_get(by_host, host), copy_fields(entry, fields));
      json_object_set_new(seen, key, json_true());
    }
  }
  json_decref(seen);
  return by_host;
}

static json_t *merge_copies(arena *memory, const json_t *copies)
{
  static const char *const fields[] = {"target",      "function", "kind", "text",
                                       "definitions", "status",   NULL};
  const json_t *first = json_array_get(copies, 0), *copy = NULL;
  json_t *merged = copy_fields(first, fields);
  size_t i = 0;
  json_array_foreach (copies, i, copy)
    if (!goal_has_failed(merged) && !text_is(copy, "status", "compiled-away"))
      json_object_set_new(merged, "status", json_string(text_of(copy, "status")));
  json_object_set_new(merged, "file", json_string(base_name(text_of(first, "file"))));
  json_object_set_new(merged, "claims", merge_claims(copies));
  json_object_set_new(merged, "assumptions", merge_assumptions(memory, copies));
  return merged;
}

static json_t *merge_goals(build_reports *build)
{
  json_t *by_key = json_object(), *goals = json_array(), *entry = NULL;
  const char *key = NULL;
  size_t i = 0;
  json_array_foreach (build->goals, i, entry) {
    key = goal_key(&build->memory, entry);
    if (!json_object_get(by_key, key))
      json_object_set_new(by_key, key, json_array());
    json_array_append(json_object_get(by_key, key), entry);
  }
  json_object_foreach (by_key, key, entry)
    json_array_append_new(goals, merge_copies(&build->memory, entry));
  json_decref(by_key);
  return goals;
}

static json_t *list_unchecked_calls(build_reports *build)
{
  static const char *const fields[] = {"caller", "callee", NULL};
  json_t *calls = json_object(), *call = NULL;
  size_t i = 0;
  json_array_foreach (build->unchecked_calls, i, call)
    json_object_set_new(calls, gap_text(&build->memory, call), copy_fields(call, fields));
  return values_of(calls);
}

static json_t *list_parameters(const build_reports *build)
{
  json_t *by_function = json_object(), *unit = NULL, *function = NULL;
  size_t i = 0, j = 0;
  json_array_foreach (build->units, i, unit)
    json_array_foreach (json_object_get(unit, "functions"), j, function)
      json_object_set(by_function, text_of(function, "name"),
                      json_object_get(function, "parameters"));
  return by_function;
}

json_t *baseline_of(build_reports *build)
{
  return json_pack("{s:s, s:i, s:o, s:o, s:o}", "format", BASELINE_FORMAT, "version",
                   BASELINE_VERSION, "goals", merge_goals(build), "unchecked_calls",
                   list_unchecked_calls(build), "parameters", list_parameters(build));
}

bool write_baseline(FILE *out, build_reports *build)
{
  json_t *baseline = baseline_of(build);
  (void)json_dumpf(baseline, out, JSON_INDENT(1));
  EMIT(out, "\n");
  json_decref(baseline);
  return true;
}
