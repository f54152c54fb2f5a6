/* Follows the C parser, and gives each pragma to the function or the scope that it belongs to. */
#include "front/front.h"

namespace
{

/* The contract of the next declaration, and that declaration's parameters so far. */
std::vector<pragma_line> pending;
std::vector<tree> pending_parameters;

void drop_pending_contract()
{
  if (!pending.empty())
    report(GAPPA_TAG_SYNTAX, pending.front().location,
           quoted(pending.front().word(0)) +
               " must come just before a function's declaration or definition");
  pending.clear();
}

/* A block that declares nothing leaves no trace in the tree, and a `let` would outlive it. */
void keep_current_block(location_t location)
{
  tree nameless = build_decl(location, CONST_DECL, NULL_TREE, integer_type_node);
  DECL_INITIAL(nameless) = integer_zero_node;
  DECL_ARTIFICIAL(nameless) = DECL_IGNORED_P(nameless) = 1;
  pushdecl(nameless);
}

void handle_in_body(const pragma_line &line)
{
  std::string kind = line.word(0);
  if (kind == "requires" || kind == "ensures" || kind == "function" || kind == "before" ||
      kind == "after" || kind == "end") {
    report(GAPPA_TAG_SYNTAX, line.location, quoted(kind) + " cannot stand in a function's body");
    return;
  }
  if (kind == "let" || kind == "@")
    keep_current_block(line.location);
  add_stmt(build_placeholder(line));
}

void handle_at_file_scope(const pragma_line &line)
{
  std::string kind = line.word(0);
  if (kind == "function")
    drop_pending_contract();
  if (take_into_block(line))
    return;
  if (kind == "assume" || kind == "prove" || kind == "invariant")
    report(GAPPA_TAG_SYNTAX, line.location,
           quoted(kind) + " must stand in a function's body; before a function, write " +
               (kind == "assume" ? "'requires'" : "'ensures'"));
  else if (kind == "requires" || kind == "ensures" || !pending.empty())
    pending.push_back(line);
  else
    read_file_statement(line);
}

void handle_pragma(cpp_reader *)
{
  pragma_line line;
  if (!read_pragma_line(line) || pch_file)
    return;
  this_unit.has_pragmas = true;
  if (current_function_decl && building_stmt_list_p())
    handle_in_body(line);
  else
    handle_at_file_scope(line);
}

void register_pragma(void *, void *)
{
  // A precompiled header has lost its pragmas, so the header itself is read.
  c_common_no_more_pch();
  watch_unknown_pragmas();
  c_register_pragma_with_expansion(nullptr, "gappa", handle_pragma);
}

bool has_types(tree parameter, tree types)
{
  for (; parameter && types; parameter = DECL_CHAIN(parameter), types = TREE_CHAIN(types))
    if (TREE_TYPE(parameter) == error_mark_node ||
        !lang_hooks.types_compatible_p(TREE_TYPE(parameter), TREE_VALUE(types)))
      return false;
  return !parameter && (!types || types == void_list_node);
}

/* A function keeps the parameters of its first prototype or its definition, whatever this one names
   them. One that is declared through a typedef has none of its own. */
tree parameters_as_declared(tree function)
{
  // A list inside a parameter's type cannot have all these types, and that of the result comes
  // last.
  for (tree first : pending_parameters)
    if (has_types(first, TYPE_ARG_TYPES(TREE_TYPE(function))))
      return first;
  return NULL_TREE;
}

void finish_declaration(void *data, void *)
{
  tree declaration = static_cast<tree>(data);
  if (!this_unit.has_pragmas || current_function_decl)
    return;
  close_block();
  if (pending.empty() || TREE_CODE(declaration) == FIELD_DECL)
    return;
  if (TREE_CODE(declaration) == PARM_DECL) {
    keep_from_collector(declaration);
    pending_parameters.push_back(declaration);
    return;
  }
  if (TREE_CODE(declaration) == FUNCTION_DECL) {
    read_contract(declaration, parameters_as_declared(declaration), pending, true);
    pending.clear();
  }
  drop_pending_contract();
  pending_parameters.clear();
}

void finish_definition(void *data, void *)
{
  tree function = static_cast<tree>(data);
  if (!this_unit.has_pragmas)
    return;
  close_block();
  if (!pending.empty())
    read_contract(function, DECL_ARGUMENTS(function), pending, DECL_DECLARED_INLINE_P(function));
  pending.clear();
  pending_parameters.clear();
  std::vector<anchor> anchors;
  for (const separate_spec &spec : separate_specs_of(function)) {
    if (!spec.contract_lines.empty())
      read_contract(function, DECL_ARGUMENTS(function), spec.contract_lines, false);
    anchors.insert(anchors.end(), spec.anchors.begin(), spec.anchors.end());
  }
  if (!anchors.empty())
    place_anchors(function, anchors);
  read_body(function);
}

void finish_symbols(void *, void *)
{
  if (!this_unit.has_pragmas || seen_error())
    return;
  refuse_misleading_contracts();
  mark_calls();
}

} // namespace

void register_front_end(const char *plugin_name)
{
  register_collector_root(plugin_name);
  register_callback(plugin_name, PLUGIN_PRAGMAS, register_pragma, nullptr);
  register_callback(plugin_name, PLUGIN_FINISH_DECL, finish_declaration, nullptr);
  register_callback(plugin_name, PLUGIN_PRE_GENERICIZE, finish_definition, nullptr);
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_START, finish_symbols, nullptr);
}

void finish_front_end()
{
  close_block();
  drop_pending_contract();
}
