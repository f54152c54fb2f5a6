/* When GCC vectorises straight-line code it computes a value again in a lane, and leaves the scalar
   original for a marker to read. Later passes fuse and reorder each copy on its own, so a goal
   could hold of the one that the program ignores. That pass is skipped where this could happen.
   The loop vectoriser makes no such twins: it leaves a loop with a marker alone, and takes a value
   that outlives a loop from its lane. */
#include "translate/translate.h"

namespace
{

using statement_set = std::set<gimple *>;

/* Adds what the statements depend on, without going past those of `boundary`. */
statement_set with_sources(std::vector<gimple *> work, const statement_set &boundary = {})
{
  statement_set found;
  while (!work.empty()) {
    gimple *next = work.back();
    work.pop_back();
    if (!found.insert(next).second || boundary.count(next) || gimple_nop_p(next))
      continue;
    ssa_op_iter iterator;
    use_operand_p use;
    FOR_EACH_PHI_OR_STMT_USE (use, next, iterator, SSA_OP_USE)
      if (TREE_CODE(USE_FROM_PTR(use)) == SSA_NAME)
        work.push_back(SSA_NAME_DEF_STMT(USE_FROM_PTR(use)));
  }
  return found;
}

bool computes_with_floats(gimple *statement)
{
  bool computes = is_gimple_assign(statement)
                      ? !gimple_assign_single_p(statement)
                      : is_gimple_call(statement) && !gimple_vuse(statement);
  for (unsigned i = 0; computes && i < gimple_num_ops(statement); i++)
    if (gimple_op(statement, i) && FLOAT_TYPE_P(TREE_TYPE(gimple_op(statement, i))))
      return true;
  return false;
}

} // namespace

bool may_make_twins(function *body)
{
  if (lanes_compute_as_scalars())
    return false;
  std::vector<gimple *> markers, effects;
  for (gimple *statement : statements_of(body)) {
    tree target = gimple_get_lhs(statement);
    bool is_temporary = target && TREE_CODE(target) == SSA_NAME && !gimple_vdef(statement);
    if (is_marker(statement))
      markers.push_back(statement);
    else if (!is_temporary && !is_gimple_debug(statement))
      effects.push_back(statement);
  }
  // The program's own values, and those of them that go into a further operation or into memory.
  statement_set live = with_sources(effects);
  std::vector<gimple *> operations;
  std::copy_if(live.begin(), live.end(), std::back_inserter(operations),
               [](gimple *step) { return is_gimple_assign(step) || is_gimple_call(step); });
  std::vector<gimple *> operands;
  for (gimple *operation : operations) {
    ssa_op_iter iterator;
    tree operand;
    FOR_EACH_SSA_TREE_OPERAND (operand, operation, iterator, SSA_OP_USE)
      operands.push_back(SSA_NAME_DEF_STMT(operand));
  }
  statement_set used = with_sources(operands);
  std::vector<gimple *> shared;
  for (gimple *named : with_sources(markers, live))
    if (used.count(named))
      shared.push_back(named);
  statement_set sources = with_sources(shared);
  return std::any_of(sources.begin(), sources.end(), computes_with_floats);
}
