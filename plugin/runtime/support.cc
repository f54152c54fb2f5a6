/* What the checks call. Each object has its own static copy, made when its first check needs it, so
   that a link needs no library, and objects with different machine flags share no code. */
#include "runtime/checks.h"

namespace runtime
{
namespace
{

constexpr char HANDLER[] = "gappa_on_violation";
constexpr char NAME_PREFIX[] = "__gappa_";
// How a function was compiled, for the link. No source can spell these.
constexpr char RUNTIME_ATTRIBUTE[] = "gappa runtime";
constexpr char FREESTANDING_ATTRIBUTE[] = "gappa freestanding";

// Every declaration made here, as a list: nothing else keeps them from the collector.
tree declarations;
tree evaluator, alarm_function;
bool is_freestanding;
// Defined here, and not yet handed to GCC.
std::vector<tree> definitions;

tree remember(tree declaration)
{
  declarations = tree_cons(NULL_TREE, declaration, declarations);
  return declaration;
}

/* In a system header, where the program's warning flags do not apply. */
location_t support_location()
{
  static location_t location;
  if (!location) {
    linemap_add(line_table, LC_ENTER, true, "<gappa runtime>", 1);
    location = linemap_line_start(line_table, 1, 0);
    linemap_add(line_table, LC_LEAVE, false, nullptr, 0);
  }
  return location;
}

void make_private(tree declaration)
{
  SET_DECL_ASSEMBLER_NAME(declaration, DECL_NAME(declaration));
  TREE_STATIC(declaration) = TREE_USED(declaration) = 1;
  DECL_ARTIFICIAL(declaration) = DECL_IGNORED_P(declaration) = 1;
  remember(declaration);
}

tree function_type(tree result, std::vector<tree> parameters)
{
  return build_function_type_array(result, int(parameters.size()), parameters.data());
}

tree text_type()
{
  return build_pointer_type(build_qualified_type(char_type_node, TYPE_QUAL_CONST));
}

tree text_constant(const std::string &text)
{
  return build_string_literal(text.size() + 1, text.c_str());
}

symtab_node *symbol_named(const char *name)
{
  return symtab_node::get_for_asmname(get_identifier(name));
}

/* The address of a function that the program may not have. */
tree optional_function(const char *name, tree type)
{
  symtab_node *known = symbol_named(name);
  if (known && (!is_a<cgraph_node *>(known) || !TREE_PUBLIC(known->decl)))
    return build_zero_cst(build_pointer_type(type));
  tree function = known ? known->decl : remember(build_fn_decl(name, type));
  if (!known) {
    SET_DECL_ASSEMBLER_NAME(function, DECL_NAME(function));
    declare_weak(function);
  }
  return fold_convert(build_pointer_type(type), build_fold_addr_expr(function));
}

/* Calls the function if the program has it, and does `otherwise` if not. */
tree call_or(const char *name, tree result, const std::vector<tree> &arguments, tree otherwise)
{
  std::vector<tree> types(arguments.size());
  for (size_t i = 0; i < types.size(); i++)
    types[i] = TREE_TYPE(arguments[i]);
  tree address = optional_function(name, function_type(result, types));
  if (integer_zerop(address))
    return otherwise;
  tree call = build_call_array(result, address, int(arguments.size()), arguments.data());
  TREE_NOTHROW(call) = 1;
  tree exists = fold_build2(NE_EXPR, boolean_type_node, unshare_expr(address),
                            build_zero_cst(TREE_TYPE(address)));
  return build3(COND_EXPR, void_type_node, exists, call, otherwise);
}

/* Its parameters are the handler's, then the default message and its length. newlib's programs
   define `_write`, and seldom link `write`. */
void define_alarm()
{
  std::vector<tree> given;
  for (tree parameter = DECL_ARGUMENTS(alarm_function); parameter;
       parameter = DECL_CHAIN(parameter))
    given.push_back(parameter);
  tree stop = alloc_stmt_list();
  if (!is_freestanding) {
    std::vector<tree> output = {build_int_cst(integer_type_node, STDERR_FILENO), given[4],
                                given[5]};
    tree fallback = call_or("_write", integer_type_node, output, NULL_TREE);
    append_to_statement_list(call_or("write", integer_type_node, output, fallback), &stop);
  }
  append_to_statement_list(build_call_expr(builtin_decl_explicit(BUILT_IN_TRAP), 0), &stop);
  given.resize(4);
  define_function(alarm_function, {}, call_or(HANDLER, void_type_node, given, stop));
}

bool is_support(tree function)
{
  return DECL_SOURCE_LOCATION(function) == support_location();
}

bool lacks_body(tree function)
{
  return function && !DECL_INITIAL(function);
}

/* A loop must not become a call of memset, which firmware may not have. */
void override_support_gate(void *data, void *)
{
  if (evaluator && cfun && current_pass->name && !strcmp(current_pass->name, "ldist") &&
      is_support(cfun->decl))
    *static_cast<bool *>(data) = false;
}

/* The link has the option if a unit had it. */
void recall_option()
{
  static bool recalled;
  cgraph_node *node;
  if (in_lto_p && !recalled)
    FOR_EACH_FUNCTION (node) {
      settings.runtime |= has_attribute(node->decl, RUNTIME_ATTRIBUTE);
      is_freestanding |= has_attribute(node->decl, FREESTANDING_ATTRIBUTE);
    }
  recalled = true;
}

/* No call of the handler exists yet, so GCC would drop it from a whole program. */
void prepare_symbols()
{
  cgraph_node *node;
  is_freestanding |= !in_lto_p && !flag_hosted;
  if (flag_generate_lto && !in_lto_p)
    FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node)
    {
      add_attribute(node->decl, RUNTIME_ATTRIBUTE);
      if (is_freestanding)
        add_attribute(node->decl, FREESTANDING_ATTRIBUTE);
    }
  symtab_node *handler = symbol_named(HANDLER);
  if (handler && handler->definition)
    DECL_PRESERVE_P(handler->decl) = handler->force_output = true;
}

/* A function that GCC finds const or pure stays so, since proofs may rest on that. It only counts
   as one that may not return, so that its calls are neither dropped nor moved. */
void keep_checked_calls(function *body)
{
  tree decl = body->decl;
  if (!(TREE_READONLY(decl) || DECL_PURE_P(decl)) || DECL_LOOPING_CONST_OR_PURE_P(decl) ||
      !body->cfg || (body->curr_properties & PROP_rtl))
    return;
  for (gimple *statement : statements_of(body))
    if (is_marker(statement) && is_hypothesis(*read_marker(as_a<gasm *>(statement))))
      DECL_LOOPING_CONST_OR_PURE_P(decl) = true;
}

void before_any_pass(void *data, void *)
{
  const char *name = static_cast<opt_pass *>(data)->name;
  recall_option();
  if (!settings.runtime)
    return;
  if (cfun)
    keep_checked_calls(cfun);
  else if (name && (!strcmp(name, "visibility") || !strcmp(name, "whole-program")))
    prepare_symbols();
}

} // namespace

tree declare_function(const std::string &name, tree result, const std::vector<tree> &parameters)
{
  tree function =
      build_decl(support_location(), FUNCTION_DECL, get_identifier((NAME_PREFIX + name).c_str()),
                 function_type(result, parameters));
  make_private(function);
  TREE_NOTHROW(function) = DECL_UNINLINABLE(function) = 1;
  DECL_NO_INSTRUMENT_FUNCTION_ENTRY_EXIT(function) = 1;
  DECL_RESULT(function) = build_decl(support_location(), RESULT_DECL, NULL_TREE, result);
  DECL_CONTEXT(DECL_RESULT(function)) = function;
  tree *link = &DECL_ARGUMENTS(function);
  for (tree type : parameters) {
    *link = build_decl(support_location(), PARM_DECL, NULL_TREE, type);
    DECL_ARG_TYPE(*link) = type;
    DECL_CONTEXT(*link) = function;
    link = &DECL_CHAIN(*link);
  }
  return function;
}

void define_function(tree function, const std::vector<tree> &locals, tree statements)
{
  tree scope = make_node(BLOCK);
  for (tree variable : locals) {
    DECL_CONTEXT(variable) = function;
    DECL_CHAIN(variable) = BLOCK_VARS(scope);
    BLOCK_VARS(scope) = variable;
  }
  BLOCK_SUPERCONTEXT(scope) = function;
  DECL_INITIAL(function) = scope;
  DECL_SAVED_TREE(function) =
      build3(BIND_EXPR, void_type_node, BLOCK_VARS(scope), statements, scope);
  push_struct_function(function);
  cfun->function_start_locus = cfun->function_end_locus = support_location();
  pop_cfun();
  gimplify_function_tree(function);
  definitions.push_back(function);
}

tree evaluator_function()
{
  tree words = build_pointer_type(word_type());
  if (!evaluator)
    evaluator = declare_function("evaluate", word_type(), {words, words, words});
  return evaluator;
}

tree code_table(const int *words, size_t count)
{
  static std::map<std::vector<int>, tree> tables;
  tree &table = tables[std::vector<int>(words, words + count)];
  if (!table) {
    tree type = build_array_type_nelts(word_type(), count);
    std::string name = NAME_PREFIX + std::string("check_") + std::to_string(tables.size());
    table = build_decl(support_location(), VAR_DECL, get_identifier(name.c_str()), type);
    make_private(table);
    TREE_READONLY(table) = TREE_ADDRESSABLE(table) = 1;
    vec<constructor_elt, va_gc> *elements = nullptr;
    for (size_t i = 0; i < count; i++)
      CONSTRUCTOR_APPEND_ELT(elements, size_int(i), build_int_cst(word_type(), words[i]));
    DECL_INITIAL(table) = build_constructor(type, elements);
    TREE_STATIC(DECL_INITIAL(table)) = 1;
    varpool_node::get_create(table)->force_output = true;
    varpool_node::finalize_decl(table);
  }
  return build_fold_addr_expr(table);
}

gcall *build_alarm(const gappa_pragma &pragma)
{
  tree text = text_type();
  if (!alarm_function)
    alarm_function = declare_function("alarm", void_type_node,
                                      {text, unsigned_type_node, text, text, text, size_type_node});
  std::string file = pragma.location.file ? remap_macro_filename(pragma.location.file) : "";
  std::string message = file + ":" + std::to_string(pragma.location.line) + ": " +
                        quoted(pragma.text) + " does not hold in this run\n";
  if (is_freestanding)
    message.clear();
  return gimple_build_call(alarm_function, 6, text_constant(file),
                           build_int_cst(unsigned_type_node, pragma.location.line),
                           text_constant(pragma.function ? pragma.function : ""),
                           text_constant(pragma.text), text_constant(message),
                           build_int_cst(size_type_node, HOST_WIDE_INT(message.size())));
}

} // namespace runtime

/* Passes may collect garbage, so none runs until every body is built. */
void add_runtime_support()
{
  using namespace runtime;
  if (!lacks_body(evaluator) && !lacks_body(alarm_function))
    return;
  // GCC could not switch back to the function that it has just finished, and allows for this.
  if (cfun)
    pop_cfun();
  location_t outer = input_location;
  input_location = support_location();
  if (lacks_body(evaluator))
    compile_subset(gappa_evaluator_text, evaluator);
  if (lacks_body(alarm_function))
    define_alarm();
  for (tree function : definitions)
    cgraph_node::add_new_function(function, false);
  definitions.clear();
  // GCC analyses a late function between two uses of its default bitmaps, and would write to their
  // released memory. This use never ends.
  bitmap_obstack_initialize(nullptr);
  input_location = outer;
}

void register_runtime(const char *plugin_name)
{
  if (!settings.runtime && strcmp(lang_hooks.name, "GNU GIMPLE") != 0)
    return;
  static ggc_root_tab roots[] = {
      {&runtime::declarations, 1, sizeof(tree), gt_ggc_mx_tree_node, gt_pch_nx_tree_node},
      LAST_GGC_ROOT_TAB};
  register_callback(plugin_name, PLUGIN_REGISTER_GGC_ROOTS, nullptr, roots);
  register_callback(plugin_name, PLUGIN_PASS_EXECUTION, runtime::before_any_pass, nullptr);
  register_callback(plugin_name, PLUGIN_OVERRIDE_GATE, runtime::override_support_gate, nullptr);
}
