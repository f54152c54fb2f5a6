/* An entry as bytes. They are the same on every host. */
#ifndef GAPPA_DEFER_CODEC_H
#define GAPPA_DEFER_CODEC_H

#include "base/arena.h"
#include "defer/entry.h"

typedef struct {
  const uint8_t *bytes;
  size_t size;
} byte_string;

typedef enum { ENTRY_READ, ENTRY_DAMAGED, ENTRY_OF_ANOTHER_VERSION } entry_status;

/* A checksum, against accidents. */
uint64_t hash_bytes(const void *bytes, size_t size);

byte_string entry_encode(arena *memory, const gappa_entry *entry);
entry_status entry_decode(gappa_entry *entry, arena *memory, byte_string encoded);

#endif
