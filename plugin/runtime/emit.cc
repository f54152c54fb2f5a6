/* Writes a planned check as GIMPLE. It looks at floats only through their bits. */
#include "runtime/checks.h"

namespace runtime
{
namespace
{

tree word(int value)
{
  return build_int_cst(word_type(), value);
}

tree unsigned_type(unsigned bits)
{
  return build_nonstandard_integer_type(bits, true);
}

tree frame_part(tree frame, tree type, size_t first_word)
{
  tree any_alias = build_pointer_type(char_type_node);
  return build2(MEM_REF, build_aligned_type(type, TYPE_ALIGN(word_type())),
                build_fold_addr_expr(frame), build_int_cst(any_alias, 4 * first_word));
}

} // namespace

size_t frame_words(const gappa_test *test)
{
  if (!test)
    return 0;
  if (test->kind == GAPPA_TEST_EVALUATE)
    return test->operand_count * OPERAND_WORDS + test->ball_count * BALL_WORDS;
  return std::max(frame_words(test->left), frame_words(test->right));
}

check_writer::check_writer(gimple *place, const value_set &observed)
    : location(gimple_location(place)), observed(observed)
{
  gimple_stmt_iterator position = gsi_for_stmt(place);
  gsi_prev(&position);
  gimple *before = gsi_end_p(position) ? nullptr : gsi_stmt(position);
  block = split_edge(before ? split_block(gimple_bb(place), before)
                            : split_block_after_labels(gimple_bb(place)));
}

void check_writer::add(gimple *statement)
{
  gimple_set_location(statement, location);
  gimple_stmt_iterator end = gsi_last_bb(block);
  gsi_insert_after(&end, statement, GSI_NEW_STMT);
}

tree check_writer::compute(tree expression)
{
  gimple_stmt_iterator end = gsi_last_bb(block);
  return force_gimple_operand_gsi(&end, expression, true, NULL_TREE, false, GSI_CONTINUE_LINKING);
}

template <typename Body> void check_writer::when(tree_code relation, tree a, int b, Body body)
{
  basic_block test = block, then = split_edge(single_succ_edge(test));
  basic_block after = split_edge(single_succ_edge(then));
  add(gimple_build_cond(relation, a, word(b), NULL_TREE, NULL_TREE));
  edge taken = single_succ_edge(test), skipped = make_edge(test, after, EDGE_FALSE_VALUE);
  taken->flags = EDGE_TRUE_VALUE;
  taken->probability = skipped->probability = profile_probability::even();
  then->count = taken->count();
  block = then;
  body();
  block = after;
}

/* Repeats what computes the value, with a load for each observation. */
tree check_writer::read(tree value)
{
  if (!observed.count(value))
    return unshare_expr(value);
  gimple *definition = SSA_NAME_DEF_STMT(value);
  tree source = is_observation(definition) ? observed_reference(as_a<gasm *>(definition))
                                           : gimple_assign_rhs_to_tree(definition);
  source = unshare_expr(source);
  walk_tree_fn read_operand = [](tree *part, int *descends, void *writer) {
    if (TREE_CODE(*part) == SSA_NAME) {
      *part = static_cast<check_writer *>(writer)->read(*part);
      *descends = false;
    }
    return NULL_TREE;
  };
  walk_tree(&source, read_operand, this, nullptr);
  return compute(fold_convert(TREE_TYPE(value), compute(source)));
}

void check_writer::read_into(tree variable, tree value)
{
  add(gimple_build_assign(variable, compute(fold_convert(TREE_TYPE(variable), read(value)))));
}

/* Of a value of at most 64 bits, in 32 or 64. A signed integer's sign is extended. */
tree check_writer::bits_of(tree value)
{
  tree type = TREE_TYPE(value);
  unsigned size = tree_to_uhwi(TYPE_SIZE(type));
  if (SCALAR_FLOAT_TYPE_P(type))
    value = fold_build1(VIEW_CONVERT_EXPR, unsigned_type(size), value);
  return compute(fold_convert(unsigned_type(size <= 32 ? 32 : 64), value));
}

tree check_writer::in_range(const gappa_test *test)
{
  tree value = read((*operands)[test->operands[0]]);
  tree rank = bits_of(value), type = TREE_TYPE(rank);
  if (SCALAR_FLOAT_TYPE_P(TREE_TYPE(value))) {
    unsigned sign_bit = tree_to_uhwi(TYPE_SIZE(TREE_TYPE(value))) - 1;
    tree sign = compute(fold_build2(RSHIFT_EXPR, type, rank, word(int(sign_bit))));
    tree magnitude =
        fold_build2(BIT_AND_EXPR, type, rank, build_int_cstu(type, (uint64_t(1) << sign_bit) - 1));
    tree flipped = fold_build2(BIT_XOR_EXPR, type, magnitude, fold_build1(NEGATE_EXPR, type, sign));
    rank = fold_build2(PLUS_EXPR, type, flipped, sign);
  }
  tree offset = compute(fold_build2(MINUS_EXPR, type, rank, build_int_cstu(type, test->low)));
  tree inside =
      compute(fold_build2(LE_EXPR, boolean_type_node, offset, build_int_cstu(type, test->span)));
  return compute(
      build2(MULT_EXPR, word_type(), compute(fold_convert(word_type(), inside)), word(TRUTH_TRUE)));
}

void check_writer::store_operand(tree value, uint32_t position)
{
  size_t first = size_t(position) * OPERAND_WORDS;
  std::vector<tree> words;
  if (tree_to_uhwi(TYPE_SIZE(TREE_TYPE(value))) <= 64) {
    tree bits = bits_of(value), type = TREE_TYPE(bits);
    for (unsigned shift = 0; shift < TYPE_PRECISION(type); shift += 32)
      words.push_back(compute(
          fold_convert(word_type(), fold_build2(RSHIFT_EXPR, type, bits, word(int(shift))))));
  } else {
    // The target may have no integer that wide.
    if (INTEGRAL_TYPE_P(TREE_TYPE(value)))
      value = compute(fold_convert(unsigned_type(128), value));
    add(gimple_build_assign(frame_part(frame, TREE_TYPE(value), first), value));
    for (size_t i = OPERAND_WORDS; WORDS_BIG_ENDIAN && i-- > 0;)
      words.push_back(compute(frame_part(frame, word_type(), first + i)));
  }
  for (size_t i = 0; i < words.size(); i++)
    add(gimple_build_assign(frame_part(frame, word_type(), first + i), words[i]));
}

tree check_writer::evaluate(const gappa_test *test)
{
  for (uint32_t i = 0; i < test->operand_count; i++)
    store_operand(read((*operands)[test->operands[i]]), i);
  tree start = build_fold_addr_expr(frame);
  tree balls = compute(
      fold_build_pointer_plus_hwi(unshare_expr(start), 4L * OPERAND_WORDS * test->operand_count));
  gcall *call = gimple_build_call(evaluator_function(), 3,
                                  code_table(test->code, test->code_length), start, balls);
  gimple_call_set_lhs(call, make_ssa_name(word_type()));
  add(call);
  return gimple_call_lhs(call);
}

tree check_writer::join(const gappa_test *test)
{
  bool is_and = test->kind == GAPPA_TEST_AND;
  tree truth = create_tmp_reg(word_type());
  add(gimple_build_assign(truth, truth_of(test->left)));
  int decisive = is_and ? TRUTH_FALSE : TRUTH_TRUE;
  bool reads = test->right->reads;
  when(reads ? EQ_EXPR : NE_EXPR, truth, reads ? TRUTH_TRUE - decisive : decisive, [&] {
    tree right = truth_of(test->right);
    if (!reads)
      right = compute(build2(is_and ? MIN_EXPR : MAX_EXPR, word_type(), truth, right));
    add(gimple_build_assign(truth, right));
  });
  return truth;
}

tree check_writer::truth_of(const gappa_test *test)
{
  switch (test->kind) {
  case GAPPA_TEST_CONSTANT: return word(test->truth);
  case GAPPA_TEST_NOT:
    return compute(fold_build2(MINUS_EXPR, word_type(), word(TRUTH_TRUE), truth_of(test->left)));
  case GAPPA_TEST_RANGE: return in_range(test);
  case GAPPA_TEST_EVALUATE: return evaluate(test);
  default: return join(test);
  }
}

void check_writer::check(const gappa_test *test, const std::vector<tree> &values, tree workspace,
                         const gappa_pragma &pragma)
{
  operands = &values;
  frame = workspace;
  when(EQ_EXPR, truth_of(test), TRUTH_FALSE, [&] { add(build_alarm(pragma)); });
}

} // namespace runtime
