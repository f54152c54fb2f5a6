#include "syntax/vocabulary.h"

#include <string.h>

const operator_word operator_words[] = {
    {"float", OPERATOR_ROUND, ROUNDING_DIRECTED, TAKES_FORMAT | TAKES_DIRECTION},
    {"fixed", OPERATOR_ROUND, ROUNDING_DIRECTED, TAKES_EXPONENT | TAKES_DIRECTION},
    {"int", OPERATOR_ROUND, ROUNDING_DIRECTED, TAKES_DIRECTION},
    {"faithful", OPERATOR_ROUND, ROUNDING_FAITHFUL, TAKES_FORMAT},
    {"optional", OPERATOR_ROUND, ROUNDING_OPTIONAL, TAKES_FORMAT | TAKES_DIRECTION},
    {"flush", OPERATOR_ROUND, ROUNDING_FLUSH, TAKES_EXPONENT},
    {"relative", OPERATOR_ROUND, ROUNDING_RELATIVE, TAKES_FORMAT},
    {"add_rel", OPERATOR_ADD_REL, ROUNDING_RELATIVE, TAKES_FORMAT},
    {"sub_rel", OPERATOR_SUB_REL, ROUNDING_RELATIVE, TAKES_FORMAT},
    {"mul_rel", OPERATOR_MUL_REL, ROUNDING_RELATIVE, TAKES_FORMAT},
    {"fma_rel", OPERATOR_FMA_REL, ROUNDING_RELATIVE, TAKES_FORMAT},
    {"ulp", OPERATOR_ULP, ROUNDING_DIRECTED, TAKES_FORMAT},
    {"encode", OPERATOR_ENCODE, ROUNDING_DIRECTED, TAKES_FORMAT},
    {"decode", OPERATOR_DECODE, ROUNDING_DIRECTED, TAKES_FORMAT},
    {NULL, OPERATOR_ROUND, ROUNDING_DIRECTED, 0},
};

const function_word function_words[] = {
    {"sqrt", TERM_SQRT, 1},         {"pow", TERM_POW, 2},         {"pow2", TERM_POW2, 1},
    {"exponent", TERM_EXPONENT, 1}, {"bit_and", TERM_BIT_AND, 2}, {"bit_or", TERM_BIT_OR, 2},
    {"bit_xor", TERM_BIT_XOR, 2},   {NULL, TERM_CONSTANT, 0},
};

const format_word format_words[] = {
    {"ieee_16", {11, -24}},   {"bfloat16", {8, -133}},     {"ieee_32", {24, -149}},
    {"ieee_64", {53, -1074}}, {"ieee_128", {113, -16494}}, {"x86_80", {64, -16445}},
    {NULL, {0, 0}},
};

const char *const direction_words[] = {"zr", "aw", "dn", "up", "od", "ne",
                                       "no", "nz", "na", "nd", "nu", NULL};

bool is_reserved_word(const char *name)
{
  /* The last three are gappa's alone. */
  static const char *const others[] = {
      "in",    "not", "fma",      "pi",         "exact",           "select",
      "table", "any", "float80x", "homogen80x", "homogen80x_init", NULL};
  bool found = false;
  for (const char *const *word = others; *word; word++)
    found = found || !strcmp(*word, name);
  for (const char *const *word = direction_words; *word; word++)
    found = found || !strcmp(*word, name);
  for (const operator_word *word = operator_words; word->name; word++)
    found = found || !strcmp(word->name, name);
  for (const function_word *word = function_words; word->name; word++)
    found = found || !strcmp(word->name, name);
  for (const format_word *word = format_words; word->name; word++)
    found = found || !strcmp(word->name, name);
  for (real_function function = 0; function < FUNCTION_COUNT; function++)
    found = found || !strcmp(function_name(function), name);
  return found;
}
