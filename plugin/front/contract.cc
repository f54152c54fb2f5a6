/* Pragmas outside bodies: contracts, and the lets and hints of file scope. */
#include "front/front.h"

namespace
{

std::vector<const statement *> file_pragmas;
const statement *file_scope;
std::map<std::string, std::vector<contract>> contracts;

bool is_constant(tree declaration)
{
  if (TREE_CODE(declaration) == CONST_DECL)
    return true;
  return TYPE_READONLY(strip_array_types(TREE_TYPE(declaration)));
}

bool has_kind(const contract &terms, gappa_pragma_kind kind)
{
  return std::any_of(terms.statements.begin(), terms.statements.end(),
                     [kind](const statement *pragma) { return pragma->reading.kind == kind; });
}

bool repeats(const contract &terms, const statement *pragma)
{
  return std::any_of(terms.statements.begin(), terms.statements.end(), [&](const statement *own) {
    return own->pragma->text == pragma->pragma->text;
  });
}

/* Other units see only the header. They would rely on its `ensures` without discharging a
   `requires` that it was proved from. */
void refuse_hidden_requirements(tree function, const contract &seen, const contract &hidden)
{
  bool in_header = strcmp(LOCATION_FILE(seen.location), main_input_filename) != 0;
  if (!TREE_PUBLIC(function) || !in_header || !has_kind(seen, GAPPA_ENSURES) ||
      !strcmp(LOCATION_FILE(seen.location), LOCATION_FILE(hidden.location)))
    return;
  for (const statement *pragma : hidden.statements) {
    if (pragma->reading.kind != GAPPA_REQUIRES || repeats(seen, pragma))
      continue;
    auto_diagnostic_group group;
    report(GAPPA_TAG_UNSUPPORTED, pragma->line.location,
           "callers of " + quoted(source_name(function)) +
               " in other units would rely on its 'ensures' without seeing this 'requires'");
    note(seen.location, "move it to this contract");
  }
}

} // namespace

void read_file_statement(const pragma_line &line)
{
  c_names names;
  const statement *pragma = read_statement(line, file_scope, names, nullptr);
  if (!pragma)
    return;
  for (const binding &global : pragma->globals) {
    if (!is_constant(global.second)) {
      report(GAPPA_TAG_SYNTAX, line.location,
             quoted(global.first) + " is not constant, so it has no value at file scope");
      return;
    }
  }
  file_pragmas.push_back(pragma);
  file_scope = scope_after(pragma);
}

const std::vector<const statement *> &file_statements()
{
  return file_pragmas;
}

void read_contract(tree function, tree parameters, const std::vector<pragma_line> &lines)
{
  contract terms = {{}, {}, file_scope, file_scope, lines.front().location};
  for (tree parameter = parameters; parameter; parameter = DECL_CHAIN(parameter)) {
    terms.parameters.emplace_back(source_name(parameter), parameter);
    keep_from_collector(parameter);
  }
  const char *name = keep(source_name(function));
  tree returned = TYPE_MAIN_VARIANT(TREE_TYPE(TREE_TYPE(function)));
  for (const pragma_line &line : lines) {
    c_names names;
    names.locals = terms.parameters;
    if (line.word(0) == "ensures" && COMPLETE_TYPE_P(returned))
      names.locals.emplace_back("result", create_tmp_var_raw(returned));
    if (const statement *pragma = read_statement(line, terms.scope, names, name)) {
      terms.statements.push_back(pragma);
      terms.scope = scope_after(pragma);
    }
  }
  for (const contract &earlier : contracts[name]) {
    refuse_hidden_requirements(function, earlier, terms);
    refuse_hidden_requirements(function, terms, earlier);
  }
  contracts[name].push_back(terms);
}

const std::vector<contract> &contracts_of(tree function)
{
  static const std::vector<contract> none;
  auto found = decl_function_context(function) && DECL_INITIAL(function)
                   ? contracts.end()
                   : contracts.find(source_name(function));
  return found == contracts.end() ? none : found->second;
}

void refuse_contracts_of_aliases()
{
  cgraph_node *node;
  FOR_EACH_DEFINED_FUNCTION (node)
    for (const contract &terms : contracts_of(node->decl))
      if (node->alias && !node->weakref && has_kind(terms, GAPPA_ENSURES))
        report(GAPPA_TAG_UNSUPPORTED, terms.location,
               quoted(source_name(node->decl)) +
                   " is an alias, so its 'ensures' cannot be checked; "
                   "put the contract on the function that runs");
}

const statement *scope_of_body(tree function)
{
  const contract *with_lets = nullptr;
  for (const contract &terms : contracts_of(function))
    if (terms.scope != terms.file_scope)
      with_lets = &terms;
  if (!with_lets)
    return file_scope;
  // Lets of file scope that came after the contract are read again on top of its own.
  std::vector<const statement *> later;
  for (const statement *let = file_scope; let != with_lets->file_scope; let = let->outer)
    later.push_back(let);
  const statement *scope = with_lets->scope;
  for (auto let = later.rbegin(); let != later.rend(); ++let) {
    c_names names;
    if (const statement *again = read_statement((*let)->line, scope, names, nullptr))
      scope = again;
  }
  return scope;
}
