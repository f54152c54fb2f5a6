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

const cpp_macro *object_macro(const std::string &name)
{
  if (!ISIDST(name[0]))
    return nullptr;
  cpp_hashnode *node =
      cpp_lookup(parse_in, reinterpret_cast<const unsigned char *>(name.c_str()), name.size());
  return cpp_user_macro_p(node) && !node->value.macro->fun_like && !node->value.macro->lazy
             ? node->value.macro
             : nullptr;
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
    append_expanded(line, {spell_token(part), spaced, token.location}, except);
  }
  except.erase(token.spelling);
}

} // namespace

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

bool read_pragma_line(pragma_line &line)
{
  line.location = input_location;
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
    // The tokens of a _Pragma have no place of their own.
    location = expansion_point_location(location);
    if (LOCATION_LINE(location) < first_line)
      location = line.location;
    append(line, {spell_token(token), spaced || (token->flags & PREV_WHITE), location});
    spaced = false;
  }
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
  return result;
}
