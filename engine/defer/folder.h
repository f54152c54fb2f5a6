/* The folder of the `defer` option. Beside one entry for each unit, it holds two hidden things: a
   list of the entries that were ever written, to tell when one is lost, and the hash that each
   object had when its entry was first read, to tell when it is replaced. */
#ifndef GAPPA_DEFER_FOLDER_H
#define GAPPA_DEFER_FOLDER_H

#include "base/map.h"
#include "defer/entry.h"

#define ENTRY_SUFFIX ".unit"
#define FOLDER_LIST ".units"
#define FOLDER_SEALS ".objects"

typedef struct {
  gappa_entry entry;
  const char *path;
  /* NULL, or what was deleted since. Such an entry is an error only if it is needed: `configure`
     leaves many behind. */
  const char *gone;
  bool is_stale; /* That is already among the faults. */
} deferred_unit;

/* A definition, and the others of its symbol. */
typedef struct provider provider;
struct provider {
  const deferred_unit *unit;
  const gappa_definition *definition;
  const provider *next;
};

typedef VECTOR(gappa_diagnostic) diagnostic_list;

typedef struct {
  const char *path;
  VECTOR(deferred_unit) units; /* In the order of their names. */
  diagnostic_list faults;
  map providers, file_hashes, chosen;
  arena memory;
} deferred_folder;

/* In folder.c. */

/* Reads the entries, and lists what is wrong with them. NULL ends the objects. If there are any,
   each must have an entry, and no other entry counts. */
void folder_load(deferred_folder *folder, const char *path, const char *const *objects);
const provider *folder_providers(const deferred_folder *folder, const char *symbol);
void folder_clear(deferred_folder *folder);

bool unit_has_goals(const gappa_unit *unit);
bool function_has_markers(const gappa_function *function);
/* Such as "'exp.c' (obj/exp.o)". */
const char *unit_label(arena *memory, const gappa_entry *entry);
const char *gone_message(arena *memory, const deferred_unit *unit);

/* In store.c. */

const char *path_from(arena *memory, const char *directory, const char *path);
/* False if the file cannot be read. */
bool hash_file(uint64_t *hash, const char *path);

#endif
