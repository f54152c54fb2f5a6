/* The loops of a function, and an order in which to run its blocks. */
#ifndef GAPPA_PROGRAM_EXECUTE_LOOP_NEST_H
#define GAPPA_PROGRAM_EXECUTE_LOOP_NEST_H

#include "base/arena.h"
#include "gappa.h"

/* The cycles through one block. The whole function is the outermost loop, and has none. */
typedef struct loop loop;
struct loop {
  uint32_t head;
  const loop *outer;
  /* Its own blocks and the heads of the loops directly in it, each after its predecessors. */
  VECTOR(uint32_t) blocks;
  VECTOR(uint32_t) side_doors; /* Blocks outside it that lead in past its head. */
  bool has_invariant;
};

typedef struct {
  loop whole;
  loop **innermost; /* For each block; NULL if nothing leads to it. */
} graph;

const graph *graph_of(arena *memory, const gappa_function *function);
bool loop_contains(const graph *shape, const loop *l, uint32_t block);

#define ANY_MARKER UINT32_MAX
/* `kinds` has a bit for each gappa_pragma_kind that counts. */
bool block_has_marker(const gappa_function *function, const gappa_block *block, uint32_t kinds);

#endif
