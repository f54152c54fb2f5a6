/* The `runtime` option. Once a function is translated, each of its hypotheses becomes a test:
   sites.cc    finds them, with their lets, and has the engine plan each;
   emit.cc     writes a plan as GIMPLE;
   support.cc  adds the functions that this calls, one of them compiled by subset.cc. */
#ifndef GAPPA_PLUGIN_RUNTIME_CHECKS_H
#define GAPPA_PLUGIN_RUNTIME_CHECKS_H

#include "plugin.h"

#include "cfgexpand.h"
#include "file-prefix-map.h"
#include "runtime/check.h"
#include "stor-layout.h"
#include "tree-eh.h"
#include "tree-into-ssa.h"
#include "varasm.h"

namespace runtime
{

/* ---- sites.cc ---- */

bool is_hypothesis(const gappa_marker &marker);

/* ---- emit.cc ---- */

/* The values that rest on an observation, and so are not computed until a check asks. */
using value_set = std::set<tree>;

/* Adds code in front of a statement. Leaves the SSA form to be updated. */
class check_writer
{
public:
  check_writer(gimple *place, const value_set &observed);
  /* Assigns the value, after the loads that it takes. */
  void read_into(tree variable, tree value);
  /* `workspace` is an array of at least frame_words(test) words. */
  void check(const gappa_test *test, const std::vector<tree> &values, tree workspace,
             const gappa_pragma &pragma);

private:
  void add(gimple *statement);
  tree compute(tree expression);
  template <typename Body> void when(tree_code relation, tree a, int b, Body body);
  tree read(tree value);
  tree bits_of(tree value);
  tree in_range(const gappa_test *test);
  void store_operand(tree value, uint32_t position);
  tree evaluate(const gappa_test *test);
  tree join(const gappa_test *test);
  tree truth_of(const gappa_test *test);

  basic_block block;
  location_t location;
  const value_set &observed;
  const std::vector<tree> *operands = nullptr;
  tree frame = NULL_TREE;
};

size_t frame_words(const gappa_test *test);

/* ---- support.cc ---- */

inline tree word_type()
{
  return intSI_type_node;
}

/* A static function with no body yet. */
tree declare_function(const std::string &name, tree result, const std::vector<tree> &parameters);
void define_function(tree function, const std::vector<tree> &locals, tree statements);
tree evaluator_function();
/* The address of a constant array. */
tree code_table(const int *words, size_t count);
gcall *build_alarm(const gappa_pragma &pragma);

/* ---- subset.cc ---- */

/* Defines the functions of the text. The one that is not `static` is `entry`. */
void compile_subset(const char *text, tree entry);

} // namespace runtime

#endif
