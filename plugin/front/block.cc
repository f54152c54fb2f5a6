/* `function` ... `end`: specifications kept apart from the code. */
#include "front/front.h"

namespace
{

struct function_block {
  std::string file; // Empty for any.
  separate_spec spec;
  gappa_spec_block *record;
  std::set<std::string> lets;
};

std::multimap<std::string, function_block> blocks;
function_block *open_block;

void malformed(const pragma_line &line, const std::string &message)
{
  report(GAPPA_TAG_SYNTAX, line.location, message);
}

/* The ways to name a C++ function: with or without its parameters, and its template arguments. */
std::set<std::string> spellings_of(tree function)
{
  std::string full = without_spaces(qualified_name(function)), plain, unnamed = "{anonymous}::";
  for (size_t at; (at = full.find(unnamed)) != std::string::npos;)
    full.erase(at, unnamed.size());
  size_t list = full.rfind(')');
  for (int depth = 0;
       list != std::string::npos && (depth += (full[list] == ')') - (full[list] == '('));)
    list--;
  std::string name = full.substr(0, list), parameters = full.substr(name.size());
  size_t symbol = std::min(name.find("operator"), name.size());
  int depth = 0;
  for (char c : name.substr(0, symbol)) {
    depth += c == '<';
    plain += depth ? "" : std::string(1, c);
    depth -= c == '>';
  }
  plain += name.substr(symbol);
  return {full, name, plain, plain + parameters};
}

void open_function(const pragma_line &line)
{
  close_block();
  size_t count = line.tokens.size();
  bool has_file = count >= 4 && line.word(count - 2) == "in" && is_string(line.word(count - 1));
  pragma_line spelled = {{}, line.location};
  for (size_t i = 1; i + (has_file ? 2 : 0) < count; i++)
    spelled.tokens.push_back(line.tokens[i]);
  std::string name = spelled.text();
  name.erase(0, name.find_first_not_of(' '));
  if ((spelled.tokens.size() != 1 && !lang_GNU_CXX()) || !is_identifier(name))
    malformed(line, "expected 'function NAME' or 'function NAME in \"FILE\"'");
  tree earlier = lookup_name(get_identifier(name.c_str()));
  if (!has_file && earlier && TREE_CODE(earlier) == FUNCTION_DECL && DECL_INITIAL(earlier))
    malformed(line, "this block must come before the definition of " + quoted(name));
  this_unit.spec_blocks.push_back({keep(name), describe(line.location), false});
  function_block block = {
      has_file ? unquote(line.word(count - 1)) : "", {}, &this_unit.spec_blocks.back(), {}};
  open_block = &blocks.emplace(without_spaces(name), block)->second;
}

void open_anchor(const pragma_line &line)
{
  std::string choice = line.word(2);
  bool numbered = !choice.empty() && choice.size() < 9 &&
                  choice.find_first_not_of("0123456789") == std::string::npos;
  anchor place = {line.word(0) == "after", unquote(line.word(1)),
                  choice == "all",         numbered ? strtoul(choice.c_str(), nullptr, 10) : 0,
                  line.location,           {}};
  if (!is_string(line.word(1)) || line.tokens.size() > 3 ||
      (!choice.empty() && !place.all && !place.ordinal))
    malformed(line, "expected " + quoted(line.word(0) + " \"TEXT\"") +
                        ", and then at most 'all' or a number from 1");
  else if (place.text.find_first_not_of(" \t") == std::string::npos)
    malformed(line, "the text of an anchor cannot be empty");
  open_block->spec.anchors.push_back(place);
}

void add_to_block(const pragma_line &line)
{
  std::string kind = line.word(0);
  separate_spec &spec = open_block->spec;
  if (kind == "let")
    open_block->lets.insert(line.word(1));
  bool is_contract = kind == "requires" || kind == "ensures";
  bool declares = kind == "let" || kind == "hint" || kind == "@";
  bool needs_place = kind == "assume" || kind == "prove" || kind == "invariant";
  if (is_contract || (declares && spec.anchors.empty()))
    spec.contract_lines.push_back(line);
  else if (!declares && !needs_place)
    malformed(line, "expected 'requires', 'ensures', 'before', 'after', 'assume', 'prove', "
                    "'invariant', 'let', 'hint' or 'end' in a 'function' block");
  else if (spec.anchors.empty())
    malformed(line, quoted(kind) + " needs a place: put 'before \"TEXT\"' or 'after \"TEXT\"' "
                                   "ahead of it");
  else
    spec.anchors.back().lines.push_back(line);
}

/* Whole components only: "log.c" is not the end of "catalog.c". */
bool is_end_of_path(const std::string &end, const std::string &path)
{
  if (end.size() > path.size())
    return false;
  size_t start = path.size() - end.size();
  return path.compare(start, end.size(), end) == 0 && (!start || path[start - 1] == '/');
}

separate_spec expand_spec(const function_block &block)
{
  separate_spec spec = block.spec;
  std::set<std::string> except = block.lets;
  for (const statement *pragma : file_statements())
    if (pragma->reading.declared)
      except.insert(pragma->reading.declared);
  for (pragma_line &line : spec.contract_lines)
    line = expand_late(line, except);
  for (anchor &place : spec.anchors)
    for (pragma_line &line : place.lines)
      line = expand_late(line, except);
  return spec;
}

} // namespace

bool take_into_block(const pragma_line &line)
{
  std::string kind = line.word(0);
  bool places = kind == "before" || kind == "after";
  if (kind == "function") {
    open_function(line);
  } else if (!open_block) {
    if (!places && kind != "end")
      return false;
    malformed(line, quoted(kind) + " belongs in a block that starts with 'function NAME'");
  } else if (kind == "end") {
    if (line.tokens.size() > 1)
      malformed(line, "nothing may follow 'end'");
    open_block = nullptr;
  } else if (places) {
    open_anchor(line);
  } else {
    add_to_block(line);
  }
  return true;
}

void close_block()
{
  if (open_block)
    report(GAPPA_TAG_SYNTAX, open_block->record->location.handle,
           "the block for " + quoted(open_block->record->function) + " has no 'end'");
  open_block = nullptr;
}

std::vector<separate_spec> separate_specs_of(tree function)
{
  std::vector<separate_spec> specs;
  if (blocks.empty())
    return specs;
  for (const std::string &spelling : spellings_of(function)) {
    auto named = blocks.equal_range(spelling);
    for (auto entry = named.first; entry != named.second; ++entry) {
      function_block &block = entry->second;
      if (!block.file.empty() &&
          !is_end_of_path(block.file, LOCATION_FILE(definition_location(function))))
        continue;
      block.record->used = true;
      specs.push_back(expand_spec(block));
    }
  }
  return specs;
}
