/* `exact` follows the compiled code, so GCC must leave each computation in sight, in a function
   that uses it and in all that such a function may run. restrain.cc keeps constants unfolded. */
#include "front/front.h"

namespace
{

bool makes_integer_of_float(const gimple *code)
{
  if (is_a<const gasm *>(code))
    return !is_observation(code) && gimple_asm_noutputs(as_a<const gasm *>(code));
  tree result = gimple_get_lhs(code);
  if (!result || !ANY_INTEGRAL_TYPE_P(TREE_TYPE(result)))
    return false;
  if (const gcall *call = dyn_cast<const gcall *>(code))
    return gimple_call_num_args(call) && FLOAT_TYPE_P(TREE_TYPE(gimple_call_arg(call, 0)));
  return is_gimple_assign(code) && gimple_assign_rhs_code(code) == FIX_TRUNC_EXPR;
}

std::vector<tree *> tested_operands(gimple *code)
{
  if (auto *choice = dyn_cast<gswitch *>(code))
    return {gimple_switch_index_ptr(choice)};
  if (auto *test = dyn_cast<gcond *>(code))
    return {gimple_cond_lhs_ptr(test), gimple_cond_rhs_ptr(test)};
  if (is_gimple_assign(code) && TREE_CODE_CLASS(gimple_assign_rhs_code(code)) == tcc_comparison)
    return {gimple_assign_rhs1_ptr(code), gimple_assign_rhs2_ptr(code)};
  return {};
}

/* Behind `y == 1` GCC would put 1 for y, whose exact value is another. So a test gets a copy that
   GCC cannot trace back. */
void hide_tested_values(function *body, bool integers_too)
{
  push_cfun(body);
  for (gimple *code : statements_of(body)) {
    for (tree *operand : tested_operands(code)) {
      tree type = TREE_TYPE(*operand);
      if (is_gimple_min_invariant(*operand) ||
          !(FLOAT_TYPE_P(type) || (integers_too && INTEGRAL_TYPE_P(type))))
        continue;
      tree copy = create_tmp_reg(TYPE_MAIN_VARIANT(type));
      insert_before(code, gimple_seq_alloc_with_stmt(build_observation(copy, *operand)));
      *operand = copy;
    }
  }
  pop_cfun();
}

} // namespace

void keep_computation_apart(tree function)
{
  add_attribute(function, EXACT_ATTRIBUTE);
  // An inlined copy would take the caller's computations for its inputs, and for its own.
  if (!DECL_DISREGARD_INLINE_LIMITS(function)) {
    add_attribute(function, "noinline");
    DECL_UNINLINABLE(function) = true;
  }
}

void spread_exact_to_inliners()
{
  std::vector<cgraph_node *> work;
  cgraph_node *node;
  FOR_EACH_DEFINED_FUNCTION (node)
    if (has_attribute(node->decl, EXACT_ATTRIBUTE))
      work.push_back(node);
  while (!work.empty()) {
    node = work.back();
    work.pop_back();
    if (!DECL_DISREGARD_INLINE_LIMITS(node->decl))
      continue;
    for (cgraph_edge *call = node->callers; call; call = call->next_caller) {
      if (!has_attribute(call->caller->decl, EXACT_ATTRIBUTE))
        work.push_back(call->caller);
      add_attribute(call->caller->decl, EXACT_ATTRIBUTE);
    }
  }
}

void keep_computations_in_sight(const std::vector<cgraph_node *> &functions)
{
  bool converts = false;
  for (cgraph_node *node : functions)
    for (gimple *code : statements_of(node->get_fun()))
      converts |= makes_integer_of_float(code);
  for (cgraph_node *node : functions) {
    protect_roundings();
    add_attribute(node->decl, EXACT_ATTRIBUTE);
    // A clone gets the constants that GCC has computed for its arguments.
    if (!has_attribute(node->decl, "target_clones"))
      add_attribute(node->decl, "noclone");
    hide_tested_values(node->get_fun(), converts);
  }
}
