/* What machine instructions do to one lane, for intrinsics and for `asm`. */
#include "translate/translate.h"

namespace
{

bool is_filled_with(const draft &step, bool bit)
{
  uint64_t ones = step.type.bits >= 64 ? UINT64_MAX : (uint64_t(1) << step.type.bits) - 1;
  return step.opcode == GAPPA_OP_CONSTANT && step.type.bits <= 64 &&
         step.bits[0] == (bit ? ones : 0);
}

} // namespace

value builder::mask(gappa_type type, value condition)
{
  gappa_type bits = integer_type(type.bits);
  return bitcast(type, select(condition, constant(bits, UINT64_MAX), constant(bits, 0)));
}

value builder::same_bits(value v) const
{
  for (;; v = drafts[v].inputs[0]) {
    const draft &step = drafts[v];
    bool relabels = step.opcode == GAPPA_OP_CONVERT && step.type.kind != GAPPA_FLOAT &&
                    type_of(step.inputs[0]).kind != GAPPA_FLOAT &&
                    type_of(step.inputs[0]).bits == step.type.bits;
    // A bit cast rounds away excess bits.
    bool casts = step.opcode == GAPPA_OP_BITCAST && !may_hold_excess(type_of(step.inputs[0]));
    if (!relabels && !casts)
      return v;
  }
}

value builder::sign_of(value number)
{
  const draft &choice = drafts[same_bits(number)];
  if (choice.opcode == GAPPA_OP_SELECT && is_filled_with(drafts[choice.inputs[1]], true) &&
      is_filled_with(drafts[choice.inputs[2]], false) && type_of(choice.inputs[0]).bits == 1)
    return convert(TRUTH, choice.inputs[0]);
  unsigned bits = type_of(number).bits;
  return convert(TRUTH, shift(GAPPA_OP_SHR, bitcast(integer_type(bits), number), bits - 1));
}

value builder::blend(value selector, value ones, value zeros)
{
  const draft &choice = drafts[same_bits(selector)];
  gappa_type type = type_of(ones), bits = integer_type(type.bits);
  zeros = bitcast(type, zeros);
  // A comparison's mask chooses whole numbers, whose values the engine can then follow.
  for (bool bit : {true, false})
    if (choice.opcode == GAPPA_OP_SELECT && is_filled_with(drafts[choice.inputs[1]], bit) &&
        is_filled_with(drafts[choice.inputs[2]], !bit))
      return select(choice.inputs[0], bit ? ones : zeros, bit ? zeros : ones);
  value chosen = bitcast(bits, selector);
  value first = apply(GAPPA_OP_AND, {chosen, bitcast(bits, ones)});
  if (is_filled_with(drafts[same_bits(zeros)], false))
    return bitcast(type, first);
  value second = apply(GAPPA_OP_AND, {apply(GAPPA_OP_NOT, {chosen}), bitcast(bits, zeros)});
  if (is_filled_with(drafts[same_bits(ones)], false))
    return bitcast(type, second);
  return bitcast(type, apply(GAPPA_OP_OR, {first, second}));
}

value builder::bitwise(gappa_opcode opcode, value a, value b)
{
  gappa_type type = type_of(a), bits = integer_type(type.bits);
  const draft &left = drafts[same_bits(a)], &right = drafts[same_bits(b)];
  auto is_zero = [this](value v) { return is_filled_with(drafts[same_bits(v)], false); };
  if (opcode == GAPPA_OP_AND && right.opcode == GAPPA_OP_SELECT &&
      drafts[right.inputs[1]].opcode == GAPPA_OP_CONSTANT)
    return blend(b, a, constant(type, 0));
  if (opcode == GAPPA_OP_AND)
    return blend(a, b, constant(type, 0));
  if (left.opcode == GAPPA_OP_SELECT && right.opcode == GAPPA_OP_SELECT &&
      left.inputs[0] == right.inputs[0])
    for (int arm : {1, 2})
      if (is_zero(left.inputs[3 - arm]) && is_zero(right.inputs[arm]))
        return select(left.inputs[0], bitcast(type, (arm == 1 ? left : right).inputs[1]),
                      bitcast(type, (arm == 1 ? right : left).inputs[2]));
  return bitcast(type, apply(opcode, {bitcast(bits, a), bitcast(bits, b)}));
}

value builder::operate(const std::string &operation, values x)
{
  static const std::map<std::string, std::pair<gappa_opcode, size_t>> direct = {
      {"add", {GAPPA_OP_ADD, 2}},     {"sub", {GAPPA_OP_SUB, 2}},
      {"mul", {GAPPA_OP_MUL, 2}},     {"div", {GAPPA_OP_DIV, 2}},
      {"abs", {GAPPA_OP_ABS, 1}},     {"sqrt", {GAPPA_OP_SQRT, 1}},
      {"min", {GAPPA_OP_MIN, 2}},     {"max", {GAPPA_OP_MAX, 2}},
      {"fmin", {GAPPA_OP_FMIN, 2}},   {"fmax", {GAPPA_OP_FMAX, 2}},
      {"floor", {GAPPA_OP_FLOOR, 1}}, {"ceil", {GAPPA_OP_CEIL, 1}},
      {"trunc", {GAPPA_OP_TRUNC, 1}}, {"round", {GAPPA_OP_ROUND, 1}},
      {"rint", {GAPPA_OP_RINT, 1}},   {"roundeven", {GAPPA_OP_ROUNDEVEN, 1}},
      {"fma", {GAPPA_OP_FMA, 3}},     {"copysign", {GAPPA_OP_COPYSIGN, 2}}};
  bool negates_product = operation == "fnma" || operation == "fnms";
  bool negates_addend = operation == "fms" || operation == "fnms";
  auto found = direct.find(negates_product || negates_addend ? "fma" : operation);
  if (operation == "same" && x.size() == 1)
    return x[0];
  gappa_type type = type_of(x[0]), bits = integer_type(type.bits);
  if (operation == "ones")
    return bitcast(type, constant(bits, UINT64_MAX));
  if ((operation == "and" || operation == "or" || operation == "xor") && x.size() == 2)
    return bitwise(operation == "and"  ? GAPPA_OP_AND
                   : operation == "or" ? GAPPA_OP_OR
                                       : GAPPA_OP_XOR,
                   x[0], x[1]);
  if ((operation == "shl" || operation == "shr") && x.size() == 2)
    return bitcast(
        type, apply(operation == "shl" ? GAPPA_OP_SHL : GAPPA_OP_SHR, {bitcast(bits, x[0]), x[1]}));
  if (found == direct.end() || found->second.second != x.size())
    return unsupported(type_of(x[0]), "the instruction " + quoted(operation) + " in this form");
  if (negates_product)
    x[0] = apply(GAPPA_OP_NEG, {x[0]});
  if (negates_addend)
    x[2] = apply(GAPPA_OP_NEG, {x[2]});
  return apply(found->second.first, x);
}

/* Of a control register, whose other bits are unknown. `codes` has the field's value for each
   gappa_mode. */
value builder::mode_field(gappa_type type, unsigned position, const std::array<int, 4> &codes,
                          bool has_other_bits)
{
  gappa_type word = integer_type(type.bits);
  value mode = emit(GAPPA_OP_GET_MODE, word), field = constant(word, 0);
  for (int i : {GAPPA_TOWARD_ZERO, GAPPA_DOWNWARD, GAPPA_UPWARD})
    field = select(compare(GAPPA_EQUAL, mode, constant(word, i)),
                   constant(word, uint64_t(codes[i]) << position), field);
  auto add_unknown = [&](unsigned first, unsigned count) {
    value bits = emit(GAPPA_OP_UNKNOWN, integer_type(count));
    drafts[bits].text = "the floating-point unit's status";
    field = apply(GAPPA_OP_ADD, {field, shift(GAPPA_OP_SHL, convert(word, bits), first)});
  };
  if (has_other_bits) {
    add_unknown(0, position);
    add_unknown(position + 2, type.bits - position - 2);
  }
  return convert(type, field);
}
