/* Reads and writes a statement's operands, whether they are registers, constants or memory. */
#include "translate/translate.h"

bool is_part_of_register(tree reference)
{
  while (handled_component_p(reference))
    reference = TREE_OPERAND(reference, 0);
  return TREE_CODE(reference) == SSA_NAME || TREE_CODE(reference) == ADDR_EXPR ||
         (CONSTANT_CLASS_P(reference) && TREE_CODE(reference) != STRING_CST);
}

values translator::unknown(tree type)
{
  values parts;
  for (const lane &part : lanes_of(type))
    parts.push_back(emit(GAPPA_OP_UNKNOWN, part.type));
  return parts;
}

values translator::refuse(tree type, const std::string &what)
{
  values parts;
  for (const lane &part : lanes_of(type))
    parts.push_back(unsupported(part.type, what));
  return parts;
}

values translator::reinterpret(tree from, const values &parts, tree to, uint64_t offset)
{
  std::vector<lane> layout = lanes_of(from);
  values result;
  for (lane part : lanes_of(to)) {
    part.offset += offset;
    // C promises nothing of a `_Bool` that GCC made from other bits.
    if (TREE_CODE(to) == BOOLEAN_TYPE)
      part.source_type = unsigned_char_type_node;
    result.push_back(extract(layout, parts, part));
  }
  return result;
}

values translator::read_constant(tree operand)
{
  tree type = TREE_TYPE(operand);
  gappa_type format = scalar_type(type);
  switch (TREE_CODE(operand)) {
  case INTEGER_CST: {
    widest_int bits = wi::to_widest(operand);
    return {constant(format, bits.elt(0), bits.elt(1))};
  }
  case REAL_CST: {
    long words[4] = {};
    real_to_target(words, TREE_REAL_CST_PTR(operand), TYPE_MODE(type));
    if (FLOAT_WORDS_BIG_ENDIAN)
      std::reverse(words, words + (format.bits + 31) / 32);
    auto join = [&](int i) { return uint32_t(words[i]) | uint64_t(uint32_t(words[i + 1])) << 32; };
    value v = constant(format, join(0), join(2));
    bool is_factor =
        current && is_gimple_assign(current) && gimple_assign_rhs_code(current) == MULT_EXPR;
    mark_rewritten(v, constant_change(location, operand, is_factor));
    return {v};
  }
  case COMPLEX_CST: return {scalar(TREE_REALPART(operand)), scalar(TREE_IMAGPART(operand))};
  case VECTOR_CST: {
    values parts;
    for (size_t i = 0, count = lanes_of(type).size(); i < count; i++)
      parts.push_back(scalar(VECTOR_CST_ELT(operand, i)));
    return parts;
  }
  default: return refuse(type, "a constant of type " + quoted(spell_type(type)));
  }
}

values translator::read_part(tree operand)
{
  tree whole = TREE_OPERAND(operand, 0), type = TREE_TYPE(operand);
  switch (TREE_CODE(operand)) {
  case VIEW_CONVERT_EXPR:
  case REALPART_EXPR: return reinterpret(TREE_TYPE(whole), read(whole), type, 0);
  case IMAGPART_EXPR:
    return reinterpret(TREE_TYPE(whole), read(whole), type, tree_to_uhwi(TYPE_SIZE(type)));
  case BIT_FIELD_REF: {
    uint64_t first = 0, size = 0;
    if (!bit_field_offset(operand).is_constant(&first) ||
        !bit_field_size(operand).is_constant(&size))
      break;
    if (!INTEGRAL_TYPE_P(type))
      return reinterpret(TREE_TYPE(whole), read(whole), type, first);
    return {extract(lanes_of(TREE_TYPE(whole)), read(whole),
                    {scalar_type(type), first, size, type, ""})};
  }
  default: break;
  }
  return refuse(type, "a part of a register chosen at run time");
}

values translator::read(tree operand)
{
  if (TREE_CODE(operand) == SSA_NAME) {
    values &known = registers[SSA_NAME_VERSION(operand)];
    if (known.empty()) {
      // It is uninitialised. The entry block dominates every use.
      uint32_t user = std::exchange(block, 0);
      write(operand, unknown(TREE_TYPE(operand)));
      block = user;
    }
    return known;
  }
  if (TREE_CODE(operand) == ADDR_EXPR)
    return {address_of(TREE_OPERAND(operand, 0), false)};
  if (TREE_CODE(operand) == WITH_SIZE_EXPR)
    return {};
  if (CONSTANT_CLASS_P(operand) && TREE_CODE(operand) != STRING_CST)
    return read_constant(operand);
  if (TREE_CODE(operand) != CONSTRUCTOR)
    return is_part_of_register(operand) ? read_part(operand) : load(operand);
  if (VECTOR_TYPE_P(TREE_TYPE(operand)) && !uniform_vector_p(operand) && vector_building_fault())
    return refuse(TREE_TYPE(operand), vector_building_fault());
  values parts;
  unsigned i;
  tree element;
  FOR_EACH_CONSTRUCTOR_VALUE (CONSTRUCTOR_ELTS(operand), i, element)
    for (value part : read(element))
      parts.push_back(part);
  std::vector<lane> layout = lanes_of(TREE_TYPE(operand));
  while (parts.size() < layout.size())
    parts.push_back(constant(layout[parts.size()].type, 0));
  return parts;
}

value translator::scalar(tree operand)
{
  values parts = read(operand);
  return parts.size() == 1
             ? parts[0]
             : unsupported(NO_TYPE, "a value of type " + quoted(spell_type(TREE_TYPE(operand))));
}

void translator::write(tree target, const values &computed)
{
  std::vector<lane> layout = lanes_of(TREE_TYPE(target));
  values parts = computed.size() == layout.size()
                     ? computed
                     : refuse(TREE_TYPE(target), "a value whose type is not modelled");
  // GIMPLE leaves out conversions that change no bit.
  for (size_t i = 0; i < parts.size(); i++)
    if (layout[i].type.kind != GAPPA_OPAQUE)
      parts[i] = convert(layout[i].type, parts[i]);
  if (TREE_CODE(target) != SSA_NAME) {
    store(target, parts);
    return;
  }
  std::string name = spell_reference(target);
  for (size_t i = 0; i < parts.size() && !name.empty(); i++)
    if (!drafts[parts[i]].name && !in_vector)
      drafts[parts[i]].name = keep(name + layout[i].suffix);
  registers[SSA_NAME_VERSION(target)] = parts;
}
