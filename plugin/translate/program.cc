/* The unit's translated functions, and the calls between them. */
#include "translate/translate.h"

namespace
{

std::vector<translated_function> functions;
// Functions go by their DECL_UID until the unit is complete.
std::map<uint32_t, uint32_t> function_indices;
std::set<uint32_t> followed;

bool holds_markers(cgraph_node *node)
{
  if (has_attribute(node->decl, MARKERS_ATTRIBUTE))
    return true;
  for (cgraph_edge *call = node->callees; call; call = call->next_callee)
    if (!call->inline_failed && holds_markers(call->callee))
      return true;
  return false;
}

bool types_fit(gappa_type a, gappa_type b)
{
  return a.bits == b.bits && a.precision == b.precision;
}

/* A call through a prototype that differs from the definition passes other bits. */
bool fits_call(const gappa_function &caller, value call, const translated_function &callee)
{
  const gappa_instruction &made = caller.instructions[call];
  if (made.operand_count != callee.parameters.size())
    return false;
  for (uint32_t i = 0; i < made.operand_count; i++) {
    gappa_type given = caller.instructions[made.operands[i]].type;
    if (!types_fit(given, callee.parameters[i]))
      return false;
  }
  for (value i = call + 1; i < caller.instruction_count; i++) {
    const gappa_instruction &part = caller.instructions[i];
    if (part.opcode != GAPPA_OP_RESULT)
      break;
    if (part.index >= callee.results.size() || !types_fit(part.type, callee.results[part.index]))
      return false;
  }
  return true;
}

void link_calls(const gappa_function &caller)
{
  auto *instructions = const_cast<gappa_instruction *>(caller.instructions);
  for (value i = 0; i < caller.instruction_count; i++) {
    if (instructions[i].opcode != GAPPA_OP_CALL)
      continue;
    auto callee = function_indices.find(instructions[i].index);
    bool known =
        callee != function_indices.end() && fits_call(caller, i, functions[callee->second]);
    instructions[i].index = known ? callee->second : GAPPA_NONE;
  }
}

} // namespace

void find_followed_functions()
{
  std::vector<cgraph_node *> work;
  std::set<cgraph_node *> seen;
  cgraph_node *node;
  FOR_EACH_DEFINED_FUNCTION (node)
    if (!node->inlined_to && holds_markers(node))
      work.push_back(node);
  while (!work.empty()) {
    node = work.back();
    work.pop_back();
    if (!seen.insert(node).second)
      continue;
    followed.insert(DECL_UID(node->decl));
    for (cgraph_edge *call = node->callees; call; call = call->next_callee)
      work.push_back(call->callee->ultimate_alias_target());
  }
}

bool is_followed(function *body)
{
  return followed.count(DECL_UID(body->decl));
}

uint32_t followed_symbol(const gcall *call)
{
  tree callee = gimple_call_fndecl(call);
  cgraph_node *node = callee && !gimple_call_chain(call) ? cgraph_node::get(callee) : nullptr;
  if (!node)
    return GAPPA_NONE;
  // GCC's own notion of availability also honours `noipa`, which does not change what runs.
  for (;; node = node->get_alias_target()) {
    bool replaceable = DECL_WEAK(node->decl) || DECL_EXTERNAL(node->decl) ||
                       (flag_semantic_interposition && !targetm.binds_local_p(node->decl));
    if (replaceable || node->ifunc_resolver ||
        lookup_attribute("naked", DECL_ATTRIBUTES(node->decl)))
      return GAPPA_NONE;
    if (!node->alias || !node->analyzed)
      return DECL_UID(node->decl);
  }
}

void translate_function(function *body)
{
  function_indices[DECL_UID(body->decl)] = functions.size();
  bool had_dominators = dom_info_available_p(CDI_DOMINATORS);
  calculate_dominance_info(CDI_DOMINATORS);
  functions.push_back(translator(body).run());
  if (!had_dominators)
    free_dominance_info(CDI_DOMINATORS);
  if (dump_file)
    list_function(dump_file, functions.back().code);
}

void describe_code(gappa_unit &unit)
{
  std::vector<gappa_function> code;
  for (const translated_function &function : functions) {
    link_calls(function.code);
    code.push_back(function.code);
    code.back().semantics |= settings.flush_to_zero ? GAPPA_FLUSH_TO_ZERO : 0;
  }
  unit.target = describe_target();
  unit.functions = keep(code);
  unit.function_count = code.size();
  describe_memory(unit);
}
