#include "program/execute/reach.h"

#include <string.h>

bool marker_speaks_of_specials(const gappa_marker *marker)
{
  static const char *const words[] = {"implements", "isnan", "isinf", "isfinite", "signbit"};
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (strstr(marker->pragma->text, words[i]))
      return true;
  return false;
}

static bool sets_mode(const gappa_instruction *instruction)
{
  static const char *const setters[] = {"fesetround", "fesetenv", "feupdateenv", "fesetmode"};
  for (size_t i = 0; i < sizeof setters / sizeof *setters; i++)
    if (instruction->opcode == GAPPA_OP_CALL && instruction->text &&
        !strcmp(instruction->text, setters[i]))
      return true;
  return instruction->opcode == GAPPA_OP_SET_MODE;
}

static unsigned gather(const gappa_unit *unit, const gappa_function *function, bool *seen)
{
  unsigned found = 0;
  seen[function - unit->functions] = true;
  for (uint32_t i = 0; i < function->block_count; i++)
    found |= function->blocks[i].exit == GAPPA_UNREACHABLE ? REACHES_UNREACHABLE : 0;
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_instruction *instruction = &function->instructions[i];
    found |= sets_mode(instruction) ? REACHES_MODE_SETTING : 0;
    if (instruction->opcode == GAPPA_OP_MARKER && instruction->marker->in_helper)
      found |= REACHES_HELPER_MARKER |
               (marker_speaks_of_specials(instruction->marker) ? REACHES_SPECIAL_CLAIM : 0);
    if (instruction->opcode == GAPPA_OP_CALL && instruction->index != GAPPA_NONE &&
        !seen[instruction->index])
      found |= gather(unit, &unit->functions[instruction->index], seen);
  }
  return found;
}

unsigned reach_of(reach_survey *survey, const gappa_function *function)
{
  unsigned *found = map_get(&survey->known, (uintptr_t)function);
  if (!found) {
    found = ARENA_NEW(survey->memory, unsigned, 1);
    *found = gather(survey->unit, function,
                    ARENA_NEW(survey->memory, bool, survey->unit->function_count));
    map_put(survey->memory, &survey->known, (uintptr_t)function, found);
  }
  return *found;
}

/* The machine may run on from a point that the compiler takes as unreachable to any goal. */
static bool matters_itself(reach_survey *survey, const gappa_function *function,
                           const gappa_block *block)
{
  for (gappa_value i = block->first; i < block->first + block->count; i++) {
    const gappa_instruction *instruction = &function->instructions[i];
    if (instruction->opcode == GAPPA_OP_MARKER && instruction->marker->pragma->kind != GAPPA_LEAVE)
      return true;
    if (instruction->opcode == GAPPA_OP_CALL && instruction->index != GAPPA_NONE &&
        (reach_of(survey, &survey->unit->functions[instruction->index]) & REACHES_OBLIGATION))
      return true;
  }
  return block->exit == GAPPA_UNREACHABLE;
}

const bool *reach_blocks_that_matter(reach_survey *survey, const gappa_function *function)
{
  bool *matters = ARENA_NEW(survey->memory, bool, function->block_count);
  VECTOR(uint32_t) work = {0};
  for (uint32_t i = 0; i < function->block_count; i++)
    if ((matters[i] = matters_itself(survey, function, &function->blocks[i])))
      VECTOR_PUSH(survey->memory, work, i);
  while (work.count) {
    const gappa_block *block = &function->blocks[work.items[--work.count]];
    for (uint32_t i = 0; i < block->predecessor_count; i++) {
      if (!matters[block->predecessors[i]])
        VECTOR_PUSH(survey->memory, work, block->predecessors[i]);
      matters[block->predecessors[i]] = true;
    }
  }
  return matters;
}
