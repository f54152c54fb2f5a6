/* Calls: GCC's internal functions, its built-in ones, libm's exact ones, and all others. */
#include "translate/translate.h"

namespace
{

struct math_function {
  gappa_opcode opcode;
  unsigned arity;
  bool to_integer;
};

const math_function *find_math_function(const std::string &name)
{
  static const std::map<std::string, math_function> functions = [] {
    std::map<std::string, math_function> all = {
        {"sqrt", {GAPPA_OP_SQRT, 1, false}},      {"fma", {GAPPA_OP_FMA, 3, false}},
        {"fabs", {GAPPA_OP_ABS, 1, false}},       {"copysign", {GAPPA_OP_COPYSIGN, 2, false}},
        {"floor", {GAPPA_OP_FLOOR, 1, false}},    {"ceil", {GAPPA_OP_CEIL, 1, false}},
        {"trunc", {GAPPA_OP_TRUNC, 1, false}},    {"round", {GAPPA_OP_ROUND, 1, false}},
        {"rint", {GAPPA_OP_RINT, 1, false}},      {"roundeven", {GAPPA_OP_ROUNDEVEN, 1, false}},
        {"nearbyint", {GAPPA_OP_RINT, 1, false}}, {"fmin", {GAPPA_OP_FMIN, 2, false}},
        {"fmax", {GAPPA_OP_FMAX, 2, false}},      {"ldexp", {GAPPA_OP_LDEXP, 2, false}},
        {"scalbn", {GAPPA_OP_LDEXP, 2, false}},   {"scalbln", {GAPPA_OP_LDEXP, 2, false}}};
    for (const char *prefix : {"i", "l", "ll"})
      for (const char *rounding : {"floor", "ceil", "round", "rint"})
        all[std::string(prefix) + rounding] = {all[rounding].opcode, 1, true};
    return all;
  }();
  auto found = functions.find(name);
  return found == functions.end() ? nullptr : &found->second;
}

bool is_libm_name(const std::string &name)
{
  const math_function *function = find_math_function(name);
  // GCC made up the others, such as `ifloor`.
  return function &&
         (!function->to_integer || (name[0] == 'l' && function->opcode != GAPPA_OP_FLOOR &&
                                    function->opcode != GAPPA_OP_CEIL));
}

std::string library_name(tree callee)
{
  std::string name = source_name(callee), prefix = "__builtin_";
  return name.rfind(prefix, 0) == 0 ? name.substr(prefix.size()) : name;
}

/* "sqrt" for "sqrtf", or empty. */
std::string generic_name(const std::string &name)
{
  for (std::string suffix : {"", "f", "l", "q", "f16", "f32", "f64", "f128", "f32x", "f64x"}) {
    size_t stem = name.size() - suffix.size();
    if (name.size() > suffix.size() && name.substr(stem) == suffix &&
        find_math_function(name.substr(0, stem)))
      return name.substr(0, stem);
  }
  return "";
}

bool is_defined_here(tree callee)
{
  cgraph_node *node = cgraph_node::get(callee);
  return node && (node->definition || node->in_other_partition) && !DECL_EXTERNAL(callee);
}

/* As GCC's expander decides it. */
bool becomes_instruction(gcall *call, const std::string &name)
{
  tree callee = gimple_call_fndecl(call);
  if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL) || (!optimize && !called_as_built_in(callee)))
    return false;
  return name == "fabs" || name == "copysign" ||
         (!gimple_has_side_effects(call) && replacement_internal_fn(call) != IFN_LAST);
}

/* GCC may expand a call to one of its built-in functions although the unit defines that name. */
bool bypasses_definition(gcall *call)
{
  tree callee = gimple_call_fndecl(call);
  if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL) || !is_defined_here(callee))
    return false;
  std::string name = generic_name(library_name(callee));
  bool rounds_to_integer = !name.empty() && find_math_function(name)->to_integer;
  return becomes_instruction(call, name) || (rounds_to_integer && optimize && !flag_errno_math);
}

bool unit_reads_errno()
{
  for (const char *name : {"__errno_location", "__errno", "errno"})
    if (tree identifier = maybe_get_identifier(name))
      if (symtab_node::get_for_asmname(identifier))
        return true;
  return false;
}

} // namespace

void translator::clobber_errno()
{
  if (flag_errno_math && unit_reads_errno())
    forget_everything("a call that may set 'errno'");
}

bool translator::translate_math(gcall *call, const std::string &name, values &result)
{
  const math_function *function = find_math_function(name);
  if (!function || gimple_call_num_args(call) != function->arity)
    return false;
  std::vector<values> operands;
  tree type = TREE_TYPE(gimple_call_arg(call, 0));
  for (unsigned i = 0; i < function->arity; i++) {
    tree argument = gimple_call_arg(call, i);
    bool is_exponent = function->opcode == GAPPA_OP_LDEXP && i == 1;
    operands.push_back(read(argument));
    if (operands[i].size() != operands[0].size() || !FLOAT_TYPE_P(type) ||
        !(is_exponent ? ANY_INTEGRAL_TYPE_P(TREE_TYPE(argument))
                      : types_compatible_p(TREE_TYPE(argument), type)))
      return false;
  }
  for (size_t i = 0; i < operands[0].size(); i++) {
    values inputs;
    for (const values &operand : operands)
      inputs.push_back(operand[i]);
    result.push_back(apply(function->opcode, inputs));
  }
  return true;
}

bool translator::translate_library(gcall *call, values &result)
{
  tree callee = gimple_call_fndecl(call);
  if (!callee || is_defined_here(callee))
    return false;
  std::string symbol = library_name(callee), name = generic_name(symbol);
  bool built_in = fndecl_built_in_p(callee, BUILT_IN_NORMAL);
  if (name.empty() || (!built_in && (!is_libm_name(name) || symbol.back() == 'q')))
    return false;
  if (becomes_instruction(call, name))
    return translate_math(call, name, result);
  if (!trusts_library()) {
    if (!gimple_call_lhs(call) || has_attribute(callee, CONTRACT_ATTRIBUTE))
      return false;
    result = refuse(TREE_TYPE(gimple_call_lhs(call)),
                    "a call to " + quoted(symbol) +
                        ", which is trusted only in glibc; give its declaration a contract");
  } else if (translate_math(call, name, result)) {
    for (value part : result) {
      if (drafts[part].opcode != GAPPA_OP_UNSUPPORTED) {
        drafts[part].flags |= GAPPA_LIBRARY;
        // The library rounds once, to the type, even on the x87.
        if (drafts[part].opcode == GAPPA_OP_FMA || drafts[part].opcode == GAPPA_OP_SQRT)
          drafts[part].flags &= ~GAPPA_EXCESS;
        drafts[part].text = keep(symbol);
      }
    }
  } else {
    return false;
  }
  if (gimple_vdef(call))
    clobber_errno();
  return true;
}

/* `negate_addend` has a bit for the even lanes and one for the odd. */
values translator::fused_lanes(gcall *call, bool negate_product, int negate_addend)
{
  values a = read(gimple_call_arg(call, 0)), b = read(gimple_call_arg(call, 1));
  values c = read(gimple_call_arg(call, 2)), result;
  const gappa_change *fusion = find_fusion(call);
  for (size_t i = 0; i < a.size(); i++) {
    value factor = negate_product ? apply(GAPPA_OP_NEG, {a[i]}) : a[i];
    value addend = negate_addend >> (i % 2) & 1 ? apply(GAPPA_OP_NEG, {c[i]}) : c[i];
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

values translator::count_bits(gcall *call, gappa_opcode opcode)
{
  tree argument = gimple_call_arg(call, 0), type = TREE_TYPE(gimple_call_lhs(call));
  if (VECTOR_TYPE_P(type))
    return refuse(type, "a count of bits in each lane");
  value bits = scalar(argument);
  bits = convert(integer_type(type_of(bits).bits), bits);
  scalar_int_mode mode = SCALAR_INT_TYPE_MODE(TREE_TYPE(argument));
  int at_zero = 0;
  (void)mode;
  // GCC drops the source's test for zero where the instruction gives the same answer.
  bool is_total = gimple_call_internal_p(call) &&
                  ((opcode == GAPPA_OP_CLZ && CLZ_DEFINED_VALUE_AT_ZERO(mode, at_zero) == 2) ||
                   (opcode == GAPPA_OP_CTZ && CTZ_DEFINED_VALUE_AT_ZERO(mode, at_zero) == 2));
  if (!is_total)
    return {emit(opcode, scalar_type(type), {bits})};
  value count = emit(opcode, scalar_type(type), {select(bits, bits, constant(type_of(bits), 1))});
  return {select(bits, count, constant(scalar_type(type), at_zero))};
}

value translator::sign_of(value number)
{
  unsigned bits = type_of(number).bits;
  return convert(TRUTH, shift(GAPPA_OP_SHR, bitcast(integer_type(bits), number), bits - 1));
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
  case CFN_SIGNBIT:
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
  case CFN_BUILT_IN_BSWAP64: result = {swap_bytes(scalar(gimple_call_arg(call, 0)))}; return true;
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
  enum { NEVER, EVEN_LANES, ODD_LANES, ALWAYS };
  switch (gimple_call_internal_fn(call)) {
  case IFN_FMA: result = fused_lanes(call, false, NEVER); break;
  case IFN_FMS: result = fused_lanes(call, false, ALWAYS); break;
  case IFN_FNMA: result = fused_lanes(call, true, NEVER); break;
  case IFN_FNMS: result = fused_lanes(call, true, ALWAYS); break;
#if GCCPLUGIN_VERSION_MAJOR >= 12
  case IFN_VEC_FMADDSUB: result = fused_lanes(call, false, EVEN_LANES); break;
  case IFN_VEC_FMSUBADD: result = fused_lanes(call, false, ODD_LANES); break;
  case IFN_VEC_ADDSUB:
    each_pair([&](size_t i, value a, value b) {
      return apply(i % 2 ? GAPPA_OP_ADD : GAPPA_OP_SUB, {a, b});
    });
    break;
  case IFN_DEFERRED_INIT: result = unknown(TREE_TYPE(gimple_call_lhs(call))); break;
#endif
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
  case IFN_UBSAN_CHECK_ADD: checked(GAPPA_OP_ADD); break;
  case IFN_UBSAN_CHECK_SUB: checked(GAPPA_OP_SUB); break;
  case IFN_UBSAN_CHECK_MUL: checked(GAPPA_OP_MUL); break;
  case IFN_DIVMOD: checked(GAPPA_OP_DIV), checked(GAPPA_OP_REM); break;
  default: {
    std::string name = internal_fn_name(gimple_call_internal_fn(call));
    std::transform(name.begin(), name.end(), name.begin(), [](char c) { return TOLOWER(c); });
    return translate_vector_call(call, result) || translate_math(call, name, result);
  }
  }
  return true;
}

bool translator::translate_builtin(gcall *call, values &result)
{
  if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL) || is_defined_here(gimple_call_fndecl(call)))
    return false;
  auto argument = [&](unsigned i) { return scalar(gimple_call_arg(call, i)); };
  switch (DECL_FUNCTION_CODE(gimple_call_fndecl(call))) {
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
  case BUILT_IN_PREFETCH:
  case BUILT_IN_UNREACHABLE:
  case BUILT_IN_TRAP: return true;
  default: return false;
  }
}

void translator::call_function(gcall *call)
{
  values arguments;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    for (value part : read(gimple_call_arg(call, i)))
      arguments.push_back(part);
  int properties = gimple_call_flags(call);
  uint32_t flags = properties & ECF_CONST  ? GAPPA_CONST_CALL
                   : properties & ECF_PURE ? GAPPA_PURE_CALL
                                           : 0;
  tree callee = gimple_call_fndecl(call), target = gimple_call_lhs(call);
  if (callee && has_attribute(callee, CONTRACT_ATTRIBUTE))
    flags |= GAPPA_CONTRACT;
  // All that GCC's mathematical built-in functions write is errno, and lgamma's sign.
  bool is_math = gimple_call_builtin_p(call, BUILT_IN_NORMAL) && !is_defined_here(callee) &&
                 target && FLOAT_TYPE_P(TREE_TYPE(target)) && !unit_reads_errno() &&
                 library_name(callee).find("gamma") == std::string::npos &&
                 std::all_of(arguments.begin(), arguments.end(),
                             [&](value v) { return type_of(v).kind != GAPPA_POINTER; });
  if (is_math && !(flags & GAPPA_CONST_CALL))
    flags |= GAPPA_PURE_CALL;
  value made = emit(GAPPA_OP_CALL, NO_TYPE, arguments, flags);
  drafts[made].text = callee ? keep(library_name(callee)) : nullptr;
  // A followed call comes back only by returning, never by unwinding or `longjmp`.
  bool may_jump = stmt_ends_bb_p(call) && has_abnormal_or_eh_outgoing_edge_p(gimple_bb(call));
  drafts[made].index = may_jump ? GAPPA_NONE : followed_symbol(call);
  if (!target)
    return;
  values parts;
  for (const lane &part : lanes_of(TREE_TYPE(target))) {
    // An x87 function may return more bits than its type has.
    bool is_wide = returns_excess_precision(TREE_TYPE(target));
    parts.push_back(emit(GAPPA_OP_RESULT, part.type, {made}, is_wide ? GAPPA_EXCESS : 0));
    drafts[parts.back()].index = parts.size() - 1;
  }
  write(target, parts);
}

void translator::translate_call(gcall *call)
{
  tree target = gimple_call_lhs(call), callee = gimple_call_fndecl(call);
  values result;
  bool is_internal = gimple_call_internal_p(call);
  if (bypasses_definition(call)) {
    std::string name = library_name(callee);
    std::string what = "GCC's own code for " + quoted(name) +
                       ", which replaces this unit's unless given " +
                       quoted("-fno-builtin-" + name);
    if (has_attribute(callee, CONTRACT_ATTRIBUTE))
      report(GAPPA_TAG_UNSUPPORTED, location, "the contract does not cover " + what);
    if (target)
      write(target, refuse(TREE_TYPE(target), what));
    return;
  }
  if (translate_bit_function(call, result) || translate_builtin(call, result) ||
      translate_library(call, result) ||
      (is_internal && target && translate_internal(call, result))) {
    if (target)
      write(target, result);
  } else if (is_internal || (callee && fndecl_built_in_p(callee, BUILT_IN_MD))) {
    std::string what =
        is_internal ? "GCC's operation " + quoted(internal_fn_name(gimple_call_internal_fn(call)))
                    : "the intrinsic " + quoted(source_name(callee));
    if (gimple_vdef(call))
      forget_everything(what);
    if (target)
      write(target, refuse(TREE_TYPE(target), what));
  } else {
    call_function(call);
  }
}
