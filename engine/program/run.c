#include <string.h>

#include "program/reading.h"

/* Replaces whatever was found by one error for each goal of the function. */
static void refuse(run *r, const gappa_function *function)
{
  machine *m = &r->m;
  m->set->goals.count = m->set->assumptions.count = 0;
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_instruction *instruction = &function->instructions[i];
    if (instruction->opcode != GAPPA_OP_MARKER || !marker_is_goal(instruction->marker))
      continue;
    const char *text = instruction->marker->pragma->text;
    text += strcspn(text, " ");
    origin from = {function, instruction, NULL};
    goal *g = ARENA_NEW(m->memory, goal, 1);
    *g = (goal){.kind = instruction->marker->pragma->kind,
                .from = arena_copy(m->memory, &from, sizeof from),
                .text = text + strspn(text, " "),
                .unsupported = r->abandoned,
                .path = prop_constant(m->pool, true),
                .conclusion = prop_constant(m->pool, false)};
    g->unsupported_at = g->from;
    VECTOR_PUSH(m->memory, m->set->goals, g);
  }
}

static bool may_use_exact(const gappa_function *function)
{
  for (uint32_t i = 0; i < function->instruction_count; i++)
    if (function->instructions[i].opcode == GAPPA_OP_MARKER &&
        strstr(function->instructions[i].marker->pragma->text, "exact"))
      return true;
  return false;
}

void goal_set_build(goal_set *result, const gappa_unit *unit, const gappa_function *function)
{
  *result = (goal_set){0};
  run r = {.m = {.set = result, .unit = unit, .pool = &result->pool, .memory = &result->memory}};
  logic_init(&r.m.logic, r.m.pool, r.m.memory);
  r.m.path = r.m.logic.always;
  r.m.keeps_roundings = may_use_exact(function);
  r.store.m = r.known.m = r.generic.m = &r.m;
  r.meaning = (substitution){.pool = r.m.pool, .rewrite = reading_unspell, .data = &r};
  if (!function->instruction_count)
    return;
  run_function(&r, &(frame){.function = function});
  if (r.m.logic.exhausted && !r.abandoned)
    r.abandoned = "the function has too many paths";
  if (r.abandoned)
    refuse(&r, function);
  substitution_clear(&r.meaning);
}
