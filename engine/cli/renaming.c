#include "cli/renaming.h"

#include <string.h>

#include "cli/statement.h"
#include "syntax/vocabulary.h"

/* A contract names little but parameters, so that is where to look if their list is not known. */
static void note_names(arena *memory, json_t *by_function, const json_t *statement)
{
  const char *function = text_of(statement, "function"), *name = NULL;
  if (!json_object_get(by_function, function))
    json_object_set_new(by_function, function, json_object());
  json_t *all = json_object_get(by_function, function), *value = NULL;
  json_t *names = names_in(memory, text_of(statement, "text"));
  json_t *definition = NULL;
  size_t i = 0;
  json_array_foreach (json_object_get(statement, "definitions"), i, definition)
    json_object_update_new(
        names, names_in(memory, json_is_string(definition) ? json_string_value(definition) : ""));
  bool is_input = !text_is(statement, "kind", "prove") && !text_is(statement, "kind", "invariant");
  json_object_foreach (names, name, value)
    if (!is_reserved_word(name) && strcmp(name, "result") != 0 &&
        !json_is_true(json_object_get(all, name)))
      json_object_set_new(all, name, json_boolean(is_input));
  json_decref(names);
}

/* For each function, the names in its pragmas, in order: true if a hypothesis or a contract has it.
 */
static json_t *names_by_function(arena *memory, const json_t *baseline, bool with_assumptions)
{
  json_t *by_function = json_object(), *goal = NULL, *list = NULL, *entry = NULL;
  const char *host = NULL;
  size_t i = 0, j = 0;
  json_array_foreach (json_object_get(baseline, "goals"), i, goal) {
    note_names(memory, by_function, goal);
    json_t *assumptions = with_assumptions ? json_object_get(goal, "assumptions") : NULL;
    json_object_foreach (assumptions, host, list)
      json_array_foreach (list, j, entry)
        note_names(memory, by_function, entry);
  }
  return by_function;
}

/* Of the parameter, or of the first part of one that is an aggregate; or -1. */
static long position_of(arena *memory, const json_t *parameters, const char *name)
{
  for (size_t i = 0; i < json_array_size(parameters); i++) {
    const char *part = json_string_value(json_array_get(parameters, i));
    if (part && !strcmp(arena_string(memory, part, strcspn(part, ".[")), name))
      return (long)i;
  }
  return -1;
}

typedef struct {
  json_t *names;
  const json_t *parameters; /* NULL if not known. */
} vocabulary;

static bool may_be_renamed(arena *memory, vocabulary before, vocabulary after, const char *old,
                           const char *new)
{
  long was = position_of(memory, before.parameters, old);
  long is = position_of(memory, after.parameters, new);
  if (position_of(memory, after.parameters, old) >= 0 ||
      position_of(memory, before.parameters, new) >= 0)
    return false;
  if (before.parameters && after.parameters)
    return was == is && is >= 0;
  if (before.parameters || after.parameters)
    return was >= 0 || is >= 0;
  return json_is_true(json_object_get(after.names, new));
}

/* Pairs each name that went with the first that came and that may be its new spelling. */
static json_t *pair_names(arena *memory, vocabulary before, vocabulary after)
{
  json_t *renaming = json_object(), *taken = json_object(), *value = NULL;
  const char *old = NULL, *new = NULL;
  json_object_foreach (before.names, old, value) {
    json_t *candidates = json_object_get(after.names, old) ? NULL : after.names;
    json_object_foreach (candidates, new, value)
      if (!json_object_get(before.names, new) && !json_object_get(taken, new) &&
          may_be_renamed(memory, before, after, old, new)) {
        json_object_set_new(renaming, old, json_string(new));
        json_object_set_new(taken, new, json_true());
        break;
      }
  }
  json_decref(taken);
  return renaming;
}

json_t *find_renamings(arena *memory, const json_t *before, const json_t *after)
{
  bool has_assumptions = json_object_get(before, "parameters");
  json_t *old = names_by_function(memory, before, true);
  json_t *new = names_by_function(memory, after, has_assumptions);
  json_t *renamings = json_object(), *names = NULL;
  const char *function = NULL;
  json_object_foreach (old, function, names) {
    vocabulary was = {names, json_object_get(json_object_get(before, "parameters"), function)};
    vocabulary is = {json_object_get(new, function),
                     json_object_get(json_object_get(after, "parameters"), function)};
    json_object_set_new(renamings, function, pair_names(memory, was, is));
  }
  json_decref(old);
  json_decref(new);
  return renamings;
}
