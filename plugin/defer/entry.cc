/* Translates the functions that no pragma of this unit reaches, and writes the unit's entry. */
#include "defer/defer.h"

namespace
{

bool unit_assumes;

/* The arguments of the `gcc` command, which it passes on in the shell's quotes. */
std::vector<std::string> driver_arguments()
{
  std::vector<std::string> words(1);
  bool is_quoted = false;
  for (const char *next = getenv("COLLECT_GCC_OPTIONS"); next && *next; next++) {
    if (*next == '\'')
      is_quoted = !is_quoted;
    else if (!is_quoted && *next == ' ')
      words.emplace_back();
    else
      words.back() += !is_quoted && *next == '\\' && next[1] ? *++next : *next;
  }
  return words;
}

/* Empty if the driver goes on to link. */
std::string object_path()
{
  std::vector<std::string> words = driver_arguments();
  std::string output, suffix;
  for (size_t i = 0; i < words.size(); i++) {
    if (words[i] == "-o" && i + 1 < words.size())
      output = words[++i];
    else if (words[i] == "-S" || (words[i] == "-c" && suffix.empty()))
      suffix = words[i] == "-S" ? ".s" : ".o";
  }
  if (suffix.empty() && output != HOST_BIT_BUCKET)
    return "";
  std::string base = lbasename(main_input_filename);
  return output.empty() ? base.substr(0, base.rfind('.')) + suffix : output;
}

/* System headers are left out, as by -MMD. */
std::vector<gappa_source> source_files()
{
  std::set<std::string> paths = {main_input_filename};
  for (unsigned i = 0; i < LINEMAPS_ORDINARY_USED(line_table); i++) {
    const line_map_ordinary *map = LINEMAPS_ORDINARY_MAP_AT(line_table, i);
    if (map->reason == LC_ENTER && !LINEMAP_SYSP(map) && LINEMAP_FILE(map))
      paths.insert(LINEMAP_FILE(map));
  }
  std::vector<gappa_source> sources;
  sources.reserve(paths.size());
  for (const std::string &path : paths)
    sources.push_back({keep(path), 0});
  return sources;
}

bool is_assumption(gimple *statement)
{
  if (!is_gimple_call(statement))
    return false;
  return gimple_call_internal_p(statement)
             ? !strcmp(internal_fn_name(gimple_call_internal_fn(statement)), "ASSUME")
             : gimple_call_builtin_p(statement, BUILT_IN_UNREACHABLE);
}

void find_assumptions(void *data, void *)
{
  const char *name = static_cast<opt_pass *>(data)->name;
  if (cfun && name && !strcmp(name, "ssa"))
    for (gimple *statement : statements_of(cfun))
      unit_assumes |= is_assumption(statement);
}

void after_symbols_are_settled(void *, void *)
{
  list_definitions();
}

} // namespace

/* The object must stay as it is, so nothing may be done about what freeze_arithmetic prevents. */
void translate_for_other_units(function *body)
{
  if (!settings.defer_directory)
    return;
  if (flag_unsafe_math_optimizations || flag_associative_math || flag_reciprocal_math)
    withhold_function(body->decl,
                      "has no pragma, and flags that let GCC's last passes change values");
  else if (unit_assumes)
    withhold_function(body->decl, "has no pragma, and may rest on a '__builtin_unreachable ()'");
  else
    translate_function(body);
}

bool defer_unit(const gappa_unit &unit)
{
  std::string object = object_path();
  if (!settings.defer_directory || object == HOST_BIT_BUCKET || object == "-")
    return false;
  std::vector<gappa_source> sources = source_files();
  std::vector<gappa_definition> definitions = finished_definitions();
  gappa_entry entry = {};
  entry.object = object.empty() ? nullptr : object.c_str();
  entry.sources = sources.data();
  entry.source_count = sources.size();
  entry.options = settings.engine;
  entry.unit = unit;
  entry.definitions = definitions.data();
  entry.definition_count = definitions.size();
  if (int failure = gappa_defer(&entry, settings.defer_directory))
    error_at(UNKNOWN_LOCATION, "%s",
             ("cannot write the entry of " + quoted(unit.source) + " in " +
              quoted(settings.defer_directory) + ": " + xstrerror(failure))
                 .c_str());
  return true;
}

bool register_defer(const char *plugin_name)
{
  // What was compiled for the link is proved there.
  if (!strcmp(lang_hooks.name, "GNU GIMPLE"))
    settings.defer_directory = nullptr;
  if (!settings.defer_directory)
    return true;
  if (flag_lto) {
    error("%s", "'-fplugin-arg-gappa-defer' does not go with '-flto', whose link makes the code; "
                "drop one of them, as each lets a proof follow calls into other units");
    return false;
  }
  register_callback(plugin_name, PLUGIN_PASS_EXECUTION, find_assumptions, nullptr);
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_END, after_symbols_are_settled, nullptr);
  return true;
}
