/* Turns a function's specification into markers, before anything is inlined. gappa_marker in
   gappa.h states the protocol. */
#include "front/front.h"

namespace
{

bool mentions(const contract &terms, const std::string &name)
{
  return std::any_of(terms.statements.begin(), terms.statements.end(),
                     [&](const statement *own) { return strstr(own->pragma->text, name.c_str()); });
}

tree copy_to_temporary(tree value, tree type, gimple_seq &code)
{
  tree temporary = create_tmp_reg(TYPE_MAIN_VARIANT(type));
  value = unshare_expr(value);
  if (is_gimple_reg_type(type)) {
    gimple_seq steps = nullptr;
    value = force_gimple_operand(fold_convert(TREE_TYPE(temporary), value), &steps, true, nullptr);
    gimple_seq_add_seq(&code, steps);
  }
  gimple_seq_add_stmt(&code, gimple_build_assign(temporary, value));
  return temporary;
}

/* Numbers the markers of one function. */
struct marker_ids {
  uint32_t last = 0;
};

/* Emits the markers of a function's own activation, or of one call's contract. */
class marker_writer
{
public:
  marker_writer(marker_ids &ids, bool at_call, bool trusted)
      : ids(ids), at_call(at_call), trusted(trusted)
  {
  }

  /* File-scope pragmas are emitted only if this text, or one that it needs, may use them. */
  void add_user(const statement *pragma)
  {
    users += pragma->pragma->text;
    users += '\n';
  }

  void emit_file_hints(size_t count, gimple_seq &code)
  {
    std::vector<const statement *> hints;
    for (size_t i = 0; i < count; i++)
      if (file_statements()[i]->reading.kind == GAPPA_HINT)
        hints.push_back(file_statements()[i]);
    for (const statement *hint : hints)
      add_user(hint);
    for (const statement *hint : hints) {
      emit_file_lets(hint->outer, code);
      emit(hint, {}, code);
    }
  }

  /* Emits what is needed of the file-scope lets from this one outwards. */
  void emit_file_lets(const statement *latest, gimple_seq &code)
  {
    if (!planned)
      for (auto let = file_statements().rbegin(); let != file_statements().rend(); ++let)
        if (is_needed(*let))
          add_user(*let);
    planned = true;
    std::vector<const statement *> needed;
    for (const statement *let = latest; let && !let->pragma->function; let = let->outer)
      if (!emitted.count(let) && is_needed(let))
        needed.push_back(let);
    for (auto let = needed.rbegin(); let != needed.rend(); ++let)
      emit(*let, {}, code);
  }

  /* Evaluates the pragma's C values, with its names bound to these. */
  void emit(const statement *pragma, const std::vector<binding> &bindings, gimple_seq &code)
  {
    c_names names;
    names.sees_file_scope = false;
    names.locals = pragma->globals;
    names.locals.insert(names.locals.end(), bindings.begin(), bindings.end());
    std::vector<tree> operands;
    for (uint32_t i = 0; i < pragma->reading.value_count; i++) {
      std::string why;
      tree value = build_value(pragma->reading.values[i], names, why);
      if (!value) {
        report(GAPPA_TAG_UNSUPPORTED, pragma->line.location,
               "a call or a definition does not match the declaration that this contract is on");
        return;
      }
      gimple_seq steps = nullptr;
      operands.push_back(force_gimple_operand(value, &steps, true, nullptr));
      gimple_seq_add_seq(&code, steps);
    }
    gimple_seq_add_stmt(&code, build(pragma, operands));
  }

  /* Reserves a let's id: the blocks of a body are not met in the order of its scopes. */
  uint32_t id_of(const statement *pragma)
  {
    uint32_t &id = emitted[pragma];
    return id ? id : id = ++ids.last;
  }

  gasm *build(const statement *pragma, const std::vector<tree> &operands)
  {
    std::vector<const char *> names;
    for (uint32_t i = 0; i < pragma->reading.value_count; i++)
      names.push_back(pragma->reading.values[i]->text);
    const statement *scope = pragma->outer;
    while (scope && !emitted.count(scope))
      scope = scope->outer;
    gappa_marker marker = {};
    marker.pragma = pragma->pragma;
    marker.id = id_of(pragma);
    marker.scope = scope ? id_of(scope) : 0;
    marker.names = names.data();
    marker.at_call = at_call;
    marker.trusted = trusted && pragma->reading.kind == GAPPA_ENSURES;
    gasm *result = build_marker(marker, operands);
    gimple_set_location(result, pragma->line.location);
    return result;
  }

  /* Emits all of a contract but its `ensures`, and returns the parameters' values on entry. */
  std::vector<binding> emit_entry(const contract &terms, const std::vector<tree> &arguments,
                                  gimple_seq &code)
  {
    std::vector<binding> values;
    for (size_t i = 0; i < terms.parameters.size() && i < arguments.size(); i++) {
      const binding &parameter = terms.parameters[i];
      tree type = TREE_TYPE(parameter.second), given = TREE_TYPE(arguments[i]);
      bool fits = is_gimple_reg_type(type) ? fold_convertible_p(type, arguments[i])
                                           : useless_type_conversion_p(type, given);
      if (fits && !parameter.first.empty() && mentions(terms, parameter.first))
        values.emplace_back(parameter.first, copy_to_temporary(arguments[i], type, code));
    }
    emit_file_lets(terms.file_scope, code);
    for (const statement *pragma : terms.statements)
      if (pragma->reading.kind != GAPPA_ENSURES)
        emit(pragma, values, code);
    return values;
  }

  void emit_exit(const contract &terms, std::vector<binding> values, tree result, gimple_seq &code)
  {
    if (result)
      values.emplace_back("result", result);
    for (const statement *pragma : terms.statements)
      if (pragma->reading.kind == GAPPA_ENSURES)
        emit(pragma, values, code);
  }

private:
  bool is_needed(const statement *let) const
  {
    return let->reading.declared && users.find(let->reading.declared) != std::string::npos;
  }

  marker_ids &ids;
  bool at_call, trusted, planned = false;
  std::string users;
  std::map<const statement *, uint32_t> emitted;
};

gimple_seq located(gimple_seq code, location_t location, tree block)
{
  for (auto position = gsi_start(code); !gsi_end_p(position); gsi_next(&position)) {
    gimple_set_location(gsi_stmt(position), location);
    gimple_set_block(gsi_stmt(position), block);
  }
  return code;
}

void insert_before(gimple *place, gimple_seq code)
{
  gimple_stmt_iterator position = gsi_for_stmt(place);
  gsi_insert_seq_before(&position, located(code, gimple_location(place), gimple_block(place)),
                        GSI_SAME_STMT);
}

void insert_after(gimple *place, gimple_seq code)
{
  located(code, gimple_location(place), gimple_block(place));
  gimple_stmt_iterator position = gsi_for_stmt(place);
  if (!stmt_ends_bb_p(place))
    gsi_insert_seq_after(&position, code, GSI_SAME_STMT);
  else if (edge normal = find_fallthru_edge(gimple_bb(place)->succs))
    gsi_insert_seq_on_edge_immediate(normal, code);
}

/* The function that runs, if the name called is an alias. */
tree callee_of(const gcall *call)
{
  tree callee = gimple_call_fndecl(call);
  if (!callee || !contracts_of(callee).empty())
    return callee;
  cgraph_node *node = cgraph_node::get(callee);
  return node && node->alias && node->analyzed ? node->ultimate_alias_target()->decl : callee;
}

bool is_checked_here(tree callee)
{
  return body_spec_of(callee) && !DECL_EXTERNAL(callee) && !DECL_WEAK(callee) &&
         (targetm.binds_local_p(callee) || !flag_semantic_interposition);
}

/* A struct is returned into a temporary: its target may be memory that the contract speaks of. */
tree result_of(gcall *call, gimple_seq &last)
{
  tree type = gimple_call_return_type(call), target = gimple_call_lhs(call);
  if ((target && is_gimple_reg(target)) || !COMPLETE_TYPE_P(type) ||
      !tree_fits_uhwi_p(TYPE_SIZE(type)))
    return target;
  tree temporary = create_tmp_reg(TYPE_MAIN_VARIANT(type));
  gimple_call_set_lhs(call, temporary);
  if (target)
    gimple_seq_add_stmt(&last, gimple_build_assign(target, temporary));
  return temporary;
}

void mark_call(gcall *call, tree callee, marker_ids &ids)
{
  std::vector<tree> arguments;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    arguments.push_back(gimple_call_arg(call, i));
  marker_writer writer(ids, true, !is_checked_here(callee));
  for (const contract &terms : contracts_of(callee))
    for (const statement *pragma : terms.statements)
      writer.add_user(pragma);
  gimple_seq before = nullptr, after = nullptr, last = nullptr;
  bool returns = !gimple_call_noreturn_p(call);
  tree result = returns ? result_of(call, last) : NULL_TREE;
  for (const contract &terms : contracts_of(callee)) {
    std::vector<binding> values = writer.emit_entry(terms, arguments, before);
    if (returns)
      writer.emit_exit(terms, values, result, after);
  }
  gimple_seq_add_seq(&after, last);
  insert_before(call, before);
  if (after)
    insert_after(call, after);
}

void list_unchecked_call(tree caller, tree callee, const gcall *call)
{
  for (const contract &terms : contracts_of(callee)) {
    for (const statement *pragma : terms.statements) {
      if (pragma->reading.kind == GAPPA_REQUIRES) {
        this_unit.unchecked_calls.push_back({keep(source_name(caller)), keep(source_name(callee)),
                                             describe(gimple_location(call))});
        return;
      }
    }
  }
}

bool names_result(const statement *pragma)
{
  for (uint32_t i = 0; i < pragma->reading.value_count; i++) {
    const gappa_path *path = pragma->reading.values[i];
    while (path->kind == GAPPA_PATH_MEMBER || path->kind == GAPPA_PATH_ELEMENT ||
           path->kind == GAPPA_PATH_DEREFERENCE)
      path = path->left;
    if (!strcmp(path->name, "result"))
      return true;
  }
  return false;
}

/* GCC drops a call that has no effect, and then the function with its goals, while the caller goes
   on to rely on the `ensures`. Only a result that is used holds such a call in place. */
void keep_calls_to(tree function)
{
  bool ensures = false, uses_result = false;
  for (const contract &terms : contracts_of(function)) {
    for (const statement *pragma : terms.statements) {
      ensures |= pragma->reading.kind == GAPPA_ENSURES;
      uses_result |= pragma->reading.kind == GAPPA_ENSURES && names_result(pragma);
    }
  }
  if (!VOID_TYPE_P(TREE_TYPE(DECL_RESULT(function))) && (uses_result || !ensures))
    return;
  add_attribute(function, KEPT_ATTRIBUTE);
  if (TREE_READONLY(function) || DECL_PURE_P(function))
    DECL_LOOPING_CONST_OR_PURE_P(function) = true;
}

/* The markers of a function that has pragmas. */
class activation
{
public:
  activation(function *body, const body_spec *spec, marker_ids &ids)
      : body(body), contracts(contracts_of(body->decl)), ids(ids), writer(ids, false, false)
  {
    for (const contract &terms : contracts)
      pragmas.insert(pragmas.end(), terms.statements.begin(), terms.statements.end());
    if (spec)
      pragmas.insert(pragmas.end(), spec->statements.begin(), spec->statements.end());
    if (pragmas.empty())
      return;
    enter(spec);
    if (spec)
      for (const statement *pragma : spec->statements)
        writer.id_of(pragma);
  }

  bool has_pragmas() const
  {
    return !pragmas.empty();
  }

  void replace_placeholder(gasm *place)
  {
    gimple_stmt_iterator position = gsi_for_stmt(place);
    if (const statement *pragma = placeholder_pragma(place)) {
      std::vector<tree> operands;
      for (unsigned i = 0; i < gimple_asm_ninputs(place); i++)
        operands.push_back(TREE_VALUE(gimple_asm_input_op(place, i)));
      gimple_seq code = gimple_seq_alloc_with_stmt(writer.build(pragma, operands));
      insert_before(place, code);
    }
    gsi_remove(&position, true);
  }

  void leave(greturn *exit)
  {
    tree result = gimple_return_retval(exit), type = TREE_TYPE(DECL_RESULT(body->decl));
    // Falling off the end returns any value.
    if (!result && COMPLETE_TYPE_P(type))
      silence_warnings(result = create_tmp_reg(TYPE_MAIN_VARIANT(type)));
    gimple_seq code = nullptr;
    for (size_t i = 0; i < contracts.size(); i++)
      writer.emit_exit(contracts[i], entry_values[i], result, code);
    emit_boundary(GAPPA_LEAVE, {}, code);
    insert_before(exit, code);
  }

private:
  void emit_boundary(gappa_pragma_kind kind, const std::vector<tree> &parameters, gimple_seq &code)
  {
    std::vector<const char *> names;
    std::vector<tree> operands;
    for (tree parameter : parameters) {
      names.push_back(keep(source_name(parameter)));
      operands.push_back(copy_to_temporary(parameter, TREE_TYPE(parameter), code));
    }
    gappa_marker marker = {};
    marker.pragma =
        intern_pragma({kind, kind == GAPPA_ENTER ? "enter" : "leave", keep(source_name(body->decl)),
                       describe(DECL_SOURCE_LOCATION(body->decl))});
    marker.id = ++ids.last;
    marker.names = names.data();
    gimple_seq_add_stmt(&code, build_marker(marker, operands));
  }

  void enter(const body_spec *spec)
  {
    bool uses_exact = false;
    for (const statement *pragma : pragmas) {
      writer.add_user(pragma);
      uses_exact |= pragma->reading.uses_exact;
    }
    std::vector<tree> parameters, starts;
    for (tree next = DECL_ARGUMENTS(body->decl); next; next = DECL_CHAIN(next)) {
      parameters.push_back(next);
      if (uses_exact && SCALAR_FLOAT_TYPE_P(TREE_TYPE(next)) && !TREE_THIS_VOLATILE(next))
        starts.push_back(next);
    }
    gimple_seq code = nullptr;
    emit_boundary(GAPPA_ENTER, starts, code);
    if (spec)
      writer.emit_file_hints(spec->file_statement_count, code);
    for (const contract &terms : contracts)
      entry_values.push_back(writer.emit_entry(terms, parameters, code));
    if (spec)
      writer.emit_file_lets(spec->scope, code);
    gsi_insert_seq_on_edge_immediate(
        single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(body)),
        located(code, DECL_SOURCE_LOCATION(body->decl), DECL_INITIAL(body->decl)));
    add_attribute(body->decl, MARKERS_ATTRIBUTE);
    keep_calls_to(body->decl);
  }

  function *body;
  const std::vector<contract> &contracts;
  marker_ids &ids;
  marker_writer writer;
  std::vector<const statement *> pragmas;
  std::vector<std::vector<binding>> entry_values; // For each contract.
};

} // namespace

void lower_specification(function *body)
{
  if (seen_error() || in_lto_p)
    return;
  std::vector<gimple *> statements = statements_of(body);
  marker_ids ids;
  activation own(body, body_spec_of(body->decl), ids);
  for (gimple *code : statements) {
    if (is_placeholder(code)) {
      own.replace_placeholder(as_a<gasm *>(code));
    } else if (is_a<greturn *>(code) && own.has_pragmas()) {
      own.leave(as_a<greturn *>(code));
    } else if (auto *call = dyn_cast<gcall *>(code)) {
      tree callee = callee_of(call);
      if (!callee || contracts_of(callee).empty())
        continue;
      add_attribute(callee, CONTRACT_ATTRIBUTE);
      if (own.has_pragmas())
        mark_call(call, callee, ids);
      else
        list_unchecked_call(body->decl, callee, call);
    }
  }
}
