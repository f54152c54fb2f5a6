/* GCC's types as the engine's. Formats come from the target, never from the host. */
#include "translate/translate.h"

namespace
{

constexpr size_t LANE_LIMIT = 256;

gappa_type float_type(tree type)
{
  const real_format *format = REAL_MODE_FORMAT(TYPE_MODE(type));
  int exponent_bits = exact_log2(format->emax) + 1;
  int bits =
      exponent_bits + format->p +
      (format == &ieee_extended_intel_96_format || format == &ieee_extended_intel_128_format);
  const real_format *const known[] = {&ieee_half_format,
                                      &ieee_single_format,
                                      &ieee_double_format,
                                      &ieee_quad_format,
                                      &ieee_extended_intel_96_format,
                                      &ieee_extended_intel_128_format};
  if (std::find(std::begin(known), std::end(known), format) == std::end(known))
    return NO_TYPE;
  return {GAPPA_FLOAT, uint16_t(bits), true, uint8_t(exponent_bits), uint16_t(format->p)};
}

uint64_t size_in_bits(tree type)
{
  return TYPE_SIZE(type) && tree_fits_uhwi_p(TYPE_SIZE(type)) ? tree_to_uhwi(TYPE_SIZE(type)) : 0;
}

class splitter
{
public:
  splitter(std::vector<lane> &lanes, bool keeps_bytes) : lanes(lanes), keeps_bytes(keeps_bytes)
  {
  }

  bool split(tree type, uint64_t offset, const std::string &suffix)
  {
    if (!TYPE_SIZE(type) || !tree_fits_uhwi_p(TYPE_SIZE(type)) ||
        (AGGREGATE_TYPE_P(type) && TYPE_REVERSE_STORAGE_ORDER(type)))
      return false;
    switch (TREE_CODE(type)) {
    case RECORD_TYPE:
    case UNION_TYPE: return split_fields(type, offset, suffix);
    case VECTOR_TYPE: return split_elements(type, vector_element_bits(type), offset, suffix);
    case COMPLEX_TYPE:
    case ARRAY_TYPE: return split_elements(type, size_in_bits(TREE_TYPE(type)), offset, suffix);
    default: return add(type, offset, size_in_bits(type), suffix);
    }
  }

private:
  bool add(tree type, uint64_t offset, uint64_t size, const std::string &suffix)
  {
    gappa_type scalar = scalar_type(type);
    // A copy of an aggregate keeps the whole byte of a `_Bool`, whatever it holds.
    if (scalar.kind == GAPPA_INTEGER && keeps_bytes && scalar.bits != size)
      scalar = integer_type(size, scalar.is_signed);
    lanes.push_back(
        {scalar, offset, scalar.kind == GAPPA_FLOAT ? scalar.bits : size, type, suffix});
    return lanes.size() <= LANE_LIMIT;
  }

  bool split_elements(tree type, uint64_t step, uint64_t offset, const std::string &suffix)
  {
    uint64_t count = step ? size_in_bits(type) / step : 0;
    if (VECTOR_TYPE_P(type) && !TYPE_VECTOR_SUBPARTS(type).is_constant(&count))
      return false;
    for (uint64_t i = 0; i < count; i++) {
      std::string name = suffix + "[" + std::to_string(i) + "]";
      if (!(VECTOR_TYPE_P(type) ? add(TREE_TYPE(type), offset + i * step, step, name)
                                : split(TREE_TYPE(type), offset + i * step, name)))
        return false;
    }
    return true;
  }

  /* A union is its largest member, a float for choice. */
  static tree representative(tree type)
  {
    tree best = NULL_TREE;
    auto rank = [](tree field) {
      return 2 * size_in_bits(TREE_TYPE(field)) + SCALAR_FLOAT_TYPE_P(TREE_TYPE(field));
    };
    for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
      if (TREE_CODE(field) == FIELD_DECL && (!best || rank(field) > rank(best)))
        best = field;
    return best;
  }

  bool split_fields(tree type, uint64_t offset, const std::string &suffix)
  {
    tree only = TREE_CODE(type) == UNION_TYPE ? representative(type) : NULL_TREE;
    for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field)) {
      if (TREE_CODE(field) != FIELD_DECL || (only && field != only) || !DECL_SIZE(field) ||
          integer_zerop(DECL_SIZE(field)))
        continue;
      if (!tree_fits_shwi_p(bit_position(field)))
        return false;
      uint64_t start = offset + int_bit_position(field);
      std::string name = suffix + (DECL_NAME(field) ? "." + source_name(field) : "");
      if (!(DECL_BIT_FIELD(field)
                ? add(TREE_TYPE(field), start, tree_to_uhwi(DECL_SIZE(field)), name)
                : split(TREE_TYPE(field), start, name)))
        return false;
    }
    return true;
  }

  std::vector<lane> &lanes;
  bool keeps_bytes;
};

} // namespace

gappa_type integer_type(unsigned bits, bool is_signed)
{
  return bits && bits <= 128 ? gappa_type{GAPPA_INTEGER, uint16_t(bits), is_signed, 0, 0} : NO_TYPE;
}

gappa_type address_type()
{
  return {GAPPA_POINTER, uint16_t(TYPE_PRECISION(ptr_type_node)), false, 0, 0};
}

gappa_type scalar_type(tree type)
{
  if (POINTER_TYPE_P(type))
    return ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(type))) ? address_type() : NO_TYPE;
  if (TREE_CODE(type) == NULLPTR_TYPE)
    return address_type();
  if (TREE_CODE(type) == INTEGER_TYPE || TREE_CODE(type) == ENUMERAL_TYPE ||
      TREE_CODE(type) == BOOLEAN_TYPE || TREE_CODE(type) == OFFSET_TYPE)
    return integer_type(TYPE_PRECISION(type), !TYPE_UNSIGNED(type));
  return SCALAR_FLOAT_TYPE_P(type) ? float_type(type) : NO_TYPE;
}

bool same_type(gappa_type a, gappa_type b)
{
  return a.kind == b.kind && a.bits == b.bits && a.is_signed == b.is_signed &&
         a.precision == b.precision;
}

bool split_type(tree type, std::vector<lane> &lanes)
{
  if (splitter(lanes, AGGREGATE_TYPE_P(type)).split(type, 0, ""))
    return true;
  lanes.clear();
  return false;
}

std::vector<lane> lanes_of(tree type)
{
  std::vector<lane> lanes;
  split_type(type, lanes);
  return lanes;
}

std::string spell_type(tree type)
{
  char *text = print_generic_expr_to_str(type);
  std::string spelling = text;
  free(text);
  return spelling;
}
