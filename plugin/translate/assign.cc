/* Assignments whose operation works on each lane by itself. */
#include "translate/translate.h"

namespace
{

bool direct_opcode(tree_code code, gappa_opcode &opcode)
{
  static const std::map<tree_code, gappa_opcode> opcodes = {
      {PLUS_EXPR, GAPPA_OP_ADD},      {POINTER_PLUS_EXPR, GAPPA_OP_ADD},
      {MINUS_EXPR, GAPPA_OP_SUB},     {MULT_EXPR, GAPPA_OP_MUL},
      {RDIV_EXPR, GAPPA_OP_DIV},      {TRUNC_DIV_EXPR, GAPPA_OP_DIV},
      {EXACT_DIV_EXPR, GAPPA_OP_DIV}, {TRUNC_MOD_EXPR, GAPPA_OP_REM},
      {NEGATE_EXPR, GAPPA_OP_NEG},    {ABS_EXPR, GAPPA_OP_ABS},
      {MIN_EXPR, GAPPA_OP_MIN},       {MAX_EXPR, GAPPA_OP_MAX},
      {BIT_AND_EXPR, GAPPA_OP_AND},   {BIT_IOR_EXPR, GAPPA_OP_OR},
      {BIT_XOR_EXPR, GAPPA_OP_XOR},   {BIT_NOT_EXPR, GAPPA_OP_NOT},
      {LSHIFT_EXPR, GAPPA_OP_SHL},    {RSHIFT_EXPR, GAPPA_OP_SHR}};
  auto found = opcodes.find(code);
  if (found != opcodes.end())
    opcode = found->second;
  return found != opcodes.end();
}

uint32_t relations_of(tree_code code)
{
  switch (code) {
  case LT_EXPR: return GAPPA_LESS;
  case LE_EXPR: return GAPPA_LESS | GAPPA_EQUAL;
  case EQ_EXPR: return GAPPA_EQUAL;
  case GE_EXPR: return GAPPA_GREATER | GAPPA_EQUAL;
  case GT_EXPR: return GAPPA_GREATER;
  case LTGT_EXPR: return GAPPA_LESS | GAPPA_GREATER;
  case ORDERED_EXPR: return GAPPA_LESS | GAPPA_EQUAL | GAPPA_GREATER;
  case NE_EXPR: return GAPPA_UNORDERED | relations_of(LTGT_EXPR);
  case UNLT_EXPR: return GAPPA_UNORDERED | relations_of(LT_EXPR);
  case UNLE_EXPR: return GAPPA_UNORDERED | relations_of(LE_EXPR);
  case UNEQ_EXPR: return GAPPA_UNORDERED | relations_of(EQ_EXPR);
  case UNGE_EXPR: return GAPPA_UNORDERED | relations_of(GE_EXPR);
  case UNGT_EXPR: return GAPPA_UNORDERED | relations_of(GT_EXPR);
  default: return GAPPA_UNORDERED;
  }
}

uint32_t overflow_flags(gappa_opcode opcode, tree type)
{
  bool can_overflow = opcode >= GAPPA_OP_ADD && opcode <= GAPPA_OP_ABS;
  // A quotient that does not fit traps, even under -fwrapv.
  bool divides = opcode == GAPPA_OP_DIV || opcode == GAPPA_OP_REM;
  if (!INTEGRAL_TYPE_P(type) || TYPE_UNSIGNED(type))
    return 0;
  return divides || (can_overflow && !TYPE_OVERFLOW_WRAPS(type)) ? GAPPA_NO_WRAP : 0;
}

} // namespace

value translator::truth_as(gappa_type type, value truth)
{
  // A vector's true lane is all ones.
  return in_vector && type.is_signed
             ? select(truth, constant(type, UINT64_MAX, UINT64_MAX), constant(type, 0))
             : convert(type, truth);
}

value translator::rotate(tree_code code, value a, value count)
{
  gappa_type type = type_of(a), word = integer_type(32);
  value bits = convert(integer_type(type.bits), a), width = constant(word, type.bits);
  value forth = apply(GAPPA_OP_REM, {convert(word, count), width});
  value back = apply(GAPPA_OP_REM, {apply(GAPPA_OP_SUB, {width, forth}), width});
  if (code == RROTATE_EXPR)
    std::swap(forth, back);
  return convert(type, apply(GAPPA_OP_OR, {apply(GAPPA_OP_SHL, {bits, forth}),
                                           apply(GAPPA_OP_SHR, {bits, back})}));
}

/* The comparison may take a subnormal for zero, and the move then keeps it. */
value translator::moved_extreme(uint32_t relation, const values &operands)
{
  value is_open = compare(GAPPA_EQUAL | GAPPA_UNORDERED, operands[0], operands[1]);
  value first_wins = select(is_open, either_way("which of two equal operands is taken"),
                            compare(relation, operands[0], operands[1]));
  return select(first_wins, operands[0], operands[1]);
}

/* `(-a) * b` may be computed as `-(a * b)`, which a directed mode rounds the other way. */
value translator::signed_product(const values &operands)
{
  auto is_minus_one = [this](value v) {
    return drafts[v].opcode == GAPPA_OP_CONSTANT &&
           drafts[v].bits[0] == (type_of(v).bits == 32 ? 0xbf800000 : 0xbff0000000000000);
  };
  auto is_negation = [&](value v) {
    const draft &step = drafts[v];
    return step.opcode == GAPPA_OP_NEG ||
           ((step.opcode == GAPPA_OP_MUL || step.opcode == GAPPA_OP_DIV) &&
            std::any_of(step.inputs.begin(), step.inputs.end(), is_minus_one));
  };
  value product = apply(GAPPA_OP_MUL, operands);
  if (std::none_of(operands.begin(), operands.end(), is_negation) ||
      std::any_of(operands.begin(), operands.end(), is_minus_one))
    return product;
  value opposite = apply(GAPPA_OP_MUL, {apply(GAPPA_OP_NEG, {operands[0]}), operands[1]});
  return select(either_way("whether GCC negates a factor or the rounded product"), product,
                apply(GAPPA_OP_NEG, {opposite}));
}

value translator::compute_lane(tree_code code, const lane &result, const values &operands)
{
  gappa_type type = result.type;
  gappa_opcode opcode;
  if (type.kind == GAPPA_FLOAT && !in_vector) {
    if ((code == MIN_EXPR || code == MAX_EXPR) && settings.flush_to_zero && extremes_are_moves())
      return moved_extreme(code == MIN_EXPR ? GAPPA_LESS : GAPPA_GREATER, operands);
    if (code == MULT_EXPR && flag_rounding_math && may_negate_products_late())
      return signed_product(operands);
  }
  if (direct_opcode(code, opcode))
    return emit(opcode, type, operands, overflow_flags(opcode, result.source_type));
  if (TREE_CODE_CLASS(code) == tcc_comparison)
    return truth_as(type, compare(relations_of(code), operands[0], operands[1]));
  auto product = [&](gappa_type wide) {
    return apply(GAPPA_OP_MUL, {convert(wide, operands[0]), convert(wide, operands[1])});
  };
  switch (code) {
  CASE_CONVERT:
  case PAREN_EXPR:
  case FLOAT_EXPR:
  case FIX_TRUNC_EXPR: return convert(type, operands[0]);
  case ABSU_EXPR: return convert(type, apply(GAPPA_OP_ABS, operands));
  case POINTER_DIFF_EXPR: return convert(type, apply(GAPPA_OP_SUB, operands));
  case LROTATE_EXPR:
  case RROTATE_EXPR: return rotate(code, operands[0], operands[1]);
  case WIDEN_MULT_EXPR: return product(type);
  case WIDEN_MULT_PLUS_EXPR:
  case WIDEN_MULT_MINUS_EXPR:
    opcode = code == WIDEN_MULT_PLUS_EXPR ? GAPPA_OP_ADD : GAPPA_OP_SUB;
    return apply(opcode, {convert(type, operands[2]), product(type)},
                 overflow_flags(opcode, result.source_type));
  case MULT_HIGHPART_EXPR:
    return convert(
        type, shift(GAPPA_OP_SHR, product(integer_type(2 * type.bits, type.is_signed)), type.bits));
  default: return unsupported(type, "GCC's operation " + quoted(get_tree_code_name(code)));
  }
}

values translator::compare_all(tree_code code, tree left, tree right)
{
  values a = read(left), b = read(right), truths;
  for (size_t i = 0; i < a.size() && i < b.size() && allows(get_tree_code_name(code)); i++)
    truths.push_back(compare(relations_of(code), a[i], b[i]));
  return truths;
}

values translator::condition(tree test)
{
  return COMPARISON_CLASS_P(test)
             ? compare_all(TREE_CODE(test), TREE_OPERAND(test, 0), TREE_OPERAND(test, 1))
             : read(test);
}

/* Vectors and complex numbers are equal if all their lanes are. */
value translator::whole_condition(tree_code code, tree left, tree right)
{
  values truths = compare_all(code, left, right);
  if (truths.empty() || (truths.size() > 1 && code != EQ_EXPR && code != NE_EXPR))
    return unsupported(TRUTH, "a comparison of type " + quoted(spell_type(TREE_TYPE(left))));
  value truth = truths[0];
  for (size_t i = 1; i < truths.size(); i++)
    truth = apply(code == EQ_EXPR ? GAPPA_OP_AND : GAPPA_OP_OR, {truth, truths[i]});
  return truth;
}

values translator::compute(gassign *statement)
{
  tree_code code = gimple_assign_rhs_code(statement);
  tree type = TREE_TYPE(gimple_assign_lhs(statement));
  values result;
  if (gimple_assign_single_p(statement))
    return read(gimple_assign_rhs1(statement));
  if (!allows(get_tree_code_name(code == CONVERT_EXPR ? NOP_EXPR : code)))
    return refuse(type, "GCC's operation " + quoted(get_tree_code_name(code)));
  if (compute_across_lanes(statement, result))
    return result;
  std::vector<lane> layout = lanes_of(type);
  std::vector<values> operands;
  for (unsigned i = 1; i < gimple_num_ops(statement); i++) {
    operands.push_back(read(gimple_op(statement, i)));
    // A vector may be shifted by a scalar.
    if (i == 2 && operands.back().size() == 1)
      operands.back().resize(layout.size(), operands.back()[0]);
    if (operands.back().size() != layout.size() || TREE_CODE(type) == COMPLEX_TYPE)
      return refuse(type, "GCC's operation " + quoted(get_tree_code_name(code)) + " on " +
                              quoted(spell_type(type)));
  }
  for (size_t i = 0; i < layout.size(); i++) {
    values inputs;
    for (const values &operand : operands)
      inputs.push_back(operand[i]);
    result.push_back(compute_lane(code, layout[i], inputs));
  }
  return result;
}

void translator::translate_assignment(gassign *statement)
{
  tree target = gimple_assign_lhs(statement);
  if (gimple_clobber_p(statement)) {
    if (TREE_CODE(target) != SSA_NAME)
      forget(target);
  } else if (AGGREGATE_TYPE_P(TREE_TYPE(target)) && TREE_CODE(target) != SSA_NAME) {
    copy_aggregate(target, gimple_assign_rhs1(statement));
  } else {
    size_t known = drafts.size();
    values parts = compute(statement);
    if (const gappa_change *change = find_rewriting(statement))
      for (value part : parts)
        if (part >= known)
          mark_rewritten(part, change);
    if (parts.size() == 1 && parts[0] >= known && !drafts[parts[0]].change)
      drafts[parts[0]].change = find_second_rounding(statement);
    write(target, parts);
  }
}
