#include "base/map.h"

static map_entry *find(const map *table, uint64_t key)
{
  size_t mask = table->capacity - 1;
  size_t index = (size_t)((key * 0x9e3779b97f4a7c15U) >> 32) & mask;
  while (table->entries[index].value && table->entries[index].key != key)
    index = (index + 1) & mask;
  return &table->entries[index];
}

void *map_get(const map *table, uint64_t key)
{
  return table->capacity ? find(table, key)->value : NULL;
}

void map_put(arena *memory, map *table, uint64_t key, const void *value)
{
  if (2 * table->count >= table->capacity) {
    map larger = {.count = table->count, .capacity = table->capacity ? 4 * table->capacity : 16};
    larger.entries = ARENA_NEW(memory, map_entry, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++)
      if (table->entries[i].value)
        *find(&larger, table->entries[i].key) = table->entries[i];
    *table = larger;
  }
  map_entry *entry = find(table, key);
  table->count += !entry->value;
  *entry = (map_entry){key, (void *)value};
}
