/* gappa_defer: writes a unit's entry. Many compilers may do so at once. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/files.h"
#include "defer/codec.h"
#include "defer/folder.h"

const char *path_from(arena *memory, const char *directory, const char *path)
{
  return *path == '/' ? path : arena_printf(memory, "%s/%s", directory, path);
}

bool hash_file(uint64_t *hash, const char *path)
{
  arena memory = {0};
  size_t size = 0;
  const char *bytes = file_read(&size, &memory, path, SIZE_MAX - 1);
  if (bytes)
    *hash = hash_bytes(bytes, size);
  arena_clear(&memory);
  return bytes;
}

/* A line has the entry's name, the file whose existence makes it due, and the source. Tabs part
   them. One `write` to the end of a file is never mixed with another. */
static int add_to_list(arena *memory, const gappa_entry *entry, const char *folder)
{
  const char *made = entry->object ? entry->object : entry->unit.source;
  const char *line = arena_printf(memory, "%s\t%s\t%s\n", entry->name,
                                  path_from(memory, entry->directory, made), entry->unit.source);
  const char *path = arena_printf(memory, "%s/" FOLDER_LIST, folder);
  size_t size = 0, length = strlen(line);
  const char *listed = file_read(&size, memory, path, SIZE_MAX - 1);
  if ((listed && strstr(listed, line)) || strchr(line, '\n') != line + length - 1)
    return 0;
  int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (file < 0)
    return errno;
  errno = ENOSPC;
  int error = write(file, line, length) == (ssize_t)length ? 0 : errno;
  return close(file) && !error ? errno : error;
}

/* One object has one entry, whichever source it was last made of. */
static const char *entry_name(arena *memory, const gappa_entry *entry)
{
  gappa_unit named = entry->unit;
  named.source = entry->object ? entry->object : named.source;
  named.output = entry->object ? entry->object : named.output;
  return arena_printf(memory, "%s" ENTRY_SUFFIX, file_unit_name(memory, &named));
}

int gappa_defer(const gappa_entry *entry, const char *folder)
{
  arena memory = {0};
  gappa_entry whole = *entry;
  whole.name = entry_name(&memory, entry);
  whole.directory = file_working_directory(&memory);
  whole.time = time(NULL);
  gappa_source *sources = ARENA_NEW(&memory, gappa_source, entry->source_count);
  whole.sources = sources;
  whole.source_count = 0;
  // A name in a #line directive may be no file's.
  for (uint32_t i = 0; i < entry->source_count; i++) {
    sources[whole.source_count].path = entry->sources[i].path;
    whole.source_count += hash_file(&sources[whole.source_count].hash, entry->sources[i].path);
  }
  byte_string encoded = entry_encode(&memory, &whole);
  int error = file_replace(folder, whole.name, encoded.bytes, encoded.size);
  if (!error)
    error = add_to_list(&memory, &whole, folder);
  arena_clear(&memory);
  return error;
}
