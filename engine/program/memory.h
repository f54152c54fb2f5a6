/* Memory is the list of all stores, each with the path on which it happens. A load looks back
   through it, so paths that meet have nothing to merge. */
#ifndef GAPPA_PROGRAM_MEMORY_H
#define GAPPA_PROGRAM_MEMORY_H

#include "program/address.h"

/* The bytes that one access touches. */
typedef struct {
  object *base;        /* NULL for all that other code can reach. */
  const value *offset; /* NULL for the whole object. */
  progression steps;   /* Of the offset. */
  long size;
  uint32_t alias_class;
  uint16_t clique, member;
  uint32_t epoch;
} region;

typedef enum { STORE_VALUE, STORE_COPY, STORE_FILL, STORE_UNKNOWN } store_kind;

struct store {
  store_kind kind;
  uint32_t time;
  region target;
  const condition *path;
  const value *stored; /* The value, or the byte that fills. */
  region source;       /* Of a copy, */
  uint32_t read_at;    /* as it was after the store of this time. */
  unknown_kind unknown;
  const char *reason;
  const origin *from;
  const store *previous, *previous_here; /* Anywhere, and in the same object. */
};

typedef struct {
  machine *m;
  const store *latest;
  uint32_t epoch; /* What `restrict` says of inlined code lasts while this stays the same. */
  map cells, tables;
} memory;

/* All of these act on the machine's path, for its current instruction. */
const value *memory_load(memory *state, const value *address, gappa_type type);
void memory_store(memory *state, const value *address, const value *stored);
void memory_move(memory *state, const value *target, const value *source, const value *size);
void memory_fill(memory *state, const value *target, const value *byte, const value *size);
/* With no address, all that other code can reach. */
void memory_forget(memory *state, const value *address, const value *size, unknown_kind kind,
                   const char *reason);
void memory_forget_region(memory *state, region target, unknown_kind kind, const char *reason);

/* In region.c. */

typedef enum {
  OVERLAP_NONE,
  OVERLAP_AT,       /* The access starts `distance` bytes after the store, and they share a byte. */
  OVERLAP_INSIDE,   /* Somewhere within the store. */
  OVERLAP_IF_EQUAL, /* They are the same bytes or share none. */
  OVERLAP_UNKNOWN,
} overlap;

/* The bytes at an offset, with the side goal that they lie in the object. */
region region_at(machine *m, object *base, const value *offset, long size);
/* The same access, `distance` bytes further and of another size. */
region region_part(machine *m, region whole, long distance, long size);
overlap region_overlap(machine *m, const region *access, const region *written, long *distance);
/* Whether only this object's own stores can change it. */
bool object_is_private(const object *o);

/* In table.c. A load from a constant object. */
const value *table_load(memory *state, const region *access, gappa_type type);

#endif
