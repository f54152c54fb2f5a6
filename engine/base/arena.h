/* Bump allocation, released all at once. Like GMP, it aborts if the system has no memory left. */
#ifndef GAPPA_BASE_ARENA_H
#define GAPPA_BASE_ARENA_H

#include <stddef.h>

typedef struct arena_block arena_block;

/* All zeros is an empty arena. */
typedef struct {
  arena_block *blocks, *spare;
  char *next, *end;
  size_t held; /* Bytes taken from the system, for the limits of base/work.h. */
} arena;

/* Uninitialised memory, aligned for pointers, 64-bit integers and doubles. */
void *arena_reserve(arena *memory, size_t size);
/* The same, zeroed. */
void *arena_alloc(arena *memory, size_t size);
void *arena_copy(arena *memory, const void *data, size_t size);
char *arena_string(arena *memory, const char *text, size_t length);
char *arena_printf(arena *memory, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Forgets every allocation, and keeps the memory for the next ones. */
void arena_reset(arena *memory);
void arena_clear(arena *memory);

#define ARENA_NEW(memory, type, count) ((type *)arena_alloc(memory, sizeof(type) * (count)))

/* A growable array in an arena. All zeros is empty. */
#define VECTOR(type)                                                                               \
  struct {                                                                                         \
    type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

void *arena_grow(arena *memory, void *items, size_t count, size_t *capacity, size_t item_size);

#define VECTOR_PUSH(memory, vector, ...)                                                           \
  do {                                                                                             \
    __typeof__(*(vector).items) pushed_item = (__VA_ARGS__);                                       \
    if ((vector).count == (vector).capacity)                                                       \
      (vector).items = arena_grow(memory, (vector).items, (vector).count, &(vector).capacity,      \
                                  sizeof(__typeof__(pushed_item)));                                \
    (vector).items[(vector).count++] = pushed_item;                                                \
  } while (0)

#endif
