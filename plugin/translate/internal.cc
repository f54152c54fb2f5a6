/* GCC's internal functions, and the built-in ones on bits and memory. */
#include "translate/translate.h"

namespace
{

/* GCC drops the source's test for zero where the instruction gives the same answer. */
bool counts_zero(gcall *call, gappa_opcode opcode, int &answer)
{
  if (!gimple_call_internal_p(call) || opcode == GAPPA_OP_POPCOUNT)
    return false;
  if (gimple_call_num_args(call) == 2) {
    answer = int_cst_value(gimple_call_arg(call, 1));
    return true;
  }
  [[maybe_unused]] scalar_int_mode mode = SCALAR_INT_TYPE_MODE(TREE_TYPE(gimple_call_arg(call, 0)));
  return opcode == GAPPA_OP_CLZ ? CLZ_DEFINED_VALUE_AT_ZERO(mode, answer) == 2
                                : CTZ_DEFINED_VALUE_AT_ZERO(mode, answer) == 2;
}

} // namespace

/* `negate_addend` has a bit for the even lanes and one for the odd. */
values translator::fused_lanes(gcall *call, bool negate_product, int negate_addend)
{
  values a = read(gimple_call_arg(call, 0)), b = read(gimple_call_arg(call, 1));
  values c = read(gimple_call_arg(call, 2)), result;
  const gappa_change *fusion = find_fusion(call);
  for (size_t i = 0; i < a.size(); i++) {
    value factor = negate_product ? apply(GAPPA_OP_NEG, {a[i]}) : a[i];
    value addend = negate_addend >> (i % 2) & 1 ? apply(GAPPA_OP_NEG, {c[i]}) : c[i];
    // SVE has them for integers too.
    if (type_of(factor).kind != GAPPA_FLOAT) {
      result.push_back(operate("add", {operate("mul", {factor, b[i]}), addend}));
      continue;
    }
    result.push_back(apply(GAPPA_OP_FMA, {factor, b[i], addend}, fusion ? GAPPA_FUSED : 0));
    if (fusion)
      drafts[result.back()].change = fusion;
  }
  return result;
}

/* The wrapped result, and whether it differs from the true one. */
values translator::with_overflow(gcall *call, gappa_opcode opcode)
{
  tree pair = TREE_TYPE(gimple_call_lhs(call));
  gappa_type type = scalar_type(TREE_TYPE(pair));
  value a = scalar(gimple_call_arg(call, 0)), b = scalar(gimple_call_arg(call, 1));
  unsigned widest = std::max({type.bits, type_of(a).bits, type_of(b).bits});
  // Only a product of two unsigned values can fill twice the width.
  bool all_unsigned = !type_of(a).is_signed && !type_of(b).is_signed && opcode != GAPPA_OP_SUB;
  gappa_type wide = integer_type(2 * widest, !all_unsigned);
  value exact = apply(opcode, {convert(wide, a), convert(wide, b)}), wrapped = convert(type, exact);
  return {wrapped, convert(type, compare(GAPPA_LESS | GAPPA_GREATER, exact, wrapped))};
}

values translator::with_carry(gcall *call, gappa_opcode opcode)
{
  value exact = scalar(gimple_call_arg(call, 0));
  gappa_type type = type_of(exact), wide = integer_type(2 * type.bits, true);
  for (unsigned i = 1; i < 3; i++)
    exact = apply(opcode, {convert(wide, exact), convert(wide, scalar(gimple_call_arg(call, i)))});
  value wrapped = convert(type, exact);
  return {wrapped, convert(type, compare(GAPPA_LESS | GAPPA_GREATER, exact, wrapped))};
}

/* -1, 0 or 1, and 2 for operands with no order. */
value translator::order_of(gcall *call)
{
  gappa_type type = scalar_type(TREE_TYPE(gimple_call_lhs(call)));
  value a = scalar(gimple_call_arg(call, 0)), b = scalar(gimple_call_arg(call, 1));
  value order = constant(type, 2);
  for (auto [relation, code] : {std::pair{GAPPA_GREATER, 1}, {GAPPA_LESS, -1}, {GAPPA_EQUAL, 0}})
    order = select(compare(relation, a, b), constant(type, code), order);
  return order;
}

values translator::count_bits(gcall *call, gappa_opcode opcode)
{
  tree argument = gimple_call_arg(call, 0), type = TREE_TYPE(gimple_call_lhs(call));
  if (VECTOR_TYPE_P(type) || scalar_type(TREE_TYPE(argument)).kind != GAPPA_INTEGER)
    return refuse(type, "a count of the bits of " + quoted(spell_type(TREE_TYPE(argument))));
  value bits = scalar(argument);
  bits = convert(integer_type(type_of(bits).bits), bits);
  int at_zero = 0;
  bool is_total = counts_zero(call, opcode, at_zero);
  if (!is_total)
    return {emit(opcode, scalar_type(type), {bits})};
  value count = emit(opcode, scalar_type(type), {select(bits, bits, constant(type_of(bits), 1))});
  return {select(bits, count, constant(scalar_type(type), at_zero))};
}

value translator::swap_bytes(value number)
{
  lane whole = {type_of(number), 0, type_of(number).bits, NULL_TREE, ""};
  std::vector<lane> bytes;
  values parts;
  for (uint64_t bit = 0; bit < whole.size; bit += 8) {
    parts.push_back(extract({whole}, {number}, {integer_type(8), bit, 8, NULL_TREE, ""}));
    bytes.push_back({integer_type(8), whole.size - 8 - bit, 8, NULL_TREE, ""});
  }
  return extract(bytes, parts, whole);
}

/* Those that GCC has both as built-in and as internal functions. */
bool translator::translate_bit_function(gcall *call, values &result)
{
  if (!gimple_call_lhs(call))
    return false;
  switch (gimple_call_combined_fn(call)) {
  case CFN_CLZ:
  case CFN_BUILT_IN_CLZ:
  case CFN_BUILT_IN_CLZL:
  case CFN_BUILT_IN_CLZLL: result = count_bits(call, GAPPA_OP_CLZ); return true;
  case CFN_CTZ:
  case CFN_BUILT_IN_CTZ:
  case CFN_BUILT_IN_CTZL:
  case CFN_BUILT_IN_CTZLL: result = count_bits(call, GAPPA_OP_CTZ); return true;
  case CFN_POPCOUNT:
  case CFN_BUILT_IN_POPCOUNT:
  case CFN_BUILT_IN_POPCOUNTL:
  case CFN_BUILT_IN_POPCOUNTLL: result = count_bits(call, GAPPA_OP_POPCOUNT); return true;
  case CFN_BUILT_IN_SIGNBIT:
  case CFN_BUILT_IN_SIGNBITF:
  case CFN_BUILT_IN_SIGNBITL: {
    // Any number but zero may stand for true.
    gappa_type type = scalar_type(TREE_TYPE(gimple_call_lhs(call)));
    value any = emit(GAPPA_OP_UNKNOWN, type), truth = select(any, any, constant(type, 1));
    result = {select(sign_of(scalar(gimple_call_arg(call, 0))), truth, constant(type, 0))};
    return true;
  }
  case CFN_BUILT_IN_BSWAP16:
  case CFN_BUILT_IN_BSWAP32:
  case CFN_BUILT_IN_BSWAP64: result = {swap_bytes(read_argument(call, 0)[0])}; return true;
  default: return false;
  }
}

bool translator::translate_internal(gcall *call, values &result)
{
  auto argument = [call](unsigned i) { return gimple_call_arg(call, i); };
  auto each_pair = [&](auto operation) {
    values a = read(argument(0)), b = read(argument(1));
    for (size_t i = 0; i < a.size(); i++)
      result.push_back(operation(i, a[i], b[i]));
  };
  auto checked = [&](gappa_opcode opcode) {
    each_pair([&](size_t, value a, value b) { return apply(opcode, {a, b}, GAPPA_NO_WRAP); });
  };
  std::string name = internal_fn_name(gimple_call_internal_fn(call));
  if (!allows("." + name))
    return false;
  enum { NEVER, EVEN_LANES, ODD_LANES, ALWAYS };
  switch (int(gimple_call_internal_fn(call))) {
  case IFN_FMA: result = fused_lanes(call, false, NEVER); break;
  case IFN_FMS: result = fused_lanes(call, false, ALWAYS); break;
  case IFN_FNMA: result = fused_lanes(call, true, NEVER); break;
  case IFN_FNMS: result = fused_lanes(call, true, ALWAYS); break;
  case IFN_VEC_FMADDSUB: result = fused_lanes(call, false, EVEN_LANES); break;
  case IFN_VEC_FMSUBADD: result = fused_lanes(call, false, ODD_LANES); break;
  case IFN_VEC_ADDSUB:
    each_pair([&](size_t i, value a, value b) {
      return apply(i % 2 ? GAPPA_OP_ADD : GAPPA_OP_SUB, {a, b});
    });
    break;
  case IFN_DEFERRED_INIT: result = unknown(TREE_TYPE(gimple_call_lhs(call))); break;
  case IFN_XORSIGN:
    each_pair(
        [&](size_t, value a, value b) { return select(sign_of(b), apply(GAPPA_OP_NEG, {a}), a); });
    break;
  case IFN_VCOND:
  case IFN_VCONDU:
  case IFN_VCONDEQ:
    result =
        choose_lanes(compare_all(tree_code(int_cst_value(argument(4))), argument(0), argument(1)),
                     argument(2), argument(3));
    break;
  case IFN_VCOND_MASK: result = choose_lanes(read(argument(0)), argument(1), argument(2)); break;
  case IFN_ADD_OVERFLOW: result = with_overflow(call, GAPPA_OP_ADD); break;
  case IFN_SUB_OVERFLOW: result = with_overflow(call, GAPPA_OP_SUB); break;
  case IFN_MUL_OVERFLOW: result = with_overflow(call, GAPPA_OP_MUL); break;
  case IFN_UADDC: result = with_carry(call, GAPPA_OP_ADD); break;
  case IFN_USUBC: result = with_carry(call, GAPPA_OP_SUB); break;
  case IFN_SPACESHIP: result = {order_of(call)}; break;
  case IFN_UBSAN_CHECK_ADD: checked(GAPPA_OP_ADD); break;
  case IFN_UBSAN_CHECK_SUB: checked(GAPPA_OP_SUB); break;
  case IFN_UBSAN_CHECK_MUL: checked(GAPPA_OP_MUL); break;
  case IFN_DIVMOD: checked(GAPPA_OP_DIV), checked(GAPPA_OP_REM); break;
  default:
    return translate_bit_function(call, result) || translate_vector_call(call, result) ||
           translate_math(call, lower_case(name), result);
  }
  return true;
}

bool translator::translate_builtin(gcall *call, values &result)
{
  tree callee = gimple_call_fndecl(call);
  if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL))
    return false;
  // The exit of their block says what these do.
  if (fndecl_built_in_p(callee, BUILT_IN_UNREACHABLE) || fndecl_built_in_p(callee, BUILT_IN_TRAP))
    return true;
  std::string name = builtin_name(callee);
  if (!is_library_symbol(symbol_of(callee)) ||
      !is_library_symbol(name.substr(0, name.find("_chk"))) || !allows(name))
    return false;
  auto argument = [&](unsigned i) { return scalar(gimple_call_arg(call, i)); };
  switch (DECL_FUNCTION_CODE(callee)) {
  case BUILT_IN_MEMCPY:
  case BUILT_IN_MEMMOVE:
  case BUILT_IN_MEMCPY_CHK:
  case BUILT_IN_MEMMOVE_CHK:
    result = {argument(0)};
    emit(GAPPA_OP_MOVE, NO_TYPE, {result[0], argument(1), argument(2)});
    return true;
  case BUILT_IN_MEMSET:
  case BUILT_IN_MEMSET_CHK:
    result = {argument(0)};
    emit(GAPPA_OP_FILL, NO_TYPE, {result[0], convert(integer_type(8), argument(1)), argument(2)});
    return true;
  case BUILT_IN_EXPECT:
  case BUILT_IN_EXPECT_WITH_PROBABILITY:
  case BUILT_IN_ASSUME_ALIGNED: result = {argument(0)}; return true;
  case BUILT_IN_PREFETCH: return true;
  default: return translate_bit_function(call, result);
  }
}
