/* Tells how GCC changed the source's arithmetic. This serves notes alone, never a verdict. */
#include "translate/translate.h"

namespace
{

/* The places of the operations that feed another; UNKNOWN_LOCATION for other values. */
using operand_places = std::vector<location_t>;

std::multimap<location_t, operand_places> operations;
std::map<std::string, operand_places> marker_operands;

/* By DECL_UID, the source's sums that take back an operand of an earlier one, as in a 2Sum. */
std::map<unsigned, std::set<location_t>> cancellations;

/* What GCC may fuse in the current function, by the SSA version of the sum and a factor. */
struct {
  tree function;
  std::map<std::pair<unsigned, tree>, gappa_change> products;
  std::set<unsigned> written_as_fma;
} unfused;

bool is_arithmetic(const gimple *statement)
{
  if (!statement || !is_gimple_assign(statement))
    return false;
  tree_code code = gimple_assign_rhs_code(statement);
  return FLOAT_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement))) &&
         (code == PLUS_EXPR || code == MINUS_EXPR || code == MULT_EXPR || code == RDIV_EXPR);
}

bool rewrites_arithmetic()
{
  return flag_associative_math || flag_reciprocal_math || flag_unsafe_math_optimizations;
}

/* The statement that computes a value, past copies and, if asked, negations. */
gimple *origin(tree operand, bool past_negation = false)
{
  while (TREE_CODE(operand) == SSA_NAME) {
    gimple *definition = SSA_NAME_DEF_STMT(operand);
    bool negates =
        is_gimple_assign(definition) && gimple_assign_rhs_code(definition) == NEGATE_EXPR;
    if (!gimple_assign_ssa_name_copy_p(definition) && !(negates && past_negation))
      return definition;
    operand = gimple_assign_rhs1(definition);
  }
  return nullptr;
}

location_t place_of(const gimple *statement)
{
  return is_arithmetic(statement) ? get_pure_location(gimple_location(statement))
                                  : UNKNOWN_LOCATION;
}

const gappa_change *new_change(location_t location, const std::string &what, const char *remedy)
{
  return new gappa_change{describe(location), keep(what), remedy};
}

const char *rewriting_remedy()
{
  return flag_unsafe_math_optimizations ? "-fno-unsafe-math-optimizations"
         : flag_associative_math        ? "-fno-associative-math"
                                        : "-fno-reciprocal-math";
}

/* The parser folds a division by a constant before any pass sees it. The product keeps the place of
   the operator, or of the assignment that it ends. */
bool was_division(const gimple *product)
{
  expanded_location place = expand_location_to_spelling_point(gimple_location(product));
  if (!place.file || TREE_CODE(gimple_assign_rhs2(product)) == SSA_NAME)
    return false;
  char_span line = location_get_source_line(place.file, place.line);
  if (!line || place.column < 1 || size_t(place.column) > line.length())
    return false;
  std::string rest = std::string(line.get_buffer(), line.length()).substr(place.column - 1);
  rest = rest.substr(0, rest.find(';'));
  size_t operation = strchr("*/", rest[0]) ? 0 : rest.find_last_of("*/");
  return operation < rest.size() && rest[operation] == '/';
}

bool is_as_written(const gimple *statement, const operand_places &written)
{
  std::set<location_t> now = {UNKNOWN_LOCATION};
  for (unsigned i = 1; i < gimple_num_ops(statement); i++) {
    tree operand = gimple_op(statement, i);
    // A folded constant is the source's value, and a vector's lanes have lost their places.
    if (CONSTANT_CLASS_P(operand) || VECTOR_TYPE_P(TREE_TYPE(operand)))
      return true;
    now.insert(place_of(origin(operand, true)));
  }
  return std::all_of(written.begin(), written.end(),
                     [&](location_t operand) { return now.count(operand); });
}

bool is_sum(const gimple *statement)
{
  return is_arithmetic(statement) && (gimple_assign_rhs_code(statement) == PLUS_EXPR ||
                                      gimple_assign_rhs_code(statement) == MINUS_EXPR);
}

/* The operands of a sum, each with whether it is subtracted. */
std::vector<std::pair<gimple *, bool>> terms_of(const gimple *sum, bool negated)
{
  return {
      {origin(gimple_assign_rhs1(sum)), negated},
      {origin(gimple_assign_rhs2(sum)), negated != (gimple_assign_rhs_code(sum) == MINUS_EXPR)}};
}

bool cancels(const gimple *sum)
{
  auto terms = terms_of(sum, false);
  for (int side = 0; side < 2; side++) {
    auto [other, subtracted] = terms[1 - side];
    if (!other || !is_sum(terms[side].first))
      continue;
    auto inner = terms_of(terms[side].first, terms[side].second);
    if (std::count(inner.begin(), inner.end(), std::pair(other, !subtracted)))
      return true;
  }
  return false;
}

/* GCC gets to a callee before its callers, which may then inline it. */
void record_cancellation(gimple *statement, std::set<location_t> &places)
{
  if (is_sum(statement) && cancels(statement))
    places.insert(place_of(statement));
  tree callee = is_gimple_call(statement) ? gimple_call_fndecl(statement) : NULL_TREE;
  if (callee && cancellations.count(DECL_UID(callee)))
    places.merge(std::set(cancellations[DECL_UID(callee)]));
}

void record_sum(gimple *sum)
{
  for (tree operand : {gimple_assign_rhs1(sum), gimple_assign_rhs2(sum)}) {
    gimple *product = origin(operand, true);
    if (!is_arithmetic(product) || gimple_assign_rhs_code(product) != MULT_EXPR)
      continue;
    std::string name = spell_reference(gimple_assign_lhs(product));
    std::string what = "GCC fused " + (name.empty() ? "a product" : "the product " + quoted(name)) +
                       " into this " +
                       (gimple_assign_rhs_code(sum) == PLUS_EXPR ? "addition" : "subtraction");
    unfused.products[{SSA_NAME_VERSION(gimple_assign_lhs(sum)), gimple_assign_rhs1(product)}] = {
        describe(gimple_location(sum)), keep(what), "-ffp-contract=off"};
  }
}

} // namespace

void record_source_arithmetic(function *body)
{
  if (!rewrites_arithmetic())
    return;
  for (gimple *statement : statements_of(body)) {
    if (flag_associative_math)
      record_cancellation(statement, cancellations[DECL_UID(body->decl)]);
    if (is_arithmetic(statement))
      operations.emplace(place_of(statement),
                         operand_places{place_of(origin(gimple_assign_rhs1(statement), true)),
                                        place_of(origin(gimple_assign_rhs2(statement), true))});
    if (!is_marker(statement))
      continue;
    auto *marker = as_a<gasm *>(statement);
    auto &inputs = marker_operands[gimple_asm_string(marker)];
    inputs.clear();
    for (unsigned i = 0; i < gimple_asm_ninputs(marker); i++)
      inputs.push_back(place_of(origin(TREE_VALUE(gimple_asm_input_op(marker, i)))));
  }
}

void record_unfused_sums(function *body)
{
  unfused = {body->decl, {}, {}};
  for (gimple *statement : statements_of(body)) {
    tree result = gimple_get_lhs(statement);
    if (!result || TREE_CODE(result) != SSA_NAME)
      continue;
    if (is_gimple_call(statement))
      unfused.written_as_fma.insert(SSA_NAME_VERSION(result));
    else if (is_arithmetic(statement) && gimple_assign_rhs_code(statement) != MULT_EXPR &&
             gimple_assign_rhs_code(statement) != RDIV_EXPR)
      record_sum(statement);
  }
}

const gappa_change *find_fusion(gimple *statement)
{
  tree result = gimple_get_lhs(statement);
  if (unfused.function != current_function_decl || TREE_CODE(result) != SSA_NAME ||
      flag_fp_contract_mode != FP_CONTRACT_FAST)
    return nullptr;
  unsigned version = SSA_NAME_VERSION(result);
  for (unsigned i = 0; i < 2; i++) {
    auto found = unfused.products.find({version, gimple_call_arg(statement, i)});
    if (found != unfused.products.end())
      return new gappa_change(found->second);
  }
  // A negation was folded into it, or the vectoriser made it.
  auto near = unfused.products.lower_bound({version, NULL_TREE});
  if (near != unfused.products.end() && near->first.first == version)
    return new gappa_change(near->second);
  internal_fn kind = gimple_call_internal_fn(statement);
  if (unfused.written_as_fma.count(version) && kind >= IFN_FMA && kind <= IFN_FNMS)
    return nullptr;
  return new_change(gimple_location(statement), "GCC fused a product into this sum",
                    "-ffp-contract=off");
}

const gappa_change *find_rewriting(gimple *statement)
{
  if (!rewrites_arithmetic() || !is_arithmetic(statement))
    return nullptr;
  location_t location = gimple_location(statement);
  tree_code code = gimple_assign_rhs_code(statement);
  if (code == MULT_EXPR && flag_reciprocal_math && was_division(statement))
    return new_change(location, "GCC replaced this division by a product with a reciprocal",
                      "-fno-reciprocal-math");
  // At link time the source's arithmetic is no longer known.
  if (operations.empty())
    return nullptr;
  auto written = operations.equal_range(place_of(statement));
  for (auto next = written.first; next != written.second; ++next)
    if (is_as_written(statement, next->second))
      return nullptr;
  return new_change(location, "GCC reordered the arithmetic of this expression",
                    rewriting_remedy());
}

const gappa_change *find_removal(const gasm *marker, unsigned operand)
{
  auto found = marker_operands.find(gimple_asm_string(marker));
  if (found == marker_operands.end())
    return nullptr;
  location_t written = found->second[operand];
  tree now = TREE_VALUE(gimple_asm_input_op(marker, operand));
  gimple *source = origin(now, true);
  bool is_kept =
      source && (is_gimple_call(source) || is_a<gphi *>(source) || place_of(source) == written ||
                 (is_gimple_assign(source) && gimple_assign_rhs_code(source) == BIT_FIELD_REF));
  if (!written || is_kept)
    return nullptr;
  return new_change(written, "GCC simplified this expression as if its operations were exact",
                    rewriting_remedy());
}

std::vector<const gappa_change *> find_cancellations(function *body)
{
  std::vector<const gappa_change *> changes;
  for (location_t place : cancellations[DECL_UID(DECL_ORIGIN(body->decl))])
    changes.push_back(new_change(
        place, "GCC cancelled an operand of this sum, as if the sum before it were exact",
        rewriting_remedy()));
  return changes;
}

const gappa_change *find_second_rounding(gassign *statement)
{
  tree wide = gimple_assign_rhs1(statement);
  if (!gimple_assign_cast_p(statement) || flag_excess_precision != EXCESS_PRECISION_STANDARD ||
      !has_excess_precision(scalar_type(TREE_TYPE(gimple_assign_lhs(statement)))) ||
      !same_type(scalar_type(TREE_TYPE(wide)), X87_EXTENDED) || !is_arithmetic(origin(wide)))
    return nullptr;
  return new_change(gimple_location(statement),
                    "the x87 computes this expression with 64 bits, and then rounds it again",
                    "-msse2 -mfpmath=sse");
}

const gappa_change *constant_change(location_t location, tree constant, bool is_factor)
{
  if (!flag_single_precision_constant ||
      TYPE_MODE(TREE_TYPE(constant)) == TYPE_MODE(float_type_node))
    return nullptr;
  constexpr const char *REMEDY = "-fno-single-precision-constant";
  REAL_VALUE_TYPE number = TREE_REAL_CST(constant), scaled;
  if (real_isinf(&number) || (is_factor && real_equal(&number, &dconst0)))
    return new_change(
        location,
        std::string("GCC reads constants as 'float', which makes any beyond its range ") +
            (real_isinf(&number) ? "infinite" : "zero") + ", like the one here",
        REMEDY);
  // A short constant is the same in either precision.
  real_ldexp(&scaled, &number, 12 - real_exponent(&number));
  if (real_isnan(&number) || real_equal(&number, &dconst0) || real_isinteger(&scaled, VOIDmode))
    return nullptr;
  return new_change(location, "GCC rounded a constant of this expression to 'float'", REMEDY);
}

const gappa_change *table_change(tree table)
{
  if (!flag_single_precision_constant || !VAR_P(table) || !TREE_READONLY(table) ||
      !DECL_INITIAL(table))
    return nullptr;
  auto is_changed = [](tree *node, int *, void *) {
    return TREE_CODE(*node) == REAL_CST && constant_change(UNKNOWN_LOCATION, *node, false)
               ? *node
               : NULL_TREE;
  };
  tree entry = walk_tree(&DECL_INITIAL(table), is_changed, nullptr, nullptr);
  return entry ? constant_change(DECL_SOURCE_LOCATION(table), entry, false) : nullptr;
}
