/* --sarif: the failures and what is trusted, in SARIF 2.1.0 for code review tools. */
#include "cli/reports.h"

#include <string.h>

#include "syntax/text.h"

static const struct {
  const char *id, *meaning;
} rules[] = {
    {"gappa-false", "An input breaks the goal or one of its side goals."},
    {"gappa-unproved", "The goal has neither a proof nor a counterexample."},
    {"gappa-budget", "The work limit ran out."},
    {"gappa-unsupported", "The goal depends on something that is not modelled."},
    {"gappa-vacuous", "The hypotheses contradict each other."},
    {"gappa-syntax", "A pragma is malformed."},
    {"gappa-proved", "The goal holds for the compiled code."},
    {"gappa-trusted", "The proofs take this for granted."},
    {"gappa-unchecked-call", "The callee's requirements are not checked at this call."},
    {"gappa-unused-block", "No unit defines the function that this block specifies."},
};

/* In a SARIF message, braces are placeholders and `[text](target)` is a link. */
static json_t *message(arena *memory, const char *text)
{
  bool looks_linked = strstr(text, "](");
  text_builder plain = {.memory = memory};
  for (; *text; text++) {
    const char one[] = {*text, '\0'};
    if (*text == '{' || *text == '}')
      text_append(&plain, one);
    else if (looks_linked && strchr("[]\\", *text))
      text_append(&plain, "\\");
    text_append(&plain, one);
  }
  return json_pack("{s:s}", "text", text_finish(&plain));
}

static const char *uri(arena *memory, const char *path)
{
  text_builder text = {.memory = memory};
  text_append(&text, *path == '/' ? "file://" : "");
  for (; *path; path++) {
    bool plain = is_word_character(*path) || strchr("/.-~", *path);
    text_append(&text, arena_printf(memory, plain ? "%c" : "%%%02X", (unsigned char)*path));
  }
  return text_finish(&text);
}

static json_t *location(arena *memory, const json_t *entry)
{
  json_t *physical =
      json_pack("{s:{s:s}}", "artifactLocation", "uri", uri(memory, text_of(entry, "file")));
  double line = number_of(entry, "line", 0), column = number_of(entry, "column", 0);
  if (line >= 1 && line <= INT32_MAX)
    json_object_set_new(physical, "region",
                        json_pack("{s:i, s:i}", "startLine", (int)line, "startColumn",
                                  column >= 1 && column <= INT32_MAX ? (int)column : 1));
  return json_pack("{s:o}", "physicalLocation", physical);
}

static json_t *add_result(json_t *results, arena *memory, const json_t *entry, const char *rule,
                          const char *level, const char *text)
{
  const char *kind = strcmp(level, "none") != 0      ? "fail"
                     : !strcmp(rule, "gappa-proved") ? "pass"
                                                     : "informational";
  json_t *result =
      json_pack("{s:s, s:s, s:s, s:o, s:[o]}", "ruleId", rule, "kind", kind, "level", level,
                "message", message(memory, text), "locations", location(memory, entry));
  json_array_append_new(results, result);
  return result;
}

static void add_diagnostics(json_t *results, arena *memory, const json_t *unit)
{
  json_t *notes = NULL;
  const json_t *said = NULL;
  size_t i = 0;
  json_array_foreach (json_object_get(unit, "diagnostics"), i, said) {
    if (!text_is(said, "severity", "note")) {
      json_t *result = add_result(results, memory, said, text_of(said, "tag"),
                                  text_is(said, "severity", "error") ? "error" : "warning",
                                  text_of(said, "message"));
      json_object_set_new(result, "relatedLocations", notes = json_array());
    } else if (notes) {
      json_t *note = location(memory, said);
      json_object_set_new(note, "id", json_integer((json_int_t)json_array_size(notes)));
      json_object_set_new(note, "message", message(memory, text_of(said, "message")));
      json_array_append_new(notes, note);
    }
  }
}

static void add_gaps(json_t *results, arena *memory, const json_t *list, const char *rule,
                     const char *level)
{
  const json_t *entry = NULL;
  size_t i = 0;
  json_array_foreach (list, i, entry)
    add_result(results, memory, entry, rule, level, gap_text(memory, entry));
}

bool write_sarif(FILE *out, build_reports *build)
{
  arena *memory = &build->memory;
  json_t *results = json_array(), *described = json_array();
  const json_t *entry = NULL;
  size_t i = 0;
  for (i = 0; i < sizeof rules / sizeof *rules; i++)
    json_array_append_new(described, json_pack("{s:s, s:{s:s}}", "id", rules[i].id,
                                               "shortDescription", "text", rules[i].meaning));
  json_array_foreach (build->units, i, entry)
    add_diagnostics(results, memory, entry);
  json_array_foreach (build->goals, i, entry)
    if (text_is(entry, "status", "proved"))
      add_result(results, memory, entry, "gappa-proved", "none", text_of(entry, "text"));
  add_gaps(results, memory, build->trusted, "gappa-trusted", "none");
  add_gaps(results, memory, build->unchecked_calls, "gappa-unchecked-call", "note");
  add_gaps(results, memory, build->unused_blocks, "gappa-unused-block", "note");
  json_t *log = json_pack("{s:s, s:s, s:[{s:{s:{s:s, s:s, s:o}}, s:o}]}", "$schema",
                          "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0",
                          "runs", "tool", "driver", "name", "gcc-gappa", "version", GAPPA_VERSION,
                          "rules", described, "results", results);
  (void)json_dumpf(log, out, JSON_INDENT(1));
  EMIT(out, "\n");
  json_decref(log);
  return true;
}
