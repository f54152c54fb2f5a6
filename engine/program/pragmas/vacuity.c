/* Which hypotheses must not contradict each other. The answer may not depend on how the compiler
   specialised the code. */
#include "program/pragmas/declaration.h"

enum { COPIES_TESTED = 16 };

typedef struct {
  size_t place, copies;
} tally;

/* An unknown for each value that a name has. */
static const value *stand_in(pragma_state *state, const char *name, const value *v)
{
  uint64_t key = hash_string(v->number ? v->number->id : 0, name);
  const value *known = map_get(&state->stand_ins, key);
  if (!known) {
    known = value_unknown(state->m, v->type, UNKNOWN_CHOICE, name, "any value");
    map_put(state->m->memory, &state->stand_ins, key, known);
  }
  return known;
}

/* What a caller passes may well contradict a hypothesis, so the pragma is read again on unknowns.
 */
static const known_fact *generic_copy(const reading *text, known_fact assumed)
{
  pragma_state *state = text->state;
  reading again = {.state = state, .marker = text->marker, .operand_count = text->operand_count};
  again.operands = ARENA_NEW(state->m->memory, const value *, again.operand_count);
  for (uint32_t i = 0; i < again.operand_count; i++)
    again.operands[i] = stand_in(state, text->marker->names[i], text->operands[i]);
  syntax_error error;
  if (!declarations_parse(&again, &error))
    return NULL;
  assumed.formula = reading_statement(&again).fact;
  return knowledge_add(&state->generic, assumed, NULL, 0);
}

/* A pragma is vacuous only if all the copies that the compiler made of it are. */
void vacuity_test(const reading *text, const known_fact *assumed)
{
  pragma_state *state = text->state;
  machine *m = state->m;
  uintptr_t key = (uintptr_t)text->marker->pragma;
  tally *known = map_get(&state->tested, key);
  if (state->silence || (known && ++known->copies > COPIES_TESTED))
    return;
  bool as_written = (!assumed->scope || assumed->scope->is_own) &&
                    !state->m->here->function->is_clone && !text->marker->at_call;
  if (!as_written && !(assumed = generic_copy(text, *assumed)))
    return;
  goal_assumption test = knowledge_together(as_written ? state->known : &state->generic, assumed);
  if (known) {
    goal_assumption *first = &m->set->assumptions.items[known->place];
    if (first->together != test.together)
      first->together = prop_or(m->pool, first->together, test.together);
    return;
  }
  test.text = reading_body(text);
  tally first = {m->set->assumptions.count, 1};
  map_put(m->memory, &state->tested, key, arena_copy(m->memory, &first, sizeof first));
  VECTOR_PUSH(m->memory, m->set->assumptions, test);
}
