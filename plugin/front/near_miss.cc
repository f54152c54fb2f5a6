/* Refuses a pragma that was meant for the plugin, but that GCC would ignore. */
#include "front/front.h"

namespace
{

void (*gcc_handles_unknown_pragma)(cpp_reader *, location_t);

bool is_keyword(const std::string &word)
{
  static const std::set<std::string> keywords = {"assume", "prove",    "requires", "ensures",
                                                 "let",    "hint",     "before",   "after",
                                                 "end",    "function", "invariant"};
  return keywords.count(word);
}

/* The pragma's first words, in lower case. All but ASCII letters parts them. */
std::vector<std::string> first_words(cpp_reader *reader, bool &has_foreign_character)
{
  constexpr int TOKENS_READ = 8;
  std::vector<std::string> words = {""};
  for (int i = 0; i < TOKENS_READ && words.size() <= 3; i++) {
    const cpp_token *token = cpp_peek_token(reader, i);
    if (token->type == CPP_EOF)
      break;
    for (char c : spell_token(token) + " ") {
      has_foreign_character |= words.size() <= 2 && (c & 0x80);
      if (ISALPHA(c))
        words.back() += c;
      else if (!words.back().empty())
        words.emplace_back();
    }
  }
  words.resize(4);
  std::transform(words.begin(), words.end(), words.begin(), lower_case);
  return words;
}

bool is_near_miss(const std::string &name, const std::string &next)
{
  bool is_glued = name.rfind("gappa", 0) == 0 && (name == "gappa" || is_keyword(name.substr(5)));
  // GCC's distances have no fixed unit.
  edit_distance_t two_edits = get_edit_distance("gappa", "gxppx");
  return is_glued || (is_keyword(next) && get_edit_distance(name.c_str(), "gappa") <= two_edits);
}

void handle_unknown_pragma(cpp_reader *reader, location_t location)
{
  bool has_foreign_character = false;
  std::vector<std::string> words = first_words(reader, has_foreign_character);
  location_t place = cpp_peek_token(reader, 0)->src_loc;
  if (words[0] == "gappa" && has_foreign_character)
    report(GAPPA_TAG_UNSUPPORTED, place,
           "a character beside 'gappa' is not a plain space, so GCC would ignore this pragma; "
           "retype the spaces, which may have been pasted as no-break ones");
  else if (is_near_miss(words[0], words[1]) || (words[1] == "gappa" && is_keyword(words[2])))
    report(GAPPA_TAG_SYNTAX, place,
           "GCC would ignore this pragma; did you mean '#pragma gappa', and a space?");
  else if (gcc_handles_unknown_pragma)
    gcc_handles_unknown_pragma(reader, location);
}

} // namespace

void watch_unknown_pragmas()
{
  gcc_handles_unknown_pragma =
      std::exchange(cpp_get_callbacks(parse_in)->def_pragma, handle_unknown_pragma);
}
