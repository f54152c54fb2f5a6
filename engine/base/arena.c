#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BLOCK = 1 << 13, LARGEST_BLOCK = 1 << 20, ALIGNMENT = 8 };

struct arena_block {
  arena_block *previous;
  size_t size;
  char data[];
};

static void open_block(arena *memory, size_t needed)
{
  arena_block **link = &memory->spare;
  while (*link && (*link)->size < needed)
    link = &(*link)->previous;
  arena_block *block = *link;
  if (block) {
    *link = block->previous;
  } else {
    size_t size = memory->blocks ? 2 * memory->blocks->size : FIRST_BLOCK;
    size = size > LARGEST_BLOCK ? LARGEST_BLOCK : size;
    size = size < needed ? needed : size;
    block = malloc(sizeof *block + size);
    if (!block)
      abort();
    block->size = size;
    memory->held += size;
  }
  block->previous = memory->blocks;
  memory->blocks = block;
  memory->next = block->data;
  memory->end = block->data + block->size;
}

void *arena_reserve(arena *memory, size_t size)
{
  size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
  if (!memory->next || (size_t)(memory->end - memory->next) < size)
    open_block(memory, size);
  void *result = memory->next;
  memory->next += size;
  return result;
}

void *arena_alloc(arena *memory, size_t size)
{
  return memset(arena_reserve(memory, size), 0, size);
}

void *arena_copy(arena *memory, const void *data, size_t size)
{
  void *copy = arena_reserve(memory, size);
  return size ? memcpy(copy, data, size) : copy;
}

char *arena_string(arena *memory, const char *text, size_t length)
{
  char *copy = arena_alloc(memory, length + 1);
  return length ? memcpy(copy, text, length) : copy;
}

char *arena_printf(arena *memory, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  size_t size = length < 0 ? 1 : (size_t)length + 1;
  char *text = arena_alloc(memory, size);
  va_start(arguments, format);
  (void)vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

void *arena_grow(arena *memory, void *items, size_t count, size_t *capacity, size_t item_size)
{
  *capacity = *capacity ? 2 * *capacity : 8;
  void *larger = arena_reserve(memory, *capacity * item_size);
  return count ? memcpy(larger, items, count * item_size) : larger;
}

void arena_reset(arena *memory)
{
  while (memory->blocks) {
    arena_block *block = memory->blocks;
    memory->blocks = block->previous;
    block->previous = memory->spare;
    memory->spare = block;
  }
  memory->next = memory->end = NULL;
}

void arena_clear(arena *memory)
{
  arena_reset(memory);
  while (memory->spare) {
    arena_block *block = memory->spare;
    memory->spare = block->previous;
    free(block);
  }
  memory->held = 0;
}
