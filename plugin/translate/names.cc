/* Spells GIMPLE's references as the source would, for messages. */
#include "translate/translate.h"

namespace
{

std::string spell_variable(tree variable)
{
  // A struct's member that became a variable of its own remembers what it was.
  if (VAR_P(variable) && DECL_HAS_DEBUG_EXPR_P(variable))
    return spell_reference(DECL_DEBUG_EXPR(variable));
  return DECL_ARTIFICIAL(variable) ? "" : source_name(variable);
}

std::string spell_index(tree index)
{
  if (tree_fits_shwi_p(index))
    return std::to_string(tree_to_shwi(index));
  std::string name = spell_reference(index);
  return name.empty() ? "..." : name;
}

/* `*p` or `p[2]`, or the variable itself for `*&v`. */
std::string spell_target(tree reference)
{
  tree pointer = TREE_OPERAND(reference, 0), type = TREE_TYPE(reference);
  HOST_WIDE_INT offset = int_cst_value(TREE_OPERAND(reference, 1)), size = int_size_in_bytes(type);
  if (TREE_CODE(pointer) == ADDR_EXPR)
    return !offset && types_compatible_p(type, TREE_TYPE(TREE_OPERAND(pointer, 0)))
               ? spell_reference(TREE_OPERAND(pointer, 0))
               : "";
  std::string name = spell_reference(pointer);
  if (name.empty() || size <= 0 || offset % size ||
      !types_compatible_p(type, TREE_TYPE(TREE_TYPE(pointer))))
    return "";
  return offset ? name + "[" + std::to_string(offset / size) + "]" : "*" + name;
}

} // namespace

std::string spell_reference(tree reference)
{
  if (TREE_CODE(reference) == SSA_NAME)
    return SSA_NAME_VAR(reference) ? spell_variable(SSA_NAME_VAR(reference)) : "";
  if (DECL_P(reference))
    return spell_variable(reference);
  if (TREE_CODE(reference) == MEM_REF)
    return spell_target(reference);
  if (TREE_CODE(reference) != COMPONENT_REF && TREE_CODE(reference) != ARRAY_REF)
    return "";
  std::string base = spell_reference(TREE_OPERAND(reference, 0));
  if (base.empty())
    return "";
  if (TREE_CODE(reference) == ARRAY_REF)
    return (base[0] == '*' ? "(" + base + ")" : base) + "[" +
           spell_index(TREE_OPERAND(reference, 1)) + "]";
  std::string member = source_name(TREE_OPERAND(reference, 1));
  if (member.empty())
    return base;
  return base[0] == '*' ? base.substr(1) + "->" + member : base + "." + member;
}

std::set<std::string> words_of(const std::string &text)
{
  std::set<std::string> words;
  for (size_t first = 0, end = 0; first < text.size(); first = end + 1) {
    end = std::min(text.find(' ', first), text.size());
    if (end > first)
      words.insert(text.substr(first, end - first));
  }
  return words;
}

std::string lower_case(std::string text)
{
  std::transform(text.begin(), text.end(), text.begin(), [](char c) { return TOLOWER(c); });
  return text;
}
