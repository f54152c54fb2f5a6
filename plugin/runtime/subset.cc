/* Compiles the evaluator's text into the unit. No front end can do that: there is none at link
   time, and a program's macros, dialect and warnings must not bear on it.

   It reads this much of C: `enum`; functions and local variables of `int`, `unsigned` and `int *`;
   local arrays; `if`, `for`, `while` and `return`; and the operators in the tables below. Comments,
   directives and `const` are skipped. The text is our own, so a fault in it is an internal error.
 */
#include "runtime/checks.h"

namespace runtime
{
namespace
{

struct binary_operator {
  const char *spelling;
  int precedence;
  tree_code code;
};

const binary_operator BINARY_OPERATORS[] = {
    {"||", 1, TRUTH_ORIF_EXPR}, {"&&", 2, TRUTH_ANDIF_EXPR}, {"|", 3, BIT_IOR_EXPR},
    {"^", 4, BIT_XOR_EXPR},     {"&", 5, BIT_AND_EXPR},      {"==", 6, EQ_EXPR},
    {"!=", 6, NE_EXPR},         {"<", 7, LT_EXPR},           {"<=", 7, LE_EXPR},
    {">", 7, GT_EXPR},          {">=", 7, GE_EXPR},          {"<<", 8, LSHIFT_EXPR},
    {">>", 8, RSHIFT_EXPR},     {"+", 9, PLUS_EXPR},         {"-", 9, MINUS_EXPR},
    {"*", 10, MULT_EXPR}};

const binary_operator *find_operator(const std::string &spelling)
{
  for (const binary_operator &known : BINARY_OPERATORS)
    if (spelling == known.spelling)
      return &known;
  return nullptr;
}

size_t token_length(const char *text)
{
  size_t length = 0;
  while (ISIDNUM(text[length]))
    length++;
  if (length)
    return length;
  bool doubled = text[1] == text[0] && strchr("<>&|", text[0]);
  return doubled || (text[1] == '=' && strchr("+-|^<>=!", text[0])) ? 2 : 1;
}

std::deque<std::string> tokens_of(const char *text)
{
  std::deque<std::string> tokens;
  while (*text) {
    if (ISSPACE(*text)) {
      text++;
    } else if (*text == '#' || !strncmp(text, "//", 2)) {
      text = strchr(text, '\n');
    } else if (!strncmp(text, "/*", 2)) {
      text = strstr(text, "*/") + 2;
    } else {
      std::string token(text, token_length(text));
      text += token.size();
      if (token != "const")
        tokens.push_back(token);
    }
  }
  return tokens;
}

tree as_condition(tree value)
{
  return fold_build2(NE_EXPR, boolean_type_node, value, build_zero_cst(TREE_TYPE(value)));
}

tree combine(tree_code code, tree a, tree b)
{
  if (POINTER_TYPE_P(TREE_TYPE(a)))
    return fold_build_pointer_plus(a, fold_build2(MULT_EXPR, sizetype, fold_convert(sizetype, b),
                                                  TYPE_SIZE_UNIT(word_type())));
  if (code == LSHIFT_EXPR || code == RSHIFT_EXPR)
    return fold_build2(code, TREE_TYPE(a), a, b);
  if (truth_value_p(code) && TREE_CODE_CLASS(code) != tcc_comparison)
    return fold_convert(word_type(),
                        fold_build2(code, boolean_type_node, as_condition(a), as_condition(b)));
  tree type = TREE_TYPE(TYPE_UNSIGNED(TREE_TYPE(a)) ? a : b);
  a = fold_convert(type, a);
  b = fold_convert(type, b);
  if (TREE_CODE_CLASS(code) == tcc_comparison)
    return fold_convert(word_type(), fold_build2(code, boolean_type_node, a, b));
  return fold_build2(code, type, a, b);
}

tree assignment(tree target, tree value)
{
  return build2(MODIFY_EXPR, TREE_TYPE(target), target, fold_convert(TREE_TYPE(target), value));
}

class subset_compiler
{
public:
  subset_compiler(const char *text, tree entry) : tokens(tokens_of(text)), entry(entry)
  {
  }

  void run()
  {
    while (!tokens.empty())
      if (accept("enum"))
        enumeration();
      else
        function_definition();
  }

private:
  std::string take()
  {
    gcc_assert(!tokens.empty());
    std::string token = tokens.front();
    tokens.pop_front();
    return token;
  }

  bool sees(const char *token) const
  {
    return !tokens.empty() && tokens.front() == token;
  }

  bool accept(const char *token)
  {
    return sees(token) && !take().empty();
  }

  void expect(const char *token)
  {
    if (!accept(token))
      internal_error("the gappa evaluator has %qs in place of %qs", take().c_str(), token);
  }

  /* NULL_TREE if no type comes next. */
  tree type_name()
  {
    if (accept("void"))
      return void_type_node;
    if (accept("unsigned"))
      return unsigned_intSI_type_node;
    if (!accept("int"))
      return NULL_TREE;
    return accept("*") ? build_pointer_type(word_type()) : word_type();
  }

  tree named(const std::string &name) const
  {
    for (auto known = names.rbegin(); known != names.rend(); ++known)
      if (known->first == name)
        return known->second;
    internal_error("the gappa evaluator does not declare %qs", name.c_str());
  }

  tree call(tree callee)
  {
    std::vector<tree> arguments;
    expect("(");
    for (tree parameter = DECL_ARGUMENTS(callee); parameter; parameter = DECL_CHAIN(parameter)) {
      arguments.push_back(fold_convert(TREE_TYPE(parameter), expression()));
      expect(DECL_CHAIN(parameter) ? "," : ")");
    }
    return build_call_expr_loc_array(UNKNOWN_LOCATION, callee, int(arguments.size()),
                                     arguments.data());
  }

  tree primary()
  {
    std::string token = take();
    if (ISDIGIT(token[0]))
      return build_int_cst(word_type(), strtol(token.c_str(), nullptr, 0));
    tree value = named(token);
    if (TREE_CODE(value) == FUNCTION_DECL)
      return call(value);
    if (TREE_CODE(TREE_TYPE(value)) == ARRAY_TYPE)
      value = build_fold_addr_expr_with_type(value, build_pointer_type(word_type()));
    if (!accept("["))
      return value;
    tree address = combine(PLUS_EXPR, value, expression());
    expect("]");
    return build2(MEM_REF, word_type(), address, build_int_cst(TREE_TYPE(address), 0));
  }

  tree unary()
  {
    if (accept("-"))
      return combine(MINUS_EXPR, build_zero_cst(word_type()), unary());
    if (accept("!"))
      return combine(EQ_EXPR, unary(), build_zero_cst(word_type()));
    if (!accept("("))
      return primary();
    tree cast = type_name(), value = cast ? NULL_TREE : expression();
    expect(")");
    return cast ? fold_convert(cast, unary()) : value;
  }

  tree binary(int precedence)
  {
    tree value = unary();
    for (const binary_operator *next;
         (next = find_operator(tokens.front())) && next->precedence > precedence;) {
      take();
      value = combine(next->code, value, binary(next->precedence));
    }
    return value;
  }

  tree expression()
  {
    tree condition = binary(0);
    if (!accept("?"))
      return condition;
    tree then = expression();
    expect(":");
    return fold_build3(COND_EXPR, TREE_TYPE(then), as_condition(condition), then,
                       fold_convert(TREE_TYPE(then), expression()));
  }

  tree local_variable(tree type)
  {
    std::string name = take();
    if (accept("[")) {
      type = build_array_type_nelts(type, tree_to_uhwi(expression()));
      expect("]");
    }
    tree variable = build_decl(input_location, VAR_DECL, get_identifier(name.c_str()), type);
    TREE_ADDRESSABLE(variable) = TREE_CODE(type) == ARRAY_TYPE;
    locals.push_back(variable);
    names.emplace_back(name, variable);
    return accept("=") ? assignment(variable, expression()) : NULL_TREE;
  }

  /* A declaration, an assignment, a call or nothing, up to `end`. */
  void simple_statement(tree &code, const char *end)
  {
    tree made = NULL_TREE;
    if (tree type = type_name()) {
      made = local_variable(type);
    } else if (!sees(end)) {
      made = expression();
      if (accept("=")) {
        made = assignment(made, expression());
      } else if (!sees(end)) {
        const binary_operator *compound = find_operator(take().substr(0, 1));
        tree given = save_expr(expression());
        append_to_statement_list(given, &code);
        made = assignment(made, combine(compound->code, unshare_expr(made), given));
      }
    }
    append_to_statement_list(made, &code);
    expect(end);
  }

  void loop(tree &code, bool is_for)
  {
    tree repeated = alloc_stmt_list(), step = NULL_TREE;
    expect("(");
    if (is_for)
      simple_statement(code, ";");
    if (!sees(";")) {
      tree stops = invert_truthvalue(as_condition(expression()));
      append_to_statement_list(build1(EXIT_EXPR, void_type_node, stops), &repeated);
    }
    expect(is_for ? ";" : ")");
    if (is_for)
      simple_statement(step, ")");
    statement(repeated);
    append_to_statement_list(step, &repeated);
    append_to_statement_list_force(build1(LOOP_EXPR, void_type_node, repeated), &code);
  }

  tree choice()
  {
    tree then = alloc_stmt_list(), otherwise = alloc_stmt_list();
    expect("(");
    tree condition = as_condition(expression());
    expect(")");
    statement(then);
    if (accept("else"))
      statement(otherwise);
    return build3(COND_EXPR, void_type_node, condition, then, otherwise);
  }

  void statement(tree &code)
  {
    size_t visible = names.size();
    if (accept("{")) {
      while (!accept("}"))
        statement(code);
    } else if (accept("if")) {
      append_to_statement_list_force(choice(), &code);
    } else if (sees("for") || sees("while")) {
      loop(code, take() == "for");
    } else if (accept("return")) {
      tree value = sees(";") ? NULL_TREE : assignment(DECL_RESULT(current), expression());
      append_to_statement_list_force(build1(RETURN_EXPR, void_type_node, value), &code);
      expect(";");
    } else {
      simple_statement(code, ";");
      return;
    }
    names.resize(visible);
  }

  void enumeration()
  {
    tree next = build_zero_cst(word_type());
    expect("{");
    while (!accept("}")) {
      std::string name = take();
      names.emplace_back(name, accept("=") ? expression() : next);
      next = combine(PLUS_EXPR, names.back().second, build_one_cst(word_type()));
      accept(",");
    }
    expect(";");
  }

  void function_definition()
  {
    bool is_static = accept("static");
    tree result = type_name();
    std::string name = take();
    std::vector<tree> types;
    std::vector<std::string> parameters;
    expect("(");
    do {
      types.push_back(type_name());
      parameters.push_back(take());
    } while (accept(","));
    expect(")");
    if (accept(";"))
      return;
    current = is_static ? declare_function(name, result, types) : entry;
    names.emplace_back(name, current);
    size_t visible = names.size();
    for (tree parameter = DECL_ARGUMENTS(current); parameter; parameter = DECL_CHAIN(parameter))
      names.emplace_back(parameters[names.size() - visible], parameter);
    tree code = alloc_stmt_list();
    locals.clear();
    statement(code);
    define_function(current, locals, code);
    names.resize(visible);
  }

  std::deque<std::string> tokens;
  std::vector<std::pair<std::string, tree>> names;
  std::vector<tree> locals;
  tree entry, current = NULL_TREE;
};

} // namespace

void compile_subset(const char *text, tree entry)
{
  subset_compiler(text, entry).run();
}

} // namespace runtime
