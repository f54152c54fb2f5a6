/* Pragmas in a body. Each leaves a placeholder, and is read once the function is parsed, so that
   those of the source and those of a separate specification are scoped by the same walk. */
#include "front/front.h"

namespace
{

constexpr char PLACEHOLDER_HEAD[] = ".error \"a gappa pragma was lost\" /* ";

struct placeholder {
  pragma_line line;
  bool found;
  const statement *pragma; // Null until it is read, and after an error.
};

std::deque<placeholder> placeholders;
size_t placeholders_read;
std::map<unsigned, body_spec> bodies; // By DECL_UID.

placeholder *placeholder_of(const char *assembly)
{
  if (strncmp(assembly, PLACEHOLDER_HEAD, sizeof PLACEHOLDER_HEAD - 1) != 0)
    return nullptr;
  size_t index = strtoul(assembly + sizeof PLACEHOLDER_HEAD - 1, nullptr, 10);
  return index < placeholders.size() ? &placeholders[index] : nullptr;
}

placeholder *placeholder_of(tree node)
{
  return TREE_CODE(node) == ASM_EXPR && TREE_CODE(ASM_STRING(node)) == STRING_CST
             ? placeholder_of(TREE_STRING_POINTER(ASM_STRING(node)))
             : nullptr;
}

/* GCC 11 takes a pragma for the whole body of an `if` or a loop that has no braces, and the real
   body for the next statement. Only the source tells that from a block with one pragma in it. */
bool displaces_body(tree control, tree body)
{
  while (body && TREE_CODE(body) == BIND_EXPR)
    body = BIND_EXPR_BODY(body);
  body = body ? expr_single(body) : NULL_TREE;
  if (GCCPLUGIN_VERSION_MAJOR >= 12 || TREE_CODE(control) == BIND_EXPR || !body ||
      !placeholder_of(body))
    return false;
  expanded_location place = expand_location(expansion_point_location(EXPR_LOCATION(body)));
  for (int number = place.line; number > 0; number--) {
    char_span source = location_get_source_line(place.file, number);
    std::string text = source ? std::string(source.get_buffer(), source.length()) : "{";
    text = text.substr(0, number == place.line ? place.column - 1 : text.find("//"));
    text = text.substr(0, text.find("/*"));
    size_t first = text.find_first_not_of(" \t\r"), last = text.find_last_not_of(" \t\r");
    if (first != std::string::npos && text[first] != '#' && text[first] != '*')
      return !strchr("{;}", text[last]);
  }
  return false;
}

class body_reader
{
public:
  body_reader(tree function, body_spec &spec)
      : name(keep(source_name(function))), start(DECL_SOURCE_LOCATION(function)), spec(spec),
        scope(spec.scope)
  {
    for (tree parameter = DECL_ARGUMENTS(function); parameter; parameter = DECL_CHAIN(parameter))
      declare(parameter);
  }

  void walk(tree node)
  {
    if (!node || (TREE_CODE(node) != STATEMENT_LIST && !EXPR_P(node)) || seen.add(node))
      return;
    if (TREE_CODE(node) == STATEMENT_LIST) {
      for (auto part = tsi_start(node); !tsi_end_p(part); tsi_next(&part))
        walk(tsi_stmt(part));
    } else if (TREE_CODE(node) == DECL_EXPR) {
      declare(DECL_EXPR_DECL(node));
      if (VAR_P(DECL_EXPR_DECL(node)))
        walk(DECL_INITIAL(DECL_EXPR_DECL(node)));
    } else if (placeholder *place = placeholder_of(node)) {
      read(*place, node);
    } else {
      walk_operands(node);
    }
  }

private:
  void declare(tree declaration)
  {
    if (!DECL_P(declaration) || !DECL_NAME(declaration) || TREE_CODE(declaration) == LABEL_DECL)
      return;
    // A block holds only a copy of an `extern` declaration.
    tree global = DECL_EXTERNAL(declaration) ? lookup_name(DECL_NAME(declaration)) : NULL_TREE;
    names.locals.emplace_back(source_name(declaration), global ? global : declaration);
  }

  void walk_operands(tree node)
  {
    size_t outer_count = names.locals.size();
    const statement *outer_scope = scope;
    // Variables come into scope at their DECL_EXPR; these have none.
    if (TREE_CODE(node) == BIND_EXPR)
      for (tree local = BIND_EXPR_VARS(node); local; local = DECL_CHAIN(local))
        if (TREE_CODE(local) == CONST_DECL || (VAR_P(local) && DECL_EXTERNAL(local)))
          declare(local);
    for (int i = 0; i < TREE_OPERAND_LENGTH(node); i++) {
      if (displaces_body(node, TREE_OPERAND(node, i)))
        report(GAPPA_TAG_SYNTAX, EXPR_LOCATION(node),
               "GCC 11 would take the pragma for this statement's body; put braces around both");
      walk(TREE_OPERAND(node, i));
      scope = outer_scope;
    }
    names.locals.resize(outer_count);
  }

  /* The tree does not say where in its block an enumerator is declared. A separate specification
     stands before the function, and sees them all. */
  c_names visible_from(location_t pragma) const
  {
    c_names visible = names;
    auto comes_later = [&](const binding &local) {
      return TREE_CODE(local.second) == CONST_DECL &&
             linemap_location_before_p(line_table, start, pragma) &&
             linemap_location_before_p(line_table, pragma, DECL_SOURCE_LOCATION(local.second));
    };
    auto &locals = visible.locals;
    locals.erase(std::remove_if(locals.begin(), locals.end(), comes_later), locals.end());
    return visible;
  }

  void read(placeholder &place, tree node)
  {
    place.found = true;
    c_names visible = visible_from(place.line.location);
    place.pragma = read_statement(place.line, scope, visible, name);
    if (!place.pragma)
      return;
    spec.statements.push_back(place.pragma);
    list_pragma(place.pragma->pragma);
    scope = scope_after(place.pragma);
    const gappa_reading &reading = place.pragma->reading;
    for (uint32_t i = reading.value_count; i-- > 0;) {
      std::string why;
      tree anywhere = build_tree_list(NULL_TREE, build_string(2, "X"));
      ASM_INPUTS(node) =
          tree_cons(anywhere, build_value(reading.values[i], visible, why), ASM_INPUTS(node));
    }
  }

  const char *name;
  location_t start;
  body_spec &spec;
  const statement *scope;
  c_names names;
  hash_set<tree> seen;
};

} // namespace

tree build_placeholder(const pragma_line &line)
{
  std::string text = PLACEHOLDER_HEAD + std::to_string(placeholders.size()) + " */";
  placeholders.push_back({line, false, nullptr});
  tree node = build5_loc(line.location, ASM_EXPR, void_type_node,
                         build_string(text.size() + 1, text.c_str()), NULL_TREE, NULL_TREE,
                         NULL_TREE, NULL_TREE);
  ASM_VOLATILE_P(node) = TREE_SIDE_EFFECTS(node) = 1;
  return node;
}

bool is_placeholder(tree node)
{
  return placeholder_of(node);
}

bool is_placeholder(const gimple *code)
{
  return is_a<const gasm *>(code) && placeholder_of(gimple_asm_string(as_a<const gasm *>(code)));
}

const statement *placeholder_pragma(const gimple *code)
{
  return placeholder_of(gimple_asm_string(as_a<const gasm *>(code)))->pragma;
}

void read_body(tree function)
{
  body_spec &spec = bodies[DECL_UID(function)];
  spec = {{}, scope_of_body(function), file_statements().size()};
  for (const contract &terms : contracts_of(function))
    for (const statement *pragma : terms.statements)
      list_pragma(pragma->pragma);
  if (placeholders_read == placeholders.size())
    return;
  body_reader(function, spec).walk(DECL_SAVED_TREE(function));
  for (; placeholders_read < placeholders.size(); placeholders_read++) {
    const placeholder &place = placeholders[placeholders_read];
    if (!place.found && !seen_error())
      report(GAPPA_TAG_UNSUPPORTED, place.line.location,
             "a pragma cannot stand in a nested function, an initialiser list or an operand that "
             "is never evaluated");
  }
}

const body_spec *body_spec_of(tree function)
{
  auto found = bodies.find(DECL_UID(function));
  return found == bodies.end() ? nullptr : &found->second;
}
