#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void make_folders(char *path)
{
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    (void)mkdir(path, 0777);
    *slash = '/';
  }
}

static int write_all(int file, const char *bytes, size_t size)
{
  while (size) {
    ssize_t written = write(file, bytes, size);
    if (written < 0 && errno != EINTR)
      return errno;
    if (written > 0) {
      bytes += written;
      size -= (size_t)written;
    }
  }
  return 0;
}

/* A name that no other thread, process or host is writing to. */
static int create_draft(char **draft, arena *memory, const char *folder, const char *name)
{
  enum { MOST_TRIES = 1000 };
  int file = -1;
  for (int try = 0; try < MOST_TRIES; try++) {
    *draft = arena_printf(memory, "%s/.%s.%ld-%d.tmp", folder, name, (long)getpid(), try);
    file = open(*draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0 && errno == ENOENT && !try)
      make_folders(*draft);
    else if (file >= 0 || errno != EEXIST)
      break;
  }
  return file;
}

int file_replace(const char *folder, const char *name, const void *bytes, size_t size)
{
  arena memory = {0};
  char *draft = NULL;
  int file = create_draft(&draft, &memory, folder, name);
  int error = file < 0 ? errno : write_all(file, bytes, size);
  if (file >= 0 && close(file) && !error)
    error = errno;
  if (!error && rename(draft, arena_printf(&memory, "%s/%s", folder, name)))
    error = errno;
  if (error && file >= 0)
    (void)unlink(draft);
  arena_clear(&memory);
  return error;
}

char *file_read(size_t *size, arena *memory, const char *path, size_t limit)
{
  int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0)
    return NULL;
  struct stat status;
  char *bytes = NULL;
  if (!fstat(file, &status) && S_ISREG(status.st_mode) && (uintmax_t)status.st_size <= limit) {
    bytes = arena_reserve(memory, (size_t)status.st_size + 1);
    ssize_t got = 0;
    for (*size = 0; (got = read(file, bytes + *size, (size_t)status.st_size - *size)) > 0;)
      *size += (size_t)got;
    bytes[*size] = '\0';
    bytes = got < 0 ? NULL : bytes;
  }
  (void)close(file);
  return bytes;
}

unsigned count_use(arena *memory, map *uses, const char *text)
{
  unsigned *count = map_get(uses, hash_string(0, text));
  if (!count)
    map_put(memory, uses, hash_string(0, text), count = ARENA_NEW(memory, unsigned, 1));
  return (*count)++;
}

char *file_safe_name(arena *memory, const char *text)
{
  enum { LONGEST = 64 };
  static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.";
  char *name = arena_string(memory, text, strnlen(text, LONGEST));
  for (char *c = name; *c; c++)
    if (!strchr(safe, *c) || (c == name && (*c == '.' || *c == '-')))
      *c = '_';
  return name;
}

char *file_working_directory(arena *memory)
{
  char path[PATH_MAX];
  return arena_printf(memory, "%s", getcwd(path, sizeof path) ? path : "");
}

char *file_unit_name(arena *memory, const gappa_unit *unit)
{
  const char *source = unit->source ? unit->source : "unit";
  const char *slash = strrchr(source, '/');
  char *base = file_safe_name(memory, slash ? slash + 1 : source), *dot = strrchr(base, '.');
  if (dot)
    *dot = '\0';
  uint64_t hash = hash_string(hash_string(0, file_working_directory(memory)), source);
  hash = hash_string(hash_string(hash, unit->output), unit->target.triple);
  return arena_printf(memory, "%s-%012llx", base, (unsigned long long)(hash >> 16));
}
