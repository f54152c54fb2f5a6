/* A call is followed into its callee's body if that is known, and no contract speaks for it. */
#include <string.h>

#include "program/run.h"

enum { CALL_DEPTH_LIMIT = 32 };

typedef struct {
  arrival returned;
  const char *reason; /* Why the callee was not followed, or NULL. */
} call_outcome;

/* Whether the caller learns of this callee from its `ensures`. */
static bool speaks_by_contract(const frame *caller, const gappa_function *callee)
{
  for (uint32_t i = 0; !caller->caller && i < caller->function->instruction_count; i++) {
    const gappa_instruction *instruction = &caller->function->instructions[i];
    const gappa_marker *marker = instruction->marker;
    if (instruction->opcode == GAPPA_OP_MARKER && marker->at_call &&
        marker->pragma->kind == GAPPA_ENSURES && marker->pragma->function &&
        !strcmp(marker->pragma->function, callee->name))
      return true;
  }
  return false;
}

/* NULL if it can be followed. */
static const char *obstacle(run *r, const gappa_instruction *call)
{
  if (call->index == GAPPA_NONE)
    return call->flags & GAPPA_CONTRACT ? "is known only by its contract" : "has no contract";
  const gappa_function *callee = &r->m.unit->functions[call->index];
  if ((call->flags & GAPPA_CONTRACT) && speaks_by_contract(r->top, callee))
    return "is known only by its contract";
  if (!r->known.depth)
    return "is called from a function without pragmas";
  int depth = 0;
  for (const frame *f = r->top; f; f = f->caller)
    if (f->function == callee || ++depth > CALL_DEPTH_LIMIT)
      return "is recursive, and has no contract";
  return NULL;
}

void run_call(run *r, gappa_value index)
{
  machine *m = &r->m;
  const origin *here = m->here;
  const gappa_instruction *call = here->instruction;
  const value **arguments = ARENA_NEW(m->memory, const value *, call->operand_count);
  for (uint32_t i = 0; i < call->operand_count; i++)
    arguments[i] = run_operand(r, call->operands[i]);
  call_outcome *outcome = ARENA_NEW(m->memory, call_outcome, 1);
  map_put(m->memory, &r->top->results, index, outcome);
  const char *why = obstacle(r, call);
  if (!why) {
    frame callee = {.function = &m->unit->functions[call->index],
                    .call = here,
                    .arguments = arguments,
                    .argument_count = call->operand_count};
    outcome->returned = run_function(r, &callee);
    m->path = outcome->returned.path;
    run_move_to(r, index);
    return;
  }
  const char *callee = call->text ? arena_printf(m->memory, "'%s'", call->text) : "a function";
  outcome->reason = arena_printf(m->memory, "the result of %s, which %s", callee, why);
  for (uint32_t i = 0; i < call->operand_count; i++)
    address_escape(m, arguments[i]);
  if (!(call->flags & (GAPPA_CONST_CALL | GAPPA_PURE_CALL)))
    memory_forget(&r->store, NULL, NULL, UNKNOWN_OVERWRITTEN,
                  arena_printf(m->memory, "memory that the call to %s may change", callee));
}

const value *call_result(run *r, const gappa_instruction *instruction)
{
  machine *m = &r->m;
  const call_outcome *outcome = map_get(&r->top->results, instruction->operands[0]);
  if (outcome && outcome->reason)
    return value_unknown(m, instruction->type, UNKNOWN_RESULT,
                         instruction->name ? instruction->name : "result", outcome->reason);
  if (!outcome || instruction->index >= outcome->returned.count)
    return value_unsupported(m, instruction->type, "the result of a call that may return none");
  return value_reinterpret(m, outcome->returned.values[instruction->index], instruction->type);
}
