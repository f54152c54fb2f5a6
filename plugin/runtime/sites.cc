/* Finds the hypotheses of a function and the lets that each sees, and decides when their values are
   read. All of that comes before any code is added. */
#include "runtime/checks.h"
#include "translate/translate.h"

namespace runtime
{

/* Outside an activation, nothing proves a call's `requires`. A callee that is compiled here checks
   its own. */
bool is_hypothesis(const gappa_marker &marker)
{
  switch (marker.pragma->kind) {
  case GAPPA_ASSUME: return true;
  case GAPPA_REQUIRES: return !marker.at_call || (marker.in_helper && marker.trusted);
  case GAPPA_ENSURES: return marker.at_call && marker.trusted;
  default: return false;
  }
}

namespace
{

tree operand_of(const gasm *marker, unsigned index)
{
  return TREE_VALUE(gimple_asm_input_op(marker, index));
}

/* The copies of a let's marker that may be the latest to have run. */
struct latest_runs {
  std::vector<gasm *> copies;
  bool may_be_skipped = false;
  bool memory_may_change = false; // On the way from there.
};

struct operand_source {
  std::vector<gasm *> copies;
  unsigned index;
  bool is_read_at_let;
  gasm *earlier = nullptr; // The observation to read it at, if that is not beside its marker.
};

struct site {
  gasm *place;
  const gappa_pragma *pragma;
  std::vector<operand_source> sources;
  gappa_check *plan;
};

class function_checks
{
public:
  explicit function_checks(function *body) : body(body)
  {
    for (gimple *statement : statements_of(body)) {
      if (is_marker(statement)) {
        markers[statement] = read_marker(as_a<gasm *>(statement));
        if (is_hypothesis(*markers[statement]))
          hypotheses.push_back(as_a<gasm *>(statement));
      } else if (is_observation(statement)) {
        tree reference = observed_reference(as_a<gasm *>(statement));
        tree value = observed_value(as_a<gasm *>(statement));
        spread(value, observed);
        if (tree_could_trap_p(reference))
          spread(value, risky);
      }
    }
  }

  void insert()
  {
    if (hypotheses.empty())
      return;
    std::vector<site> sites;
    size_t words = 0;
    calculate_dominance_info(CDI_POST_DOMINATORS);
    for (gasm *place : hypotheses) {
      sites.push_back(plan(place));
      words = std::max(words, frame_words(sites.back().plan->test));
    }
    free_dominance_info(CDI_POST_DOMINATORS);
    free_dominance_info(CDI_DOMINATORS);
    tree frame = words ? create_tmp_var(build_array_type_nelts(word_type(), words)) : NULL_TREE;
    if (frame)
      TREE_ADDRESSABLE(frame) = 1;
    for (const site &next : sites) {
      write(next, frame);
      gappa_check_free(next.plan);
    }
    mark_virtual_operands_for_renaming(body);
    update_ssa(TODO_update_ssa);
    free_dominance_info(CDI_DOMINATORS);
  }

private:
  /* Adds the value, and all that is computed from it. */
  void spread(tree value, value_set &set)
  {
    if (!value || TREE_CODE(value) != SSA_NAME || !set.insert(value).second)
      return;
    imm_use_iterator iterator;
    use_operand_p use;
    FOR_EACH_IMM_USE_FAST(use, iterator, value)
    {
      gimple *user = USE_STMT(use);
      if (is_observation(user)) {
        spread(observed_value(as_a<gasm *>(user)), set);
      } else if (is_gimple_assign(user)) {
        spread(gimple_assign_lhs(user), set);
      } else {
        tree result = is_a<gphi *>(user) ? gimple_phi_result(user) : gimple_get_lhs(user);
        spread(result, unrepeatable);
      }
    }
  }

  /* Goes back from the position to the start of its block. False if the search ends there. */
  bool search_block(gimple_stmt_iterator position, uint32_t id, int &depth, latest_runs &found)
  {
    for (; !gsi_end_p(position); gsi_prev(&position)) {
      gimple *statement = gsi_stmt(position);
      found.memory_may_change |= gimple_vdef(statement) != NULL_TREE;
      auto marker = markers.find(statement);
      if (marker == markers.end())
        continue;
      gappa_pragma_kind kind = marker->second->pragma->kind;
      depth += (kind == GAPPA_LEAVE) - (kind == GAPPA_ENTER);
      if (depth < 0 || depth > int(markers.size())) {
        found.may_be_skipped = true;
        return false;
      }
      if (!depth && marker->second->id == id && (kind == GAPPA_LET || kind == GAPPA_HINT)) {
        found.copies.push_back(as_a<gasm *>(statement));
        return false;
      }
    }
    return true;
  }

  /* The activations of inlined functions are passed over: their ids are their own. */
  latest_runs find_runs(gasm *place, uint32_t id)
  {
    latest_runs found;
    std::set<std::pair<basic_block, int>> seen;
    std::vector<std::pair<gimple_stmt_iterator, int>> work = {{gsi_for_stmt(place), 0}};
    while (!work.empty()) {
      auto [position, depth] = work.back();
      work.pop_back();
      if (!search_block(position, id, depth, found))
        continue;
      for (edge from : gsi_bb(position)->preds) {
        if (from->src == ENTRY_BLOCK_PTR_FOR_FN(body))
          found.may_be_skipped = true;
        else if (seen.emplace(from->src, depth).second)
          work.emplace_back(gsi_last_bb(from->src), depth);
      }
    }
    for (gasm *copy : found.copies)
      found.may_be_skipped |= markers[copy]->pragma != markers[found.copies[0]]->pragma;
    return found;
  }

  bool always_leads_to(const latest_runs &let, gasm *place)
  {
    return markers[place]->at_call ||
           std::all_of(let.copies.begin(), let.copies.end(), [&](gasm *copy) {
             return dominated_by_p(CDI_POST_DOMINATORS, gimple_bb(copy), gimple_bb(place));
           });
  }

  /* The x87 may hold more bits than a store gives the check. */
  static bool may_have_excess(tree value)
  {
    if (TREE_CODE(value) != SSA_NAME || !may_hold_excess(scalar_type(TREE_TYPE(value))))
      return false;
    gimple *definition = SSA_NAME_DEF_STMT(value);
    return !SSA_NAME_IS_DEFAULT_DEF(value) && !is_observation(definition) &&
           !gimple_assign_load_p(definition);
  }

  /* Whether memory is at the marker as it was at each observation that the value rests on. It is
     not for `old`. */
  bool is_current(tree value, gasm *marker)
  {
    if (!observed.count(value))
      return true;
    gimple *definition = SSA_NAME_DEF_STMT(value);
    gimple_stmt_iterator position = gsi_for_stmt(marker);
    while (is_observation(definition) && gsi_stmt(position) != definition) {
      gsi_prev(&position);
      if (gsi_end_p(position) || gimple_vdef(gsi_stmt(position)))
        return false;
    }
    ssa_op_iter iterator;
    tree used;
    FOR_EACH_SSA_TREE_OPERAND (used, definition, iterator, SSA_OP_USE)
      if (!is_current(used, marker))
        return false;
    return true;
  }

  /* Only a contract's `old` is known to be read on every path that makes its observation. */
  void read_earlier(gasm *place, gappa_check_operand &operand, operand_source &source)
  {
    tree value = operand_of(source.copies[0], source.index);
    gimple *definition = source.copies[0] == place ? SSA_NAME_DEF_STMT(value) : nullptr;
    if (!definition || !is_observation(definition) || !markers[place]->at_call ||
        !is_current(value, as_a<gasm *>(definition))) {
      operand.obstacle = "is read before memory changes, at a place that GCC has moved";
      return;
    }
    source.earlier = as_a<gasm *>(definition);
    operand.access = risky.count(value) ? GAPPA_ACCESS_EARLY : GAPPA_ACCESS_FREE;
  }

  /* A let's value is read at the let, unless that may trap and can wait for the hypothesis. */
  gappa_check_operand describe_operand(gasm *place, const latest_runs &runs, operand_source &source)
  {
    gasm *first = runs.copies[0];
    gappa_check_operand operand = {};
    operand.name = markers[first]->names[source.index];
    tree type = TREE_TYPE(operand_of(first, source.index));
    operand.type = scalar_type(type);
    bool may_trap = false, is_stale = false;
    for (gasm *copy : runs.copies) {
      tree value = markers[copy]->pragma == markers[first]->pragma ? operand_of(copy, source.index)
                                                                   : NULL_TREE;
      may_trap |= risky.count(value);
      is_stale |= !is_current(value, copy);
      if (!value || unrepeatable.count(value) || !types_compatible_p(TREE_TYPE(value), type))
        operand.obstacle = "was merged with another value by GCC";
      else
        operand.has_excess |= may_have_excess(value);
    }
    bool can_wait = first == place || (runs.copies.size() == 1 && !runs.memory_may_change &&
                                       !body->calls_setjmp && !body->has_nonlocal_label);
    source.is_read_at_let = first != place && !(may_trap && can_wait);
    operand.access = !may_trap  ? GAPPA_ACCESS_FREE
                     : can_wait ? GAPPA_ACCESS_LAZY
                                : GAPPA_ACCESS_EARLY;
    if (operand.access == GAPPA_ACCESS_EARLY && !always_leads_to(runs, place))
      operand.obstacle = "would have to be read at its 'let', on paths that do not need it";
    if (is_stale)
      read_earlier(place, operand, source);
    return operand;
  }

  /* The lets from the outermost, then the hypothesis. */
  std::vector<latest_runs> visible_from(gasm *place)
  {
    std::vector<latest_runs> chain = {{{place}}};
    std::set<uint32_t> met;
    for (uint32_t id = markers[place]->scope; id && met.insert(id).second;) {
      latest_runs runs = find_runs(place, id);
      if (runs.copies.empty())
        break;
      id = markers[runs.copies[0]]->scope;
      if (markers[runs.copies[0]]->pragma->kind == GAPPA_LET)
        chain.insert(chain.begin(), runs);
    }
    return chain;
  }

  site plan(gasm *place)
  {
    site made = {place, markers[place]->pragma, {}, nullptr};
    std::vector<gappa_check_pragma> pragmas;
    std::vector<gappa_check_operand> operands;
    for (const latest_runs &runs : visible_from(place)) {
      unsigned count = gimple_asm_ninputs(runs.copies[0]);
      pragmas.push_back({markers[runs.copies[0]]->pragma, count, runs.may_be_skipped});
      for (unsigned i = 0; i < count; i++) {
        made.sources.push_back({runs.copies, i, false});
        operands.push_back(describe_operand(place, runs, made.sources.back()));
      }
    }
    gappa_check_request request = {describe_target(), pragmas.data(), uint32_t(pragmas.size()),
                                   operands.data()};
    made.plan = gappa_check_plan(&request);
    tell_omission(made);
    return made;
  }

  static bool can_fail(const gappa_test *test)
  {
    return test->kind != GAPPA_TEST_CONSTANT || test->truth == TRUTH_FALSE;
  }

  static void tell_omission(const site &made)
  {
    static std::set<const gappa_pragma *> told;
    if (made.plan->omission && told.insert(made.pragma).second)
      note(made.pragma->location.handle,
           quoted(made.pragma->text) + (can_fail(made.plan->test) ? " is only partly" : " is not") +
               " checked at run time: " + made.plan->omission);
  }

  static void find_used(const gappa_test *test, std::set<uint32_t> &used)
  {
    if (!test)
      return;
    used.insert(test->operands, test->operands + test->operand_count);
    find_used(test->left, used);
    find_used(test->right, used);
  }

  void write(const site &next, tree frame)
  {
    if (!can_fail(next.plan->test))
      return;
    std::set<uint32_t> used;
    find_used(next.plan->test, used);
    std::vector<tree> values(next.sources.size());
    for (uint32_t i : used) {
      const operand_source &source = next.sources[i];
      values[i] = operand_of(source.copies[0], source.index);
      if (!source.is_read_at_let && !source.earlier)
        continue;
      values[i] = create_tmp_reg(TYPE_MAIN_VARIANT(TREE_TYPE(values[i])));
      for (gasm *copy : source.copies)
        check_writer(source.earlier ? source.earlier : copy, observed)
            .read_into(values[i], operand_of(copy, source.index));
    }
    check_writer(next.place, observed).check(next.plan->test, values, frame, *next.pragma);
  }

  function *body;
  std::map<gimple *, const gappa_marker *> markers;
  std::vector<gasm *> hypotheses;
  // The last two are those that rest on a load that may trap, and on a phi.
  value_set observed, risky, unrepeatable;
};

} // namespace
} // namespace runtime

void insert_runtime_checks(function *body)
{
  if (settings.runtime)
    runtime::function_checks(body).insert();
}
