/* The memory that the iterations of a loop may write, as far as is known yet. */
#ifndef GAPPA_PROGRAM_EXECUTE_LOOP_WRITES_H
#define GAPPA_PROGRAM_EXECUTE_LOOP_WRITES_H

#include "program/execute/executor.h"

/* Set `objects`, and leave the rest zero. */
typedef struct {
  uint32_t objects; /* Those that are newer belong to one iteration. */
  VECTOR(region) written;
  map seen;
  object *anywhere;
  int probes;
} loop_writes;

/* All but the variables of a call that the iteration made. */
bool writes_outlive(const run *r, const loop_writes *w, const object *o);
/* Adds the stores after `since`. Whether one wrote somewhere new. */
bool writes_note(run *r, loop_writes *w, const store *since);

#endif
