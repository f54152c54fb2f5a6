/* A hash map from 64-bit keys to pointers, in an arena. All zeros is empty. */
#ifndef GAPPA_BASE_MAP_H
#define GAPPA_BASE_MAP_H

#include <stdint.h>

#include "base/arena.h"

typedef struct {
  uint64_t key;
  void *value;
} map_entry;

typedef struct {
  map_entry *entries;
  size_t count, capacity;
} map;

static inline uint64_t hash_mix(uint64_t seed, uint64_t value)
{
  uint64_t mixed = (seed ^ (value + 0x9e3779b97f4a7c15U)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 31)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 29);
}

/* NULL if the key is absent. */
void *map_get(const map *table, uint64_t key);
/* The value must not be NULL. */
void map_put(arena *memory, map *table, uint64_t key, const void *value);

static inline uint64_t hash_string(uint64_t hash, const char *text)
{
  for (; text && *text; text++)
    hash = hash_mix(hash, (unsigned char)*text);
  return hash_mix(hash, 0);
}

#endif
