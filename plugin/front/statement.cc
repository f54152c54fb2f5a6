/* Has the engine check a pragma, and answers its questions about C's names. */
#include "front/front.h"

namespace
{

gappa_lookup find_value(void *data, const gappa_path *path)
{
  c_names &names = *static_cast<c_names *>(data);
  std::string why;
  if (build_value(path, names, why))
    return {true, nullptr, nullptr};
  if (!why.empty())
    return {false, keep(why), nullptr};
  while (path->left)
    path = path->left;
  std::string similar = names.similar(path->name);
  return {false, nullptr, similar.empty() ? nullptr : keep(similar)};
}

bool hides_let(void *data, const char *name, const void *owner)
{
  tree now = static_cast<c_names *>(data)->find(name);
  tree then = static_cast<const statement *>(owner)->shadowed;
  // A prototype and a definition have their own copies of each parameter.
  bool same_parameter = now && then && TREE_CODE(now) == PARM_DECL && TREE_CODE(then) == PARM_DECL;
  return now && now != then && !same_parameter;
}

tree find_volatile(tree *node, int *, void *)
{
  bool is_access = DECL_P(*node) || REFERENCE_CLASS_P(*node);
  return is_access && (TREE_THIS_VOLATILE(*node) || TYPE_ATOMIC(TREE_TYPE(*node))) ? *node
                                                                                   : NULL_TREE;
}

/* Reading such a value for the pragma would change what the program does. */
bool refuse_volatile(const statement &pragma, c_names &names)
{
  for (uint32_t i = 0; i < pragma.reading.value_count; i++) {
    std::string why;
    const gappa_path *path = pragma.reading.values[i];
    tree value = build_value(path, names, why);
    if (walk_tree(&value, find_volatile, nullptr, nullptr)) {
      report(GAPPA_TAG_UNSUPPORTED, pragma.line.location,
             quoted(path->text) + " is volatile or atomic, so each read of it is an unknown "
                                  "value; copy it to a plain variable and name that");
      return true;
    }
  }
  return false;
}

void count_as_used(tree variable)
{
  keep_from_collector(variable);
  if (VAR_P(variable) || TREE_CODE(variable) == PARM_DECL)
    TREE_USED(variable) = DECL_READ_P(variable) = true;
}

} // namespace

const statement *read_statement(const pragma_line &line, const statement *outer, c_names &names,
                                tree function)
{
  names.function = function;
  names.line = &line;
  static gappa_reader *reader = gappa_reader_new();
  static std::deque<statement> statements;
  statements.push_back({line, nullptr, {}, outer, {}, {}, NULL_TREE});
  statement &result = statements.back();
  const char *text = keep(line.text());
  gappa_host host = {&names, find_value, hides_let};
  result.reading =
      gappa_read_pragma(reader, text, outer ? outer->reading.scope : nullptr, &result, &host);
  if (result.reading.error) {
    auto_diagnostic_group group;
    location_t location = line.location_at(result.reading.error_offset);
    report(GAPPA_TAG_SYNTAX, location, result.reading.error);
    if (result.reading.help)
      note(location, result.reading.help);
    return nullptr;
  }
  // The parser also asked for names that it then did not use.
  names.locals_found = names.globals_found = {};
  if (refuse_volatile(result, names))
    return nullptr;
  result.locals = names.locals_found;
  result.globals = names.globals_found;
  for (const auto &variables : {result.locals, result.globals})
    for (const binding &variable : variables)
      count_as_used(variable.second);
  if (result.reading.declared)
    keep_from_collector(result.shadowed = names.find(result.reading.declared));
  const char *name = function ? keep(qualified_name(function)) : nullptr;
  result.pragma = intern_pragma({result.reading.kind, text, name, describe(line.location)});
  return &result;
}
