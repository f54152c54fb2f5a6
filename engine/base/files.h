/* Files that many compilers may write at once. */
#ifndef GAPPA_BASE_FILES_H
#define GAPPA_BASE_FILES_H

#include "base/map.h"
#include "gappa.h"

/* Makes the folder if need be. A reader sees the old file or the whole new one. Returns 0 or an
   errno. */
int file_replace(const char *folder, const char *name, const void *bytes, size_t size);
/* NULL if it cannot be read, is no regular file, or is larger than the limit. A null follows the
   bytes. */
char *file_read(size_t *size, arena *memory, const char *path, size_t limit);

/* How many times the map has counted this text before. */
unsigned count_use(arena *memory, map *uses, const char *text);
/* The text, with all that could trouble a shell or a file system replaced. */
char *file_safe_name(arena *memory, const char *text);
/* Such as "exp-1f2e3d4c": the same at each build, and different for each source and object. */
char *file_unit_name(arena *memory, const gappa_unit *unit);
/* The working directory, or an empty string. */
char *file_working_directory(arena *memory);

#endif
