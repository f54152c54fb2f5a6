/* Assignments that move values between lanes. */
#include "translate/translate.h"

values translator::choose_lanes(const values &conditions, tree then, tree otherwise)
{
  values yes = read(then), no = read(otherwise), chosen;
  if (conditions.size() != 1 && conditions.size() != yes.size())
    return refuse(TREE_TYPE(then), "a choice by a mask of another shape");
  for (size_t i = 0; i < yes.size(); i++) {
    value test = conditions[i % conditions.size()];
    values arms = {yes[i], convert(type_of(yes[i]), no[i])};
    value first = as_chosen(test, arms[0], arms);
    chosen.push_back(select(test, first, as_chosen(test, arms[1], arms)));
  }
  return chosen;
}

values translator::permute(gassign *statement)
{
  tree mask = gimple_assign_rhs3(statement), type = TREE_TYPE(gimple_assign_lhs(statement));
  values both = read(gimple_assign_rhs1(statement)), chosen;
  for (value part : read(gimple_assign_rhs2(statement)))
    both.push_back(part);
  if (TREE_CODE(mask) != VECTOR_CST || both.empty())
    return refuse(type, "a shuffle of lanes chosen at run time");
  for (size_t i = 0, count = lanes_of(type).size(); i < count; i++)
    chosen.push_back(both[TREE_INT_CST_LOW(VECTOR_CST_ELT(mask, i)) % both.size()]);
  return chosen;
}

values translator::insert_bits(gassign *statement)
{
  tree whole = gimple_assign_rhs1(statement), part = gimple_assign_rhs2(statement);
  std::vector<lane> layout = lanes_of(TREE_TYPE(whole)), pieces = lanes_of(TREE_TYPE(part));
  values result = read(whole), contents = read(part);
  for (size_t j = 0; j < pieces.size(); j++) {
    lane piece = pieces[j];
    piece.offset += tree_to_uhwi(gimple_assign_rhs3(statement));
    if (INTEGRAL_TYPE_P(TREE_TYPE(part)))
      piece.size = piece.type.bits;
    for (size_t i = 0; i < layout.size(); i++)
      result[i] = insert(layout[i], result[i], piece, contents[j]);
  }
  return result;
}

values translator::convert_all(tree type, const values &parts)
{
  std::vector<lane> layout = lanes_of(type);
  values result;
  for (size_t i = 0; i < layout.size() && i < parts.size(); i++)
    result.push_back(convert(layout[i].type, parts[i]));
  return result;
}

/* Takes half the lanes of each operand from `first` on, widens them, and combines them. */
values translator::widen(gimple *statement, tree_code combine, size_t first)
{
  tree type = TREE_TYPE(gimple_get_lhs(statement));
  std::vector<lane> layout = lanes_of(type);
  std::vector<values> operands;
  // A call's operands start with its function and its static chain.
  for (unsigned i = is_gimple_call(statement) ? 3 : 1; i < gimple_num_ops(statement); i++)
    operands.push_back(read(gimple_op(statement, i)));
  values result;
  for (size_t i = 0; i < layout.size(); i++) {
    values inputs;
    for (const values &operand : operands) {
      if (operand.size() != 2 * layout.size())
        return refuse(type, "a widening of lanes of this shape");
      inputs.push_back(convert(layout[i].type, operand[first + i]));
    }
    result.push_back(compute_lane(combine, layout[i], inputs));
  }
  return result;
}

/* Adds narrow lanes, or products of them, to wide ones. Which goes where is the target's choice,
   and GCC uses only the sum of the result's lanes. */
values translator::accumulate(gassign *statement)
{
  unsigned last = gimple_num_ops(statement) - 1;
  values sums = read(gimple_op(statement, last)), left = read(gimple_assign_rhs1(statement));
  values right = last == 3 ? read(gimple_assign_rhs2(statement)) : values();
  if (sums.empty() || type_of(sums[0]).kind != GAPPA_INTEGER)
    return refuse(TREE_TYPE(gimple_assign_lhs(statement)), "a dot product of this type");
  for (size_t i = 0; i < left.size(); i++) {
    value &sum = sums[i * sums.size() / left.size()];
    value term = convert(type_of(sum), left[i]);
    if (!right.empty())
      term = apply(GAPPA_OP_MUL, {term, convert(type_of(sum), right[i])});
    sum = apply(GAPPA_OP_ADD, {sum, term});
  }
  return sums;
}

values translator::reduce(gcall *call, gappa_opcode opcode)
{
  values parts = read(gimple_call_arg(call, 0));
  tree type = TREE_TYPE(gimple_call_lhs(call));
  pairing order = reduction_pairing();
  bool order_matters = FLOAT_TYPE_P(type) && parts.size() > 2;
  if (!pow2p_hwi(parts.size()) || (order_matters && order == pairing::unknown))
    return refuse(type, "a sum across lanes, in an order that is not known");
  for (size_t half = parts.size() / 2; half; half /= 2)
    for (size_t i = 0; i < half; i++)
      parts[i] = order == pairing::halves ? apply(opcode, {parts[i], parts[i + half]})
                                          : apply(opcode, {parts[2 * i], parts[2 * i + 1]});
  return {parts[0]};
}

bool translator::compute_across_lanes(gassign *statement, values &result)
{
  tree_code code = gimple_assign_rhs_code(statement);
  tree type = TREE_TYPE(gimple_assign_lhs(statement)), first = gimple_assign_rhs1(statement);
  size_t count = lanes_of(type).size();
  size_t low = BYTES_BIG_ENDIAN ? count : 0, high = count - low;
  if (TREE_CODE_CLASS(code) == tcc_comparison && !VECTOR_TYPE_P(type)) {
    result = {
        convert(scalar_type(type), whole_condition(code, first, gimple_assign_rhs2(statement)))};
    return true;
  }
  switch (int(code)) {
  case COND_EXPR:
  case VEC_COND_EXPR:
    result = choose_lanes(condition(first), gimple_assign_rhs2(statement),
                          gimple_assign_rhs3(statement));
    break;
  case COMPLEX_EXPR: result = {scalar(first), scalar(gimple_assign_rhs2(statement))}; break;
  case DOT_PROD_EXPR:
  case WIDEN_SUM_EXPR: result = accumulate(statement); break;
  case VEC_PERM_EXPR: result = permute(statement); break;
  case BIT_INSERT_EXPR: result = insert_bits(statement); break;
  case VEC_UNPACK_LO_EXPR:
  case VEC_UNPACK_FLOAT_LO_EXPR:
  case VEC_UNPACK_FIX_TRUNC_LO_EXPR: result = widen(statement, NOP_EXPR, low); break;
  case VEC_UNPACK_HI_EXPR:
  case VEC_UNPACK_FLOAT_HI_EXPR:
  case VEC_UNPACK_FIX_TRUNC_HI_EXPR: result = widen(statement, NOP_EXPR, high); break;
  case VEC_WIDEN_MULT_LO_EXPR: result = widen(statement, MULT_EXPR, low); break;
  case VEC_WIDEN_MULT_HI_EXPR: result = widen(statement, MULT_EXPR, high); break;
  case VEC_WIDEN_PLUS_LO_EXPR: result = widen(statement, PLUS_EXPR, low); break;
  case VEC_WIDEN_PLUS_HI_EXPR: result = widen(statement, PLUS_EXPR, high); break;
  case VEC_WIDEN_MINUS_LO_EXPR: result = widen(statement, MINUS_EXPR, low); break;
  case VEC_WIDEN_MINUS_HI_EXPR: result = widen(statement, MINUS_EXPR, high); break;
  case VEC_PACK_TRUNC_EXPR:
  case VEC_PACK_FIX_TRUNC_EXPR:
  case VEC_PACK_FLOAT_EXPR:
    result = read(first);
    for (value part : read(gimple_assign_rhs2(statement)))
      result.push_back(part);
    result = convert_all(type, result);
    break;
  default: return false;
  }
  return true;
}

/* The lanes of a matrix of so many rows, column by column. */
values translator::transpose(tree source, size_t rows)
{
  values parts = read(source), result;
  for (size_t column = 0; column < parts.size() / rows; column++)
    for (size_t row = 0; row < rows; row++)
      result.push_back(parts[row * (parts.size() / rows) + column]);
  return result;
}

/* The arguments are a mask, the operands, and the value of the lanes that the mask leaves out. */
bool translator::compute_masked(gcall *call, values &result)
{
  tree_code code = conditional_internal_fn_code(gimple_call_internal_fn(call));
  if (code == ERROR_MARK || gimple_call_num_args(call) != 4)
    return false;
  std::vector<lane> layout = lanes_of(TREE_TYPE(gimple_call_lhs(call)));
  values arguments[4];
  for (unsigned i = 0; i < 4; i++)
    if ((arguments[i] = read(gimple_call_arg(call, i))).size() != layout.size())
      return false;
  for (size_t i = 0; i < layout.size(); i++) {
    value computed = compute_lane(code, layout[i], {arguments[1][i], arguments[2][i]});
    result.push_back(select(arguments[0][i], computed, arguments[3][i]));
  }
  return true;
}

bool translator::translate_vector_call(gcall *call, values &result)
{
  auto length = [](tree array) { return tree_to_uhwi(array_type_nelts(TREE_TYPE(array))) + 1; };
  tree target = gimple_call_lhs(call);
  tree first = gimple_call_num_args(call) ? gimple_call_arg(call, 0) : NULL_TREE;
  size_t count = lanes_of(TREE_TYPE(target)).size();
  size_t low = BYTES_BIG_ENDIAN ? count : 0, high = count - low;
  switch (int(gimple_call_internal_fn(call))) {
  case IFN_VEC_WIDEN_PLUS_LO: result = widen(call, PLUS_EXPR, low); break;
  case IFN_VEC_WIDEN_PLUS_HI: result = widen(call, PLUS_EXPR, high); break;
  case IFN_VEC_WIDEN_MINUS_LO: result = widen(call, MINUS_EXPR, low); break;
  case IFN_VEC_WIDEN_MINUS_HI: result = widen(call, MINUS_EXPR, high); break;
  case IFN_REDUC_AND: result = reduce(call, GAPPA_OP_AND); break;
  case IFN_REDUC_IOR: result = reduce(call, GAPPA_OP_OR); break;
  case IFN_REDUC_XOR: result = reduce(call, GAPPA_OP_XOR); break;
  case IFN_REDUC_PLUS: result = reduce(call, GAPPA_OP_ADD); break;
  case IFN_REDUC_MIN: result = reduce(call, GAPPA_OP_MIN); break;
  case IFN_REDUC_MAX: result = reduce(call, GAPPA_OP_MAX); break;
  case IFN_LOAD_LANES: result = transpose(first, length(first) / length(target)); break;
  case IFN_STORE_LANES: result = transpose(first, length(first)); break;
  case IFN_REDUC_FMIN: result = reduce(call, GAPPA_OP_FMIN); break;
  case IFN_REDUC_FMAX: result = reduce(call, GAPPA_OP_FMAX); break;
  case IFN_MULH: {
    values left = read(first), right = read(gimple_call_arg(call, 1));
    for (const lane &part : lanes_of(TREE_TYPE(target)))
      result.push_back(
          compute_lane(MULT_HIGHPART_EXPR, part, {left[result.size()], right[result.size()]}));
    break;
  }
  default: return compute_masked(call, result);
  }
  return true;
}
