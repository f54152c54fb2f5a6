/* What a name leads to once the program is linked. Names in the source decide nothing: two
   declarations are one thing if they have one symbol. */
#include "translate/translate.h"

namespace
{

/* The variable's declaration, or NULL_TREE for a function. */
const std::map<std::string, tree> &definitions()
{
  static const std::map<std::string, tree> all = [] {
    std::map<std::string, tree> found;
    symtab_node *node;
    FOR_EACH_SYMBOL(node)
    {
      bool is_defined =
          (node->definition && !DECL_EXTERNAL(node->decl)) || node->in_other_partition;
      if ((is_defined || node->alias) && node->real_symbol_p())
        found.emplace(symbol_of(node->decl), VAR_P(node->decl) ? node->decl : NULL_TREE);
    }
    return found;
  }();
  return all;
}

/* `void *memcpy(...) __asm__("other")` also redirects the calls that GCC makes up. */
const std::set<std::string> &renamed_builtins()
{
  static const std::set<std::string> all = [] {
    std::set<std::string> found;
    for (int code = BUILT_IN_NONE + 1; code < END_BUILTINS; code++) {
      tree builtin = builtin_decl_explicit(built_in_function(code));
      if (builtin && DECL_ASSEMBLER_NAME_SET_P(builtin) && built_in_names[code] &&
          *IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(builtin)) == '*' &&
          symbol_of(builtin) != builtin_name(builtin))
        found.insert(builtin_name(builtin));
    }
    return found;
  }();
  return all;
}

} // namespace

std::string symbol_of(tree declaration)
{
  const char *name = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(declaration));
  return *name == '*' ? name + 1 : std::string(user_label_prefix) + name;
}

std::string builtin_name(tree builtin)
{
  const char *name = built_in_names[DECL_FUNCTION_CODE(builtin)];
  return name ? lower_case(name + strlen("BUILT_IN_")) : "";
}

bool is_library_symbol(const std::string &symbol)
{
  return !definitions().count(symbol) && !renamed_builtins().count(symbol);
}

bool may_be_replaced(tree declaration)
{
  // All copies of an inline variable are the same. Those of a function may have other flags.
  if (DECL_COMDAT(declaration))
    return !VAR_P(declaration);
  // GCC also takes it that the dynamic linker leaves a variable's initial value alone.
  return DECL_WEAK(declaration) || (!VAR_P(declaration) && flag_semantic_interposition &&
                                    !targetm.binds_local_p(declaration));
}

tree resolve_symbol(tree declaration)
{
  if (VAR_P(declaration) && DECL_EXTERNAL(declaration)) {
    auto found = definitions().find(symbol_of(declaration));
    if (found != definitions().end() && found->second)
      declaration = found->second;
  }
  symtab_node *node = symtab_node::get(declaration);
  while (node && node->alias && node->analyzed && !node->ifunc_resolver &&
         (node->transparent_alias || !may_be_replaced(node->decl)))
    node = node->get_alias_target();
  return node ? node->decl : declaration;
}
