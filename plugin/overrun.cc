/* When GCC unrolls a loop that runs past a table, it folds the stray read to zero, and the side
   goal goes with it. Such an index is hidden from the optimiser, so that the engine still sees the
   read. Correct code is never touched, and nothing here is trusted. */
#include "plugin.h"

namespace
{

/* The number of times that the block runs, if it is known and the block is not conditional. */
tree run_count(class loop *around, basic_block block)
{
  edge exit = single_exit(around);
  tree repeats = exit ? number_of_latch_executions(around) : NULL_TREE;
  if (!repeats || TREE_CODE(repeats) != INTEGER_CST ||
      !dominated_by_p(CDI_DOMINATORS, around->latch, block))
    return NULL_TREE;
  bool precedes_test = dominated_by_p(CDI_DOMINATORS, exit->src, block);
  return size_binop(PLUS_EXPR, fold_convert(ssizetype, repeats), ssize_int(precedes_test));
}

bool runs_past(tree element, basic_block block)
{
  class loop *around = block->loop_father;
  tree index = TREE_OPERAND(element, 1), bound = array_ref_up_bound(element);
  affine_iv course;
  if (TREE_CODE(index) != SSA_NAME || !bound || TREE_CODE(bound) != INTEGER_CST ||
      array_ref_flexible_size_p(element) || !simple_iv(around, around, index, &course, true) ||
      TREE_CODE(course.base) != INTEGER_CST || TREE_CODE(course.step) != INTEGER_CST)
    return false;
  tree count = run_count(around, block);
  if (!count || integer_zerop(count))
    return false;
  widest_int first = wi::to_widest(course.base);
  widest_int step = widest_int::from(wi::to_wide(course.step), SIGNED);
  widest_int last = first + step * (wi::to_widest(count) - 1);
  return wi::neg_p(wi::smin(first, last)) || wi::gts_p(wi::smax(first, last), wi::to_widest(bound));
}

void hide_index(gimple *read, tree element)
{
  tree &index = TREE_OPERAND(element, 1), hidden = make_ssa_name(TREE_TYPE(index));
  vec<tree, va_gc> *inputs = nullptr, *outputs = nullptr;
  vec_safe_push(inputs, asm_operand("0", index));
  vec_safe_push(outputs, asm_operand("=r", hidden));
  gasm *barrier = gimple_build_asm_vec("", inputs, outputs, nullptr, nullptr);
  SSA_NAME_DEF_STMT(hidden) = barrier;
  gimple_stmt_iterator position = gsi_for_stmt(read);
  gsi_insert_before(&position, barrier, GSI_SAME_STMT);
  index = hidden;
  update_stmt(read);
}

} // namespace

void expose_overruns(function *body)
{
  if (!is_followed(body) || number_of_loops(body) <= 1)
    return;
  loop_optimizer_init(LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
  scev_initialize();
  for (gimple *statement : statements_of(body)) {
    if (!gimple_assign_single_p(statement) || !loop_outer(gimple_bb(statement)->loop_father))
      continue;
    for (tree part : {gimple_assign_lhs(statement), gimple_assign_rhs1(statement)})
      for (; handled_component_p(part); part = TREE_OPERAND(part, 0))
        if (TREE_CODE(part) == ARRAY_REF && runs_past(part, gimple_bb(statement)))
          hide_index(statement, part);
  }
  scev_finalize();
  loop_optimizer_finalize();
}
