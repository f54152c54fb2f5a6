/* What a unit offers to others, and what it asks of them: symbols, with the way that each is
 * called.
 */
#include "defer/defer.h"

namespace
{

struct exported_symbol {
  gappa_definition definition;
  unsigned function; // Its DECL_UID, after aliases.
};

std::vector<exported_symbol> exported;
std::map<unsigned, const char *> withheld;

/* Flags that move arguments and results, or change how a callee computes. */
std::string convention_flags()
{
  static const char *const prefixes[] = {"-mabi",
                                         "-mfloat-abi",
                                         "-mregparm",
                                         "-msseregparm",
                                         "-mrtd",
                                         "-mno-fp-ret-in-387",
                                         "-mno-80387",
                                         "-msoft-float",
                                         "-mno-sse ",
                                         "-mpc32",
                                         "-mpc64",
                                         "-mms-bitfields",
                                         "-fpcc-struct-return",
                                         "-freg-struct-return",
                                         "-fcall-"};
  std::string found, flags = settings.compiler_flags + " ";
  for (size_t start = 0; start < flags.size(); start = flags.find(' ', start) + 1)
    for (const char *prefix : prefixes)
      if (!flags.compare(start, strlen(prefix), prefix))
        found += " " + flags.substr(start, flags.find(' ', start) - start);
  return found;
}

/* All that decides which registers hold a value, and who extends a narrow one. */
bool spell_passing(std::string &out, tree type)
{
  std::vector<lane> lanes;
  if (!VOID_TYPE_P(type) && (TREE_ADDRESSABLE(type) || !split_type(type, lanes)))
    return false;
  out += std::string(" ") + GET_MODE_NAME(TYPE_MODE(type));
  if (AGGREGATE_TYPE_P(type))
    out += std::string(TREE_CODE(type) == UNION_TYPE ? "union" : "struct") +
           std::to_string(int_size_in_bytes(type)) + "/" + std::to_string(TYPE_ALIGN(type));
  for (const lane &part : lanes) {
    out += std::string(",") + "?ipf"[part.type.kind] + (part.type.is_signed ? "s" : "u") +
           std::to_string(part.type.bits) + "." + std::to_string(part.type.precision) + "@" +
           std::to_string(part.offset);
    if (AGGREGATE_TYPE_P(type))
      out += ":" + std::to_string(part.size);
  }
  return true;
}

/* Null unless the type says all about how the arguments are passed. */
const char *convention_of(tree type, size_t argument_count)
{
  static const std::string flags = convention_flags();
  if (stdarg_p(type) || (!prototype_p(type) && argument_count))
    return nullptr;
  std::string spelled = std::to_string(POINTER_SIZE) + flags;
  for (tree next = TYPE_ATTRIBUTES(type); next; next = TREE_CHAIN(next)) {
    const attribute_spec *known = lookup_attribute_spec(get_attribute_name(next));
    if (!known || !known->affects_type_identity)
      continue;
    if (TREE_VALUE(next))
      return nullptr;
    spelled += std::string(" ") + known->name;
  }
  bool is_whole = spell_passing(spelled, TREE_TYPE(type));
  for (tree next = TYPE_ARG_TYPES(type); next && !VOID_TYPE_P(TREE_VALUE(next));
       next = TREE_CHAIN(next))
    is_whole &= spell_passing(spelled, TREE_VALUE(next));
  return is_whole ? keep(spelled) : nullptr;
}

bool has_float_in_prototype(tree function)
{
  tree type = TREE_TYPE(function), first = TYPE_ARG_TYPES(type);
  return FLOAT_TYPE_P(TREE_TYPE(type)) || (first && FLOAT_TYPE_P(TREE_VALUE(first)));
}

/* C forbids a program to define these, so it cannot interpose on the library that does. */
bool is_reserved_name(const std::string &symbol)
{
  static const std::set<std::string> mathematical = [] {
    std::set<std::string> found;
    for (int code = BUILT_IN_NONE + 1; code < END_BUILTINS; code++) {
      tree builtin = builtin_decl_explicit(built_in_function(code));
      if (builtin && has_float_in_prototype(builtin))
        found.insert(builtin_name(builtin));
    }
    return found;
  }();
  return symbol.rfind("__", 0) == 0 || mathematical.count(symbol);
}

bool is_weak(const symtab_node *node)
{
  return DECL_WEAK(node->decl) || DECL_COMDAT(node->decl) ||
         (VAR_P(node->decl) && DECL_COMMON(node->decl) && !DECL_INITIAL(node->decl));
}

/* An alias is fixed by the assembler, whatever becomes of its target's own name. */
void export_function(cgraph_node *node, gappa_definition definition)
{
  tree target = node->ultimate_alias_target()->decl;
  definition.is_function = true;
  definition.convention = convention_of(TREE_TYPE(target), list_length(DECL_ARGUMENTS(target)));
  if (node->ifunc_resolver || lookup_attribute("ifunc", DECL_ATTRIBUTES(node->decl)))
    definition.obstacle = "is chosen when the program starts";
  else if (allows_interposition(target) && !targetm.binds_local_p(node->decl) &&
           !is_reserved_name(definition.symbol))
    definition.obstacle =
        "can be interposed; make it hidden, or give '-fno-semantic-interposition'";
  exported.push_back({definition, DECL_UID(target)});
}

void export_variable(varpool_node *node, gappa_definition definition)
{
  tree target = node->ultimate_alias_target()->decl;
  bool is_plain = resolve_symbol(node->decl) == target;
  definition.is_weak |= !is_plain;
  definition.index = object_of(target);
  definition.is_shared = !is_plain && !TREE_READONLY(target);
  exported.push_back({definition, 0});
}

} // namespace

const gappa_callee *linkable_callee(gcall *call)
{
  tree callee = gimple_call_fndecl(call);
  if (!settings.defer_directory || !callee || gimple_call_chain(call) || !surely_calls(call))
    return nullptr;
  callee = resolve_symbol(callee);
  if (!TREE_PUBLIC(callee))
    return nullptr;
  return new gappa_callee{keep(symbol_of(callee)),
                          convention_of(gimple_call_fntype(call), gimple_call_num_args(call))};
}

void list_definitions()
{
  symtab_node *node;
  FOR_EACH_DEFINED_SYMBOL(node)
  {
    if (!TREE_PUBLIC(node->decl) || DECL_EXTERNAL(node->decl) || !node->real_symbol_p() ||
        node->weakref)
      continue;
    gappa_definition definition = {};
    definition.symbol = keep(symbol_of(node->decl));
    definition.is_weak = is_weak(node);
    definition.index = GAPPA_NONE;
    if (auto *function = dyn_cast<cgraph_node *>(node))
      export_function(function, definition);
    else
      export_variable(as_a<varpool_node *>(node), definition);
  }
}

void withhold_function(tree function, const char *obstacle)
{
  withheld[DECL_UID(function)] = obstacle;
}

std::vector<gappa_definition> finished_definitions()
{
  std::vector<gappa_definition> all;
  for (auto [definition, function] : exported) {
    if (definition.is_function)
      definition.index = translated_index(function);
    if (definition.is_function && !definition.obstacle && withheld.count(function))
      definition.obstacle = withheld[function];
    all.push_back(definition);
  }
  return all;
}
