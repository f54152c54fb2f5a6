#include <string.h>

#include "program/execute/executor.h"

/* After this many runs, `restrict` says nothing of any pragma's load. */
enum { HOPEFUL_RUNS = 3 };

static void refuse_goal(run *r, origin from)
{
  machine *m = &r->m;
  const gappa_pragma *pragma = from.instruction->marker->pragma;
  const char *text = pragma->text + strcspn(pragma->text, " ");
  goal *g = ARENA_NEW(m->memory, goal, 1);
  *g = (goal){.kind = pragma->kind,
              .from = arena_copy(m->memory, &from, sizeof from),
              .text = text + strspn(text, " "),
              .unsupported = r->abandoned,
              .exhausted = m->logic.exhausted,
              .out_of_memory = m->logic.out_of_memory,
              .path = prop_constant(m->pool, true),
              .conclusion = prop_constant(m->pool, false)};
  g->unsupported_at = r->latest_place ? r->latest_place : g->from;
  VECTOR_PUSH(m->memory, m->set->goals, g);
}

/* Makes an error of each goal of the function, and of those that its helpers owe. */
static void refuse(run *r, const gappa_function *function, bool is_called, map *seen)
{
  if (map_get(seen, (uintptr_t)function))
    return;
  map_put(r->m.memory, seen, (uintptr_t)function, function);
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_instruction *instruction = &function->instructions[i];
    if (instruction->opcode == GAPPA_OP_CALL && instruction->index != GAPPA_NONE)
      refuse(r, &r->m.unit->functions[instruction->index], true, seen);
    else if (instruction->opcode == GAPPA_OP_MARKER && marker_is_goal(instruction->marker) &&
             (!is_called || instruction->marker->in_helper))
      refuse_goal(r, (origin){function, instruction, NULL});
  }
}

static bool has_own_marker(const gappa_function *function, const char *word)
{
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_marker *marker = function->instructions[i].marker;
    if (function->instructions[i].opcode == GAPPA_OP_MARKER && !marker->in_helper &&
        strstr(marker->pragma->text, word))
      return true;
  }
  return false;
}

/* False if the run must be made again, with the loads that it added to `doubts`. */
static bool run_once(goal_set *result, const gappa_unit *unit, const gappa_function *function,
                     work_limit limit, observation_doubts *doubts)
{
  run r = {.m = {.set = result, .unit = unit, .pool = &result->pool, .memory = &result->memory}};
  logic_init(&r.m.logic, r.m.pool, r.m.memory, limit);
  r.m.logic.steps = result->steps;
  r.m.path = r.m.logic.always;
  r.m.keeps_roundings = has_own_marker(function, "exact");
  r.store.m = r.known.m = &r.m;
  r.store.doubts = doubts;
  pragma_state_init(&r.pragmas, &r.known);
  run_function(&r, &(frame){.function = function});
  bool stands = r.abandoned || observations_are_covered(&r.store);
  if (r.m.logic.exhausted && !r.abandoned)
    r.abandoned = TOO_MUCH_WORK;
  if (r.abandoned) {
    result->goals.count = result->assumptions.count = 0;
    refuse(&r, function, false, &(map){0});
  }
  result->steps = r.m.logic.steps;
  pragma_state_clear(&r.pragmas);
  return stands || r.abandoned;
}

void goal_set_build(goal_set *result, const gappa_unit *unit, const gappa_function *function,
                    work_limit limit)
{
  *result = (goal_set){0};
  if (!has_own_marker(function, ""))
    return;
  observation_doubts doubts = {0};
  for (int runs = 1; !run_once(result, unit, function, limit, &doubts); runs++) {
    uint64_t steps = result->steps;
    goal_set_clear(result);
    result->steps = steps;
    doubts.all = runs >= HOPEFUL_RUNS;
  }
  arena_clear(&doubts.memory);
}
