#include "output/cache.h"

#include <inttypes.h>
#include <string.h>

#include "output/files.h"

enum { CACHE_VERSION = 1, LARGEST_ENTRY = 1 << 28 };

/* In the host's byte order: an entry of another host fails the comparison, and is replaced. */
typedef struct {
  char magic[16];
  uint64_t version, size, checksum;
  cache_key key;
} header;

cache_key cache_key_of(const uint64_t *words, size_t count, uint64_t budget)
{
  uint64_t start = hash_mix(hash_string(CACHE_VERSION, GAPPA_VERSION), budget);
  cache_key key = {{start, ~start}};
  for (size_t i = 0; i < count; i++) {
    key.halves[0] = hash_mix(key.halves[0], words[i]);
    key.halves[1] = hash_mix(key.halves[1], words[i] * 0xd6e8feb86659fd93U + i);
  }
  return key;
}

static header header_for(cache_key key, const char *bytes, size_t size)
{
  header made = {"gappa-proof\n", CACHE_VERSION, size, size, key};
  for (size_t i = 0; i < size; i += sizeof(uint64_t)) {
    uint64_t word = 0;
    memcpy(&word, bytes + i, size - i < sizeof word ? size - i : sizeof word);
    made.checksum = hash_mix(made.checksum, word);
  }
  return made;
}

static char *entry_name(arena *memory, cache_key key)
{
  return arena_printf(memory, "%016" PRIx64 "%016" PRIx64 ".proof", key.halves[0], key.halves[1]);
}

const void *cache_load(size_t *size, arena *memory, const char *folder, cache_key key)
{
  const char *path = arena_printf(memory, "%s/%s", folder, entry_name(memory, key));
  const char *entry = file_read(size, memory, path, LARGEST_ENTRY);
  if (!entry || *size < sizeof(header))
    return NULL;
  *size -= sizeof(header);
  header expected = header_for(key, entry + sizeof(header), *size);
  return memcmp(entry, &expected, sizeof expected) ? NULL : entry + sizeof(header);
}

void cache_store(const char *folder, cache_key key, const void *bytes, size_t size)
{
  if (size > LARGEST_ENTRY - sizeof(header))
    return;
  arena memory = {0};
  header *entry = arena_reserve(&memory, sizeof(header) + size);
  *entry = header_for(key, bytes, size);
  memcpy(entry + 1, bytes, size);
  (void)file_replace(folder, entry_name(&memory, key), entry, sizeof(header) + size);
  arena_clear(&memory);
}
