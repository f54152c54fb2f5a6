/* Pragmas outside bodies: contracts, and the lets and hints of file scope. */
#include "front/front.h"

namespace
{

std::vector<const statement *> file_pragmas;
const statement *file_scope;
std::deque<contract> contracts;
std::map<unsigned, contract_list> by_declaration; // By DECL_UID.

bool is_constant(tree declaration)
{
  if (TREE_CODE(declaration) == CONST_DECL)
    return true;
  return TYPE_READONLY(strip_array_types(TREE_TYPE(declaration)));
}

std::vector<std::string> parameter_names(const contract &terms)
{
  std::vector<std::string> names;
  for (const binding &parameter : terms.parameters)
    names.push_back(parameter.first);
  return names;
}

std::vector<std::string> lets_seen_by(const statement *pragma)
{
  std::vector<std::string> texts;
  for (const statement *let = pragma->outer; let; let = let->outer)
    if (strstr(pragma->pragma->text, let->reading.declared) || !texts.empty())
      texts.push_back(let->pragma->text);
  return texts;
}

/* The same words mean the same only if the names in them do. */
bool repeats(const contract &seen, const contract &hidden, const statement *pragma)
{
  return parameter_names(seen) == parameter_names(hidden) &&
         std::any_of(seen.statements.begin(), seen.statements.end(), [&](const statement *own) {
           return own->pragma->text == pragma->pragma->text &&
                  lets_seen_by(own) == lets_seen_by(pragma);
         });
}

bool stand_in_one_file(const contract &a, const contract &b)
{
  return !strcmp(LOCATION_FILE(a.location), LOCATION_FILE(b.location));
}

/* Other units see only the header. They would rely on its `ensures` without discharging a
   `requires` that it was proved from. */
void refuse_hidden_requirements(const contract &seen, const contract &hidden)
{
  bool in_header = strcmp(LOCATION_FILE(seen.location), main_input_filename) != 0;
  bool goes_along = hidden.is_shared && stand_in_one_file(seen, hidden) &&
                    DECL_NAME(seen.function) == DECL_NAME(hidden.function);
  if (!TREE_PUBLIC(seen.function) || !seen.is_shared || !in_header || !seen.has(GAPPA_ENSURES) ||
      goes_along)
    return;
  for (const statement *pragma : hidden.statements) {
    if (pragma->reading.kind != GAPPA_REQUIRES || repeats(seen, hidden, pragma))
      continue;
    auto_diagnostic_group group;
    report(GAPPA_TAG_UNSUPPORTED, pragma->line.location,
           "callers of " + quoted(source_name(seen.function)) +
               " in other units would rely on its 'ensures' without seeing this 'requires'");
    note(seen.location, "move it to this contract");
  }
}

bool is_alias(tree function)
{
  cgraph_node *node = cgraph_node::get_for_asmname(DECL_ASSEMBLER_NAME(function));
  for (; node; node = safe_dyn_cast<cgraph_node *>(node->next_sharing_asm_name))
    if (node->alias && !node->weakref && !node->cpp_implicit_alias)
      return true;
  return false;
}

} // namespace

bool contract::has(gappa_pragma_kind kind) const
{
  return std::any_of(statements.begin(), statements.end(),
                     [kind](const statement *pragma) { return pragma->reading.kind == kind; });
}

bool any_has(const contract_list &contracts, gappa_pragma_kind kind)
{
  return std::any_of(contracts.begin(), contracts.end(),
                     [kind](const contract *terms) { return terms->has(kind); });
}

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

void read_contract(tree function, tree parameters, const std::vector<pragma_line> &lines,
                   bool is_shared)
{
  contract terms = {{}, {}, file_scope, file_scope, lines.front().location, function, is_shared};
  keep_from_collector(function);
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
  contracts.push_back(terms);
  by_declaration[DECL_UID(function)].push_back(&contracts.back());
}

const contract_list &contracts_declared_on(tree function)
{
  return by_declaration[DECL_UID(function)];
}

const contract_list &contracts_of(tree function)
{
  static std::map<std::string, contract_list> by_symbol;
  static size_t indexed;
  for (; indexed < contracts.size(); indexed++)
    by_symbol[symbol_of(contracts[indexed].function)].push_back(&contracts[indexed]);
  return by_symbol[contracts.empty() ? "" : symbol_of(function)];
}

void refuse_misleading_contracts()
{
  for (const contract &terms : contracts) {
    for (const contract *other : contracts_of(terms.function))
      refuse_hidden_requirements(terms, *other);
    if (terms.has(GAPPA_ENSURES) && is_alias(terms.function))
      report(GAPPA_TAG_UNSUPPORTED, terms.location,
             quoted(source_name(terms.function)) +
                 " is an alias, so its 'ensures' cannot be checked; "
                 "put the contract on the function that runs");
  }
}

const statement *scope_of_body(tree function)
{
  const contract *with_lets = nullptr;
  for (const contract *terms : contracts_declared_on(function))
    if (terms->scope != terms->file_scope)
      with_lets = terms;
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
