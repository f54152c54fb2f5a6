/* Reads a pragma as preprocessor tokens: C's own lexer would refuse `1b-53`, `/\` and `@`. */
#include "front/front.h"

namespace
{

// Macros that each name the next twice would fill the memory.
constexpr size_t TOKEN_LIMIT = 1 << 20;

bool is_word_character(char c)
{
  return ISIDNUM(c) || c == '.' || (c & 0x80);
}

/* A macro has C's value, in which a leading zero makes a number octal. A suffix tells the parser.
 */
std::string as_in_c(const std::string &spelling)
{
  bool is_octal = spelling.size() > 2 && spelling[0] == '0' &&
                  spelling.find_first_not_of("01234567") == std::string::npos;
  return is_octal ? spelling + "u" : spelling;
}

void append(pragma_line &line, pragma_token token)
{
  if (line.tokens.empty())
    token.spaced = false;
  else if (is_word_character(line.tokens.back().spelling.back()) && ISIDNUM(token.spelling[0]))
    token.spaced |= line.tokens.back().spelling != ".";
  line.tokens.push_back(token);
}

/* The preprocessor joins a line that ends in `/\` to the next, and leaves a division. */
bool ends_a_line_with_conjunction(location_t location)
{
  expanded_location place = expand_location(location);
  for (int number = place.line; place.file; number++) {
    char_span source = location_get_source_line(place.file, number);
    size_t length = source ? source.length() : 0;
    while (length && ISSPACE(source[length - 1]))
      length--;
    if (length < 2 || source[length - 1] != '\\')
      return false;
    if (source[length - 2] == '/')
      return true;
  }
  return false;
}

/* The C library may make macros of its functions, as <math.h> does of `isnan` and <tgmath.h> of
   `sqrt`, and <iso646.h> one of `not`. In a pragma those are the language's own words. */
void set_library_macros_expandable(bool expandable)
{
  static const std::vector<cpp_hashnode *> names = [] {
    std::vector<cpp_hashnode *> all = {identifier_node("not")};
    std::string prefix = "__builtin_";
    for (int code = BUILT_IN_NONE + 1; code < END_BUILTINS; code++) {
      std::string name = source_name(builtin_decl_explicit(built_in_function(code)));
      if (name.rfind(prefix, 0) == 0)
        all.push_back(identifier_node(name.substr(prefix.size())));
    }
    return all;
  }();
  for (cpp_hashnode *node : names)
    if (cpp_user_macro_p(node) && node->value.macro->syshdr &&
        (node->value.macro->fun_like || node == names[0]))
      node->flags = expandable ? node->flags & ~NODE_DISABLED : node->flags | NODE_DISABLED;
}

const cpp_macro *object_macro(const std::string &name)
{
  if (!is_identifier(name) || !cpp_user_macro_p(identifier_node(name)))
    return nullptr;
  cpp_macro *macro = identifier_node(name)->value.macro;
  // GCC spells out the likes of __DBL_MAX__ on their first use.
  if (macro->lazy)
    cpp_get_callbacks(parse_in)->user_lazy_macro(parse_in, macro, macro->lazy - 1);
  macro->lazy = 0;
  return macro->fun_like || (name == "not" && macro->syshdr) ? nullptr : macro;
}

/* Of the word, the number or the string that the text starts with; else 1. */
size_t token_length(const char *text)
{
  size_t length = 1;
  if (text[0] == '"') {
    while (text[length] && text[length] != '"')
      length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return length + (text[length] != '\0');
  }
  bool is_number = ISDIGIT(text[0]);
  while (text[0] != '.' && is_word_character(text[0]) && is_word_character(text[length]) &&
         (is_number || text[length] != '.'))
    length++;
  return length;
}

/* A whole pragma may be given as strings, which formatters leave alone. */
bool is_quoted(const pragma_line &line)
{
  return !line.tokens.empty() &&
         std::all_of(line.tokens.begin(), line.tokens.end(),
                     [](const pragma_token &token) { return is_string(token.spelling); });
}

pragma_line without_quotes(const pragma_line &quoted_line)
{
  std::string text;
  for (const pragma_token &token : quoted_line.tokens)
    text += unquote(token.spelling);
  pragma_line line = {{}, quoted_line.location};
  for (size_t at = 0, length = 0; at < text.size(); at += length) {
    length = token_length(text.c_str() + at);
    if (!ISSPACE(text[at]))
      append(line, {text.substr(at, length), at && ISSPACE(text[at - 1]), line.location});
  }
  return expand_late(line, {});
}

/* C++ spells DBL_EPSILON as `double(2.2e-16L)`, where C has a cast. */
void rewrite_functional_casts(pragma_line &line)
{
  for (size_t i = 0; i + 3 < line.tokens.size(); i++) {
    if (line.word(i) != "double" || line.word(i + 1) != "(" || line.word(i + 3) != ")")
      continue;
    pragma_token type = line.tokens[i], opening = line.tokens[i + 1];
    pragma_token closing = line.tokens[i + 3];
    line.tokens[i] = opening;
    std::swap(line.tokens[i].spaced, type.spaced);
    line.tokens.insert(line.tokens.begin() + i + 2, {type, closing});
  }
}

void append_expanded(pragma_line &line, const pragma_token &token, std::set<std::string> &except)
{
  const cpp_macro *macro = except.count(token.spelling) ? nullptr : object_macro(token.spelling);
  if (!macro || line.tokens.size() > TOKEN_LIMIT) {
    append(line, token);
    return;
  }
  except.insert(token.spelling);
  for (unsigned i = 0; i < macro->count; i++) {
    const cpp_token *part = &macro->exp.tokens[i];
    bool spaced = i ? part->flags & PREV_WHITE : token.spaced;
    append_expanded(line, {as_in_c(spell_token(part)), spaced, token.location}, except);
  }
  except.erase(token.spelling);
}

} // namespace

bool is_identifier(const std::string &spelling)
{
  return ISIDST(spelling[0]) || (spelling[0] & 0x80);
}

bool is_string(const std::string &spelling)
{
  return spelling.size() >= 2 && spelling.front() == '"' && spelling.back() == '"';
}

std::string unquote(const std::string &word)
{
  std::string text;
  for (size_t i = 1; i + 1 < word.size(); i++) {
    i += word[i] == '\\' && (word[i + 1] == '"' || word[i + 1] == '\\');
    text += word[i];
  }
  return text;
}

std::string without_spaces(std::string text)
{
  text.erase(std::remove_if(text.begin(), text.end(), [](char c) { return ISSPACE(c); }),
             text.end());
  return text;
}

cpp_hashnode *identifier_node(const std::string &name)
{
  return cpp_lookup(parse_in, reinterpret_cast<const unsigned char *>(name.c_str()), name.size());
}

void define_macro(const std::string &definition)
{
  if (cpp_get_options(parse_in)->preprocessed)
    return;
  cpp_callbacks *hooks = cpp_get_callbacks(parse_in);
  auto records = std::exchange(hooks->define, nullptr);
  cpp_define(parse_in, definition.c_str());
  hooks->define = records;
}

std::string spell_token(const cpp_token *token)
{
  // An identifier's own spelling may be a universal character name.
  if (token->type == CPP_NAME)
    return reinterpret_cast<const char *>(NODE_NAME(token->val.node.node));
  return reinterpret_cast<const char *>(cpp_token_as_text(parse_in, token));
}

std::string pragma_line::text() const
{
  std::string text;
  for (const pragma_token &token : tokens)
    text += (token.spaced ? " " : "") + token.spelling;
  return text;
}

std::string pragma_line::word(size_t index) const
{
  return index < tokens.size() ? tokens[index].spelling : "";
}

location_t pragma_line::location_at(size_t offset) const
{
  size_t end = 0;
  for (const pragma_token &token : tokens) {
    end += token.spaced + token.spelling.size();
    if (offset < end)
      return token.location;
  }
  return tokens.empty() ? location : tokens.back().location;
}

bool pragma_line::declares() const
{
  return word(0) == "let" || word(0) == "@";
}

bool read_pragma_line(pragma_line &line, location_t start)
{
  line.location = expansion_point_location(start);
  set_library_macros_expandable(false);
  int first_line = LOCATION_LINE(line.location);
  bool spaced = false;
  for (;;) {
    location_t location = UNKNOWN_LOCATION;
    const cpp_token *token = cpp_get_token_with_location(parse_in, &location);
    if (token->type == CPP_PRAGMA_EOL || token->type == CPP_EOF)
      break;
    if (token->type == CPP_PADDING) {
      spaced |= token->val.source && (token->val.source->flags & PREV_WHITE);
      continue;
    }
    std::string spelling =
        from_macro_expansion_at(location) ? as_in_c(spell_token(token)) : spell_token(token);
    // The tokens of a _Pragma have no place of their own.
    location = expansion_point_location(location);
    if (LOCATION_LINE(location) < first_line)
      location = line.location;
    append(line, {spelling, spaced || (token->flags & PREV_WHITE), location});
    spaced = false;
  }
  set_library_macros_expandable(true);
  if (is_quoted(line))
    line = without_quotes(line);
  rewrite_functional_casts(line);
  // The parser skips to the end of the line itself.
  _cpp_backup_tokens(parse_in, 1);
  if (!ends_a_line_with_conjunction(line.location))
    return true;
  report(GAPPA_TAG_SYNTAX, line.location,
         "a line of this pragma ends in '/\\', which the preprocessor turns into a division");
  note(line.location, "end the line with '/\\ \\', or write '&& \\'");
  return false;
}

pragma_line expand_late(const pragma_line &line, const std::set<std::string> &except)
{
  pragma_line result = {{}, line.location};
  std::set<std::string> unexpanded = except;
  for (const pragma_token &token : line.tokens)
    append_expanded(result, token, unexpanded);
  rewrite_functional_casts(result);
  return result;
}
