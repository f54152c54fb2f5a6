/* Reads reports, and merges those of a build. */
#include "cli/reports.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/source.h"
#include "cli/statement.h"
#include "output/report.h"
#include "syntax/encoding.h"
#include "verify/place.h"

/* Windows shells add a byte-order mark to what they redirect, or turn it into UTF-16, which has
   null bytes. No code page is guessed: the parser refuses what is not UTF-8. */
static const char *as_utf8(arena *memory, const char *bytes, size_t *length)
{
  if (memchr(bytes, 0, *length))
    return encoding_normalize(memory, bytes, length);
  size_t mark = *length >= 3 && !memcmp(bytes, "\xef\xbb\xbf", 3) ? 3 : 0;
  *length -= mark;
  return bytes + mark;
}

static json_t *parse_file(FILE *file, const char *path)
{
  enum { LARGEST_FILE = 1 << 30 };
  arena memory = {0};
  size_t length = 0;
  const char *text = read_bytes(&memory, file, LARGEST_FILE, &length);
  json_t *root = NULL;
  json_error_t error;
  if (ferror(file))
    say("Error: cannot read '%s': %s.\n", path, strerror(errno));
  else if (length > LARGEST_FILE)
    say("Error: '%s' is larger than the limit of %d MiB.\n", path, LARGEST_FILE >> 20);
  else if (!(text = as_utf8(&memory, text, &length)))
    say("Error: '%s' is binary data, or damaged UTF-16 or UTF-32 text.\n", path);
  else if (!(root = json_loadb(text, length, JSON_DECODE_INT_AS_REAL, &error)))
    print_plain(stderr, "%s:%d: Error: this is not valid JSON: %s.\n", path, error.line,
                error.text);
  arena_clear(&memory);
  return root;
}

json_t *load_versioned(const char *path, const char *format, int version)
{
  FILE *file = fopen(path, "rb");
  if (!file) {
    say("Error: cannot read '%s': %s.\n", path, strerror(errno));
    return NULL;
  }
  json_t *root = parse_file(file, path);
  (void)fclose(file);
  double found = number_of(root, "version", 0);
  if (text_is(root, "format", format) && (found < 1 || found > version)) {
    say("Error: '%s' has version %g of its format, and this gappa-check reads up to version %d.\n",
        path, found, version);
    json_decref(root);
    return NULL;
  }
  return root;
}

/* A folder may hold other JSON files, such as a baseline. */
static bool load_report(build_reports *build, const char *path, bool in_folder)
{
  json_t *unit = load_versioned(path, REPORT_FORMAT, REPORT_VERSION);
  bool ours = text_is(unit, "format", REPORT_FORMAT);
  bool whole = ours && json_is_array(json_object_get(unit, "goals"));
  bool fine = whole || (unit && !ours && in_folder);
  if (whole)
    json_array_append(build->units, unit);
  if (unit && !fine)
    say("Error: '%s' is not a report of the plugin.\n", path);
  json_decref(unit);
  return fine;
}

static int is_json(const struct dirent *entry)
{
  const char *dot = strrchr(entry->d_name, '.');
  return entry->d_name[0] != '.' && dot && !strcmp(dot, ".json");
}

static bool load_path(build_reports *build, const char *path)
{
  struct dirent **entries = NULL;
  int count = scandir(path, &entries, is_json, alphasort);
  if (count < 0)
    return load_report(build, path, false);
  bool fine = true;
  size_t before = json_array_size(build->units);
  for (int i = 0; i < count; i++) {
    const char *file = arena_printf(&build->memory, "%s/%s", path, entries[i]->d_name);
    fine = fine && load_report(build, file, true);
    free(entries[i]);
  }
  free(entries);
  if (fine && json_array_size(build->units) == before) {
    say("Error: '%s' holds no report; compile with -fplugin-arg-gappa-report=%s.\n", path, path);
    return false;
  }
  return fine;
}

/* Appends the entries whose place, names and text have not been seen. */
static void merge_new(build_reports *build, json_t *into, json_t *seen, const json_t *entry)
{
  const char *key =
      arena_printf(&build->memory, "%s\n%s\n%s\n%s\n%s\n%s", place_text(&build->memory, entry),
                   text_of(entry, "kind"), text_of(entry, "text"), text_of(entry, "function"),
                   text_of(entry, "caller"), text_of(entry, "callee"));
  if (json_object_get(seen, key))
    return;
  json_object_set_new(seen, key, json_true());
  json_array_append(into, (json_t *)entry);
}

/* Units may reach one header by different paths. */
static const char *block_key(arena *memory, const json_t *block)
{
  const char *place = place_text(memory, block), *slash = strrchr(place, '/');
  return arena_printf(memory, "%s\n%s", slash ? slash + 1 : place, text_of(block, "function"));
}

static void find_unused_blocks(build_reports *build)
{
  json_t *settled = json_object(), *unit = NULL, *block = NULL;
  size_t i = 0, j = 0;
  for (int used = 1; used >= 0; used--)
    json_array_foreach (build->units, i, unit)
      json_array_foreach (json_object_get(unit, "blocks"), j, block) {
        const char *key = block_key(&build->memory, block);
        if (json_is_true(json_object_get(block, "used")) != used || json_object_get(settled, key))
          continue;
        json_object_set_new(settled, key, json_true());
        if (!used)
          json_array_append(build->unused_blocks, block);
      }
  json_decref(settled);
}

static void merge_unit(build_reports *build, json_t *seen, const json_t *unit)
{
  static const char *const inherited[] = {"target", "flags", "source"};
  json_t *entry = NULL;
  size_t i = 0;
  json_array_foreach (json_object_get(unit, "goals"), i, entry) {
    for (size_t j = 0; j < sizeof inherited / sizeof *inherited; j++)
      json_object_set_new(entry, inherited[j], json_string(text_of(unit, inherited[j])));
    json_t *definitions = json_object_get(unit, "definitions");
    const json_t *assumptions = json_object_get(entry, "assumptions");
    statement_attach_definitions(&build->memory, entry, definitions);
    for (size_t j = 0; j < json_array_size(assumptions); j++)
      statement_attach_definitions(&build->memory, json_array_get(assumptions, j), definitions);
    json_array_append(build->goals, entry);
  }
  json_array_foreach (json_object_get(unit, "trusted"), i, entry)
    if (!text_is(entry, "kind", "unchecked-call"))
      merge_new(build, build->trusted, seen, entry);
  json_array_foreach (json_object_get(unit, "unchecked_calls"), i, entry)
    merge_new(build, build->unchecked_calls, seen, entry);
  json_array_foreach (json_object_get(unit, "diagnostics"), i, entry)
    if (!text_is(entry, "severity", "note"))
      json_array_append(build->errors, entry);
}

static const char *contract_key(arena *memory, const json_t *entry)
{
  return arena_printf(memory, "%s\n%s", text_of(entry, "function"), text_of(entry, "text"));
}

static void mark_proved(arena *memory, const json_t *trusted, const json_t *proved)
{
  json_t *entry = NULL;
  size_t i = 0;
  json_array_foreach (trusted, i, entry) {
    json_t *source = json_object_get(proved, contract_key(memory, entry));
    if (text_is(entry, "kind", "contract") && json_is_string(source))
      json_object_set(entry, "proved_in", source);
  }
}

/* What one unit trusts of a function, the unit that defines it may have proved. */
static void find_proved_contracts(build_reports *build)
{
  json_t *proved = json_object(), *entry = NULL;
  size_t i = 0;
  json_array_foreach (build->goals, i, entry) {
    const char *key = contract_key(&build->memory, entry);
    if (text_is(entry, "kind", "ensures") && !json_is_null(json_object_get(proved, key)))
      json_object_set_new(proved, key,
                          text_is(entry, "status", "proved") ? json_string(text_of(entry, "source"))
                                                             : json_null());
  }
  mark_proved(&build->memory, build->trusted, proved);
  json_array_foreach (build->goals, i, entry)
    mark_proved(&build->memory, json_object_get(entry, "assumptions"), proved);
  json_decref(proved);
}

/* Whether machine code was held to a goal of the function, or compiled under a hypothesis of it. */
static bool was_checked(const build_reports *build, const char *function)
{
  const json_t *entry = NULL;
  size_t i = 0;
  json_array_foreach (build->goals, i, entry)
    if (is_instance_of(text_of(entry, "function"), function) &&
        !text_is(entry, "kind", "requires") && !text_is(entry, "status", "compiled-away"))
      return true;
  json_array_foreach (build->trusted, i, entry)
    if (is_instance_of(text_of(entry, "function"), function) &&
        (text_is(entry, "kind", "requires") || text_is(entry, "kind", "assume")))
      return true;
  return false;
}

/* A unit may define the function and make no code for it, as for an unused `static inline`. */
static void find_unchecked_blocks(build_reports *build)
{
  json_t *seen = json_object(), *unit = NULL, *block = NULL;
  size_t i = 0, j = 0;
  json_array_extend(build->unchecked_blocks, build->unused_blocks);
  json_array_foreach (build->units, i, unit)
    json_array_foreach (json_object_get(unit, "blocks"), j, block) {
      const char *key = block_key(&build->memory, block);
      if (!json_is_true(json_object_get(block, "used")) || json_object_get(seen, key))
        continue;
      json_object_set_new(seen, key, json_true());
      if (!was_checked(build, text_of(block, "function")))
        json_array_append(build->unchecked_blocks, block);
    }
  json_decref(seen);
}

bool build_reports_load(build_reports *build, char *const *paths, size_t count)
{
  *build = (build_reports){json_array(),          json_array(), json_array(),
                           json_array(),          json_array(), .unchecked_blocks = json_array(),
                           .errors = json_array()};
  for (size_t i = 0; i < count; i++)
    if (!load_path(build, paths[i]))
      return false;
  json_t *seen = json_object();
  for (size_t i = 0; i < json_array_size(build->units); i++)
    merge_unit(build, seen, json_array_get(build->units, i));
  json_decref(seen);
  find_unused_blocks(build);
  find_unchecked_blocks(build);
  find_proved_contracts(build);
  return true;
}

void build_reports_clear(build_reports *build)
{
  json_decref(build->units);
  json_decref(build->goals);
  json_decref(build->trusted);
  json_decref(build->errors);
  json_decref(build->unchecked_calls);
  json_decref(build->unused_blocks);
  json_decref(build->unchecked_blocks);
  arena_clear(&build->memory);
}
