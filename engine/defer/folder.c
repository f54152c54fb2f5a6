/* Reads the folder, and finds the entries that are stale, missing, duplicate or damaged. */
#include "defer/folder.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "defer/codec.h"

/* The assembler writes an object after the compiler has written its entry. */
enum { ASSEMBLY_SECONDS = 60 };

#define FAULT(folder, place, ...)                                                                  \
  VECTOR_PUSH(&(folder)->memory, (folder)->faults,                                                 \
              (gappa_diagnostic){GAPPA_ERROR, GAPPA_TAG_NONE, place,                               \
                                 arena_printf(&(folder)->memory, __VA_ARGS__)})

static gappa_location at_file(const char *path)
{
  return (gappa_location){.file = path};
}

bool function_has_markers(const gappa_function *function)
{
  for (uint32_t i = 0; i < function->instruction_count; i++)
    if (function->instructions[i].opcode == GAPPA_OP_MARKER)
      return true;
  return false;
}

bool unit_has_goals(const gappa_unit *unit)
{
  for (uint32_t i = 0; i < unit->function_count; i++)
    if (function_has_markers(&unit->functions[i]))
      return true;
  return false;
}

const char *unit_label(arena *memory, const gappa_entry *entry)
{
  return entry->object ? arena_printf(memory, "'%s' (%s)", entry->unit.source, entry->object)
                       : arena_printf(memory, "'%s'", entry->unit.source);
}

const char *gone_message(arena *memory, const deferred_unit *unit)
{
  return arena_printf(memory,
                      "the entry of %s is stale: '%s' is gone; compile the unit again, or delete "
                      "its entry and its object",
                      unit_label(memory, &unit->entry), unit->gone);
}

/* ---- The list ---- */

typedef struct {
  const char *name, *made, *source;
} listed_entry;

typedef VECTOR(listed_entry) entry_list;

static entry_list read_list(deferred_folder *folder)
{
  entry_list list = {0};
  const char *path = arena_printf(&folder->memory, "%s/" FOLDER_LIST, folder->path);
  size_t size = 0;
  char *text = file_read(&size, &folder->memory, path, SIZE_MAX - 1);
  for (char *line = text, *end; text && line < text + size; line = end + 1) {
    end = strchr(line, '\n');
    char *first = end ? memchr(line, '\t', (size_t)(end - line)) : NULL;
    char *second = first ? memchr(first + 1, '\t', (size_t)(end - first - 1)) : NULL;
    if (!second) {
      FAULT(folder, at_file(path), "this list of the units is damaged; empty '%s' and build again",
            folder->path);
      break;
    }
    *first = *second = *end = '\0';
    VECTOR_PUSH(&folder->memory, list, (listed_entry){line, first + 1, second + 1});
  }
  return list;
}

static const char *listed_label(arena *memory, const entry_list *list, const char *name)
{
  for (size_t i = list->count; i-- > 0;)
    if (!strcmp(list->items[i].name, name))
      return arena_printf(memory, "the entry of '%s'", list->items[i].source);
  return "this entry";
}

static void find_missing(deferred_folder *folder, const entry_list *list)
{
  map told = {0};
  for (size_t i = list->count; i-- > 0;) {
    const listed_entry *due = &list->items[i];
    const char *path = arena_printf(&folder->memory, "%s/%s", folder->path, due->name);
    if (!count_use(&folder->memory, &told, due->name) && access(path, F_OK) != 0 &&
        access(due->made, F_OK) == 0)
      FAULT(folder, at_file(path),
            "the entry of '%s' is missing, though '%s' exists; compile the unit again", due->source,
            due->made);
  }
}

/* ---- Whether an entry is up to date ---- */

static bool source_changed(deferred_folder *folder, const char *path, uint64_t recorded)
{
  uint64_t *hash = map_get(&folder->file_hashes, hash_string(0, path));
  if (!hash) {
    hash = ARENA_NEW(&folder->memory, uint64_t, 1);
    hash_file(hash, path);
    map_put(&folder->memory, &folder->file_hashes, hash_string(0, path), hash);
  }
  return *hash != recorded;
}

/* The compiler never sees the object. So the first reading of an entry goes by the object's time,
   and records its hash for the later ones. */
static bool object_changed(deferred_folder *folder, const gappa_entry *entry, uint64_t entry_hash)
{
  arena *memory = &folder->memory;
  const char *object = path_from(memory, entry->directory, entry->object);
  const char *seals = arena_printf(memory, "%s/" FOLDER_SEALS, folder->path);
  uint64_t hash = 0;
  struct stat status;
  if (!hash_file(&hash, object) || stat(object, &status) != 0)
    return true;
  const char *seal = arena_printf(memory, "%016" PRIx64 " %016" PRIx64 "\n", entry_hash, hash);
  size_t size = 0, length = strlen(seal);
  const char *known =
      file_read(&size, memory, arena_printf(memory, "%s/%s", seals, entry->name), length);
  if (known && size == length && !strncmp(known, seal, length / 2))
    return strcmp(known, seal) != 0;
  if (llabs(status.st_mtime - entry->time) > ASSEMBLY_SECONDS)
    return true;
  // A folder that cannot be written is judged by time again.
  (void)file_replace(seals, entry->name, seal, length);
  return false;
}

static const char *find_gone(arena *memory, const gappa_entry *entry)
{
  if (entry->object && access(path_from(memory, entry->directory, entry->object), F_OK) != 0)
    return entry->object;
  for (uint32_t i = 0; i < entry->source_count; i++)
    if (!strcmp(entry->sources[i].path, entry->unit.source) &&
        access(path_from(memory, entry->directory, entry->unit.source), F_OK) != 0)
      return entry->unit.source;
  return NULL;
}

static const char *find_change(deferred_folder *folder, const gappa_entry *entry, uint64_t hash)
{
  arena *memory = &folder->memory;
  for (const gappa_source *s = entry->sources; s < entry->sources + entry->source_count; s++)
    if (source_changed(folder, path_from(memory, entry->directory, s->path), s->hash))
      return arena_printf(memory, "'%s' has changed", s->path);
  if (entry->object && object_changed(folder, entry, hash))
    return arena_printf(memory, "'%s' was not made by the compilation that wrote it",
                        entry->object);
  return NULL;
}

static void judge_age(deferred_folder *folder, deferred_unit *unit, uint64_t hash)
{
  unit->gone = find_gone(&folder->memory, &unit->entry);
  const char *change = unit->gone ? NULL : find_change(folder, &unit->entry, hash);
  unit->is_stale = change || (unit->gone && unit_has_goals(&unit->entry.unit));
  if (change)
    FAULT(folder, at_file(unit->path),
          "the entry of %s is stale: %s; compile the unit again, with 'defer'",
          unit_label(&folder->memory, &unit->entry), change);
  else if (unit->is_stale)
    FAULT(folder, at_file(unit->path), "%s", gone_message(&folder->memory, unit));
}

/* ---- Loading ---- */

/* Zero if there is no such file. */
static uint64_t file_identity(const char *path)
{
  struct stat status;
  return stat(path, &status) ? 0 : hash_mix(hash_mix(1, status.st_dev), status.st_ino);
}

/* Whether the entry counts. The objects that have one are struck off. */
static bool claim_object(deferred_folder *folder, const gappa_entry *entry)
{
  if (!folder->chosen.count)
    return true;
  const char *path =
      entry->object ? path_from(&folder->memory, entry->directory, entry->object) : "";
  bool *has_entry = map_get(&folder->chosen, file_identity(path));
  if (has_entry)
    *has_entry = true;
  return has_entry;
}

static void choose_objects(deferred_folder *folder, const char *const *objects)
{
  for (; *objects; objects++)
    if (file_identity(*objects))
      map_put(&folder->memory, &folder->chosen, file_identity(*objects),
              ARENA_NEW(&folder->memory, bool, 1));
    else
      FAULT(folder, at_file(*objects), "cannot read this object: %s", strerror(errno));
}

static void find_objects_without_entry(deferred_folder *folder, const char *const *objects)
{
  for (; *objects; objects++) {
    const bool *has_entry = map_get(&folder->chosen, file_identity(*objects));
    if (has_entry && !*has_entry)
      FAULT(folder, at_file(*objects),
            "the entry of this object is missing from '%s'; compile it again, with 'defer'",
            folder->path);
  }
}

static void load_entry(deferred_folder *folder, const entry_list *list, const char *name)
{
  arena *memory = &folder->memory, scratch = {0};
  deferred_unit unit = {.path = arena_printf(memory, "%s/%s", folder->path, name)};
  byte_string encoded = {0};
  encoded.bytes = (const uint8_t *)file_read(&encoded.size, &scratch, unit.path, SIZE_MAX - 1);
  entry_status status = encoded.bytes ? entry_decode(&unit.entry, memory, encoded) : ENTRY_DAMAGED;
  if (status != ENTRY_READ) {
    FAULT(folder, at_file(unit.path), "%s %s; compile the unit again",
          listed_label(memory, list, name),
          !encoded.bytes            ? "cannot be read"
          : status == ENTRY_DAMAGED ? "is damaged"
                                    : "was written by another version of the plugin");
  } else if (strcmp(unit.entry.name, name) != 0) {
    FAULT(folder, at_file(unit.path), "this is a duplicate of '%s', the entry of %s; delete it",
          unit.entry.name, unit_label(memory, &unit.entry));
  } else if (claim_object(folder, &unit.entry)) {
    judge_age(folder, &unit, hash_bytes(encoded.bytes, encoded.size));
    VECTOR_PUSH(memory, folder->units, unit);
  }
  arena_clear(&scratch);
}

static uint64_t provider_key(const deferred_folder *folder, const char *symbol)
{
  uint64_t key = hash_string(0, symbol);
  for (const provider *p; (p = map_get(&folder->providers, key)); key++)
    if (!strcmp(p->definition->symbol, symbol))
      break;
  return key;
}

const provider *folder_providers(const deferred_folder *folder, const char *symbol)
{
  return map_get(&folder->providers, provider_key(folder, symbol));
}

static void index_definitions(deferred_folder *folder)
{
  for (size_t i = folder->units.count; i-- > 0;) {
    const deferred_unit *unit = &folder->units.items[i];
    for (uint32_t j = 0; j < unit->entry.definition_count; j++) {
      const gappa_definition *definition = &unit->entry.definitions[j];
      provider added = {unit, definition, folder_providers(folder, definition->symbol)};
      map_put(&folder->memory, &folder->providers, provider_key(folder, definition->symbol),
              arena_copy(&folder->memory, &added, sizeof added));
    }
  }
}

/* One header may have several names, from several folders. */
static uint64_t block_key(const gappa_spec_block *block)
{
  const char *file = block->location.file ? block->location.file : "", *slash = strrchr(file, '/');
  return hash_string(hash_string(block->location.line, slash ? slash + 1 : file), block->function);
}

static void find_unused_blocks(deferred_folder *folder)
{
  map settled = {0};
  for (int tells = 0; tells < 2; tells++)
    for (size_t i = 0; i < folder->units.count; i++) {
      const deferred_unit *unit = &folder->units.items[i];
      for (uint32_t j = 0; j < unit->entry.unit.spec_block_count; j++) {
        const gappa_spec_block *block = &unit->entry.unit.spec_blocks[j];
        if ((unit->gone && !unit->is_stale) || !(tells || block->used) ||
            map_get(&settled, block_key(block)))
          continue;
        map_put(&folder->memory, &settled, block_key(block), block);
        if (tells)
          FAULT(folder, block->location,
                "no unit in '%s' defines '%s', so its specification was not checked; %s saw it",
                folder->path, block->function, unit_label(&folder->memory, &unit->entry));
      }
    }
}

static int is_entry(const struct dirent *file)
{
  return file->d_name[0] != '.' && strstr(file->d_name, ENTRY_SUFFIX);
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
  return strcmp((*a)->d_name, (*b)->d_name);
}

void folder_load(deferred_folder *folder, const char *path, const char *const *objects)
{
  *folder = (deferred_folder){.path = path};
  struct dirent **files = NULL;
  int count = scandir(path, &files, is_entry, compare_names);
  if (count < 0) {
    FAULT(folder, at_file(path), "cannot read this folder: %s", strerror(errno));
    return;
  }
  entry_list list = read_list(folder);
  choose_objects(folder, objects);
  for (int i = 0; i < count; i++) {
    load_entry(folder, &list, files[i]->d_name);
    free(files[i]);
  }
  free((void *)files);
  if (*objects)
    find_objects_without_entry(folder, objects);
  else
    find_missing(folder, &list);
  if (!count && !folder->faults.count)
    FAULT(folder, at_file(path), "no unit was compiled with '-fplugin-arg-gappa-defer=%s'", path);
  index_definitions(folder);
  // A lost entry may be the one that defines it.
  if (!folder->faults.count)
    find_unused_blocks(folder);
}

void folder_clear(deferred_folder *folder)
{
  arena_clear(&folder->memory);
}
