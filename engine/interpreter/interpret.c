/* Control and memory. Each object gets an address of its own, with a gap before the next. */
#include "interpreter/interpret_value.h"

#include <string.h>

enum { STEP_LIMIT = 10000000, DEPTH_LIMIT = 200, OBJECT_SIZE_LIMIT = 1 << 24, GAP = 1 << 16 };

typedef struct {
  uint64_t address, size;
  uint8_t *bytes, *unknown;
  bool constant, escapes;
} region;

typedef struct {
  const gappa_unit *unit;
  processor cpu;
  VECTOR(region *) regions;
  region **globals;
  uint64_t next_address, steps;
  interpret_status status;
  arena memory;
} run;

typedef VECTOR(concrete) concrete_list;

typedef struct {
  const gappa_function *function;
  concrete_list arguments;
  concrete *values;
  concrete_list *returned; /* By each call. */
  map locals;
  int depth;
} frame;

/* Memory */

static region *new_region(run *state, uint64_t size, uint8_t *bytes)
{
  region *r = ARENA_NEW(&state->memory, region, 1);
  size = size < OBJECT_SIZE_LIMIT ? size : OBJECT_SIZE_LIMIT;
  *r = (region){state->next_address + GAP, size, bytes ? bytes : arena_alloc(&state->memory, size),
                arena_alloc(&state->memory, size), .escapes = true};
  memset(r->unknown, !bytes, size);
  state->next_address = r->address + (size / GAP + 1) * GAP;
  VECTOR_PUSH(&state->memory, state->regions, r);
  return r;
}

static const region *object_region(run *state, frame *call, uint32_t index)
{
  const gappa_object *object = &state->unit->objects[index];
  region *r =
      object->storage == GAPPA_LOCAL ? map_get(&call->locals, index) : state->globals[index];
  if (r)
    return r;
  bool constant = object->storage == GAPPA_CONSTANT;
  r = new_region(state, object->size, constant ? (uint8_t *)object->bytes : NULL);
  r->constant = constant;
  r->escapes = object->escapes;
  if (constant && object->unknown)
    memcpy(r->unknown, object->unknown, r->size);
  if (object->storage == GAPPA_LOCAL)
    map_put(&state->memory, &call->locals, index, r);
  else
    state->globals[index] = r;
  return r;
}

/* False unless one object holds all the bytes. */
static bool locate(region *view, const run *state, const concrete *address, uint64_t size)
{
  for (size_t i = 0; address->known && i < state->regions.count; i++) {
    const region *r = state->regions.items[i];
    uint64_t offset = address->bits[0] - r->address;
    if (offset <= r->size && size <= r->size - offset) {
      *view = (region){0, size, r->bytes + offset, r->unknown + offset, .constant = r->constant};
      return true;
    }
  }
  return false;
}

static bool locate_writable(region *view, run *state, const concrete *address, uint64_t size)
{
  if (locate(view, state, address, size) && !view->constant)
    return true;
  state->status = INTERPRET_UNKNOWN;
  return false;
}

static unsigned byte_rank(const run *state, unsigned index, unsigned size)
{
  return state->unit->target.big_endian ? size - 1 - index : index;
}

static concrete load(const run *state, gappa_type type, const concrete *address)
{
  unsigned size = (type.bits + 7U) / 8;
  region view;
  concrete result = {locate(&view, state, address, size), .type = type};
  for (unsigned i = 0; i < size && result.known; i++) {
    unsigned rank = byte_rank(state, i, size);
    result.bits[rank / 8] |= (uint64_t)view.bytes[i] << rank % 8 * 8;
    result.known = !view.unknown[i];
  }
  return result;
}

static void store(run *state, const concrete *address, const concrete *value)
{
  unsigned size = (value->type.bits + 7U) / 8;
  region view;
  if (!locate_writable(&view, state, address, size))
    return;
  for (unsigned i = 0; i < size; i++) {
    unsigned rank = byte_rank(state, i, size);
    view.bytes[i] = (uint8_t)(value->bits[rank / 8] >> rank % 8 * 8);
    view.unknown[i] = !value->known;
  }
}

static void forget_all(const run *state)
{
  for (size_t i = 0; i < state->regions.count; i++) {
    const region *r = state->regions.items[i];
    if (r->escapes && !r->constant)
      memset(r->unknown, 1, r->size);
  }
}

/* GAPPA_OP_MOVE, GAPPA_OP_FILL or GAPPA_OP_FORGET. */
static void change_bytes(run *state, gappa_opcode opcode, const concrete *operands)
{
  const concrete *count = &operands[opcode == GAPPA_OP_FORGET ? 1 : 2];
  region to, from;
  if (!locate_writable(&to, state, &operands[0], count->known ? count->bits[0] : UINT64_MAX))
    return;
  if (opcode == GAPPA_OP_MOVE && locate(&from, state, &operands[1], to.size)) {
    memmove(to.bytes, from.bytes, to.size);
    memmove(to.unknown, from.unknown, to.size);
    return;
  }
  memset(to.bytes, (int)(operands[1].bits[0] & UINT8_MAX), to.size);
  memset(to.unknown, opcode != GAPPA_OP_FILL || !operands[1].known, to.size);
}

/* Instructions */

static concrete_list run_function(run *state, const gappa_function *function,
                                  concrete_list arguments, int depth);

static concrete_list gather(run *state, const frame *call, const gappa_value *values,
                            uint32_t count)
{
  concrete_list list = {0};
  for (uint32_t i = 0; i < count; i++)
    VECTOR_PUSH(&state->memory, list, call->values[values[i]]);
  return list;
}

static void run_call(run *state, frame *call, gappa_value id)
{
  const gappa_instruction *instruction = &call->function->instructions[id];
  if (instruction->index != GAPPA_NONE)
    call->returned[id] = run_function(
        state, &state->unit->functions[instruction->index],
        gather(state, call, instruction->operands, instruction->operand_count), call->depth + 1);
  else if (!(instruction->flags & (GAPPA_CONST_CALL | GAPPA_PURE_CALL)))
    forget_all(state);
}

static concrete element(concrete_list list, const gappa_instruction *instruction)
{
  bool fits = instruction->index < list.count &&
              list.items[instruction->index].type.bits == instruction->type.bits;
  return fits ? list.items[instruction->index] : (concrete){0};
}

static concrete calculate(run *state, const frame *call, const gappa_instruction *instruction,
                          const concrete *operands)
{
  bool floating = instruction->type.kind == GAPPA_FLOAT;
  for (uint32_t i = 0; i < instruction->operand_count && i < 3; i++) {
    if (!operands[i].known)
      return (concrete){0};
    floating |= operands[i].type.kind == GAPPA_FLOAT;
  }
  state->cpu.semantics = call->function->semantics;
  direction mode = state->cpu.settings.mode;
  if (instruction->flags & GAPPA_MAY_IGNORE_MODE && processor_deviates(&state->cpu))
    state->cpu.settings.mode = ROUND_NE;
  concrete result = floating ? interpret_float(&state->cpu, instruction, operands)
                             : interpret_integer(instruction, operands);
  state->cpu.settings.mode = mode;
  return result;
}

static gappa_mode mode_code(direction mode)
{
  return mode == ROUND_NE   ? GAPPA_TO_NEAREST
         : mode == ROUND_ZR ? GAPPA_TOWARD_ZERO
         : mode == ROUND_DN ? GAPPA_DOWNWARD
                            : GAPPA_UPWARD;
}

static concrete execute(run *state, frame *call, gappa_value id)
{
  const gappa_instruction *instruction = &call->function->instructions[id];
  concrete x[3] = {{0}}, none = {0};
  for (uint32_t i = 0; i < instruction->operand_count && i < 3; i++)
    x[i] = call->values[instruction->operands[i]];
  switch (instruction->opcode) {
  case GAPPA_OP_CONSTANT:
    return (concrete){true, .bits = {instruction->bits[0], instruction->bits[1]}};
  case GAPPA_OP_PARAMETER: return element(call->arguments, instruction);
  case GAPPA_OP_RESULT: return element(call->returned[instruction->operands[0]], instruction);
  case GAPPA_OP_COPY: return x[0];
  case GAPPA_OP_SELECT: return x[0].known ? x[x[0].bits[0] || x[0].bits[1] ? 1 : 2] : none;
  case GAPPA_OP_BITCAST: return (concrete){x[0].known, .bits = {x[0].bits[0], x[0].bits[1]}};
  case GAPPA_OP_ADDRESS:
    return (concrete){true, .bits = {object_region(state, call, instruction->index)->address}};
  case GAPPA_OP_LOAD:
    return instruction->flags & GAPPA_VOLATILE ? none : load(state, instruction->type, &x[0]);
  case GAPPA_OP_STORE: store(state, &x[0], &x[1]); return none;
  case GAPPA_OP_CALL: run_call(state, call, id); return none;
  case GAPPA_OP_MOVE:
  case GAPPA_OP_FILL:
  case GAPPA_OP_FORGET:
    if (instruction->operand_count)
      change_bytes(state, instruction->opcode, x);
    else
      forget_all(state);
    return none;
  case GAPPA_OP_GET_MODE: return (concrete){true, .bits = {mode_code(state->cpu.settings.mode)}};
  case GAPPA_OP_UNKNOWN:
    if (!state->cpu.settings.guesses || instruction->type.kind != GAPPA_INTEGER)
      return none;
    return (concrete){true, .bits = {processor_deviates(&state->cpu)}};
  case GAPPA_OP_UNSUPPORTED:
  case GAPPA_OP_MARKER: return none;
  default: return calculate(state, call, instruction, x);
  }
}

/* Control */

/* The phis all read before any writes. */
static void run_block(run *state, frame *call, const gappa_block *block, uint32_t from,
                      concrete *incoming)
{
  const gappa_instruction *code = call->function->instructions;
  uint32_t edge = 0, end = block->first + block->count;
  while (edge < block->predecessor_count && block->predecessors[edge] != from)
    edge++;
  for (gappa_value id = block->first; id < end && code[id].opcode == GAPPA_OP_PHI; id++)
    incoming[id] = call->values[code[id].operands[edge]];
  for (gappa_value id = block->first; id < end && state->status == INTERPRET_RETURNED; id++) {
    call->values[id] = code[id].opcode == GAPPA_OP_PHI ? incoming[id] : execute(state, call, id);
    call->values[id].type = code[id].type;
  }
  state->steps += block->count + 1;
}

static uint32_t switch_successor(const gappa_block *block, const concrete *value)
{
  uint64_t key = value->bits[0];
  unsigned width = value->type.bits;
  if (value->type.is_signed && width < 64 && key >> (width - 1))
    key |= UINT64_MAX << width;
  for (uint32_t i = 0; i < block->case_count; i++)
    if (key - block->cases[i].low <= block->cases[i].high - block->cases[i].low)
      return block->cases[i].successor;
  return 0;
}

/* GAPPA_NONE if the function ends here. */
static uint32_t next_block(run *state, const frame *call, const gappa_block *block)
{
  if (state->status != INTERPRET_RETURNED || block->exit == GAPPA_RETURN)
    return GAPPA_NONE;
  if (block->exit == GAPPA_STOP || state->steps > STEP_LIMIT) {
    state->status = INTERPRET_STOPPED;
    return GAPPA_NONE;
  }
  if (block->exit == GAPPA_JUMP)
    return block->successors[0];
  bool decides = block->exit == GAPPA_BRANCH || block->exit == GAPPA_SWITCH;
  const concrete *value = decides ? &call->values[block->operands[0]] : NULL;
  if (!value || !value->known) {
    state->status = INTERPRET_UNKNOWN;
    return GAPPA_NONE;
  }
  return block->successors[block->exit == GAPPA_SWITCH ? switch_successor(block, value)
                                                       : !value->bits[0] && !value->bits[1]];
}

static concrete_list run_function(run *state, const gappa_function *function,
                                  concrete_list arguments, int depth)
{
  size_t count = function->instruction_count;
  if (depth > DEPTH_LIMIT) {
    state->status = INTERPRET_STOPPED;
    return (concrete_list){0};
  }
  frame call = {function, arguments, ARENA_NEW(&state->memory, concrete, count),
                ARENA_NEW(&state->memory, concrete_list, count), .depth = depth};
  concrete *incoming = ARENA_NEW(&state->memory, concrete, count);
  const gappa_block *block = function->blocks;
  for (uint32_t at = 0, from = GAPPA_NONE; at != GAPPA_NONE;) {
    block = &function->blocks[at];
    run_block(state, &call, block, from, incoming);
    from = at;
    at = next_block(state, &call, block);
  }
  return gather(state, &call, block->operands, block->operand_count);
}

static concrete_list bind_arguments(run *state, const gappa_function *function,
                                    const interpret_scalar *arguments, size_t count)
{
  concrete_list list = {0};
  for (size_t i = 0; i < count; i++) {
    concrete value = {true, .bits = {arguments[i].bits[0], arguments[i].bits[1]}};
    if (arguments[i].buffer)
      value.bits[0] = new_region(state, arguments[i].size, arguments[i].buffer)->address;
    VECTOR_PUSH(&state->memory, list, value);
  }
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_instruction *instruction = &function->instructions[i];
    if (instruction->opcode == GAPPA_OP_PARAMETER && instruction->index < count)
      list.items[instruction->index].type = instruction->type;
  }
  return list;
}

interpret_status interpret(interpret_scalar *result, const gappa_unit *unit,
                           const gappa_function *function, const interpret_scalar *arguments,
                           size_t argument_count, interpret_machine machine)
{
  run state = {unit, .cpu = {.settings = machine, .excess_type = unit->target.excess}};
  state.globals = ARENA_NEW(&state.memory, region *, unit->object_count);
  concrete_list bound = bind_arguments(&state, function, arguments, argument_count);
  concrete_list returned = run_function(&state, function, bound, 0);
  bool known = !returned.count || returned.items[0].known;
  for (size_t i = 0, next = 0; i < argument_count; i++) {
    const region *r = arguments[i].buffer ? state.regions.items[next++] : NULL;
    if (r && arguments[i].unknown)
      memcpy(arguments[i].unknown, r->unknown, r->size);
    else if (r)
      known &= !memchr(r->unknown, 1, r->size);
  }
  if (returned.count)
    *result = (interpret_scalar){.bits = {returned.items[0].bits[0], returned.items[0].bits[1]}};
  interpret_status status =
      state.status == INTERPRET_RETURNED && !known ? INTERPRET_UNKNOWN : state.status;
  arena_clear(&state.memory);
  return status;
}
