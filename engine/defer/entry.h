/* What a unit leaves in the folder of the `defer` option, for `gappa-check --prove`. */
#ifndef GAPPA_DEFER_ENTRY_H
#define GAPPA_DEFER_ENTRY_H

#include "gappa.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A symbol that the unit defines for others. */
typedef struct {
  const char *symbol;
  bool is_function;
  bool is_weak;   /* A link may take another definition, and not fail. */
  bool is_shared; /* Of a variable that can be written: a weak alias may or may not lead to it. */
  uint32_t index; /* Among the unit's functions or objects, or GAPPA_NONE. */
  const char *convention; /* See gappa_callee. */
  const char *obstacle;   /* NULL, or why other units cannot rely on it, as in "is weak". */
} gappa_definition;

typedef struct {
  const char *path;
  uint64_t hash;
} gappa_source;

/* Paths are from `directory`. gappa_defer fills in the first three members, and the hashes. */
typedef struct {
  const char *name; /* Of the entry's file. */
  const char *directory;
  int64_t time;
  const char *object; /* NULL if the compiler goes on to link, and leaves none. */
  const gappa_source *sources;
  uint32_t source_count;
  gappa_options options;
  gappa_unit unit;
  const gappa_definition *definitions;
  uint32_t definition_count;
} gappa_entry;

/* Replaces the unit's earlier entry. Returns 0 or an errno. */
int gappa_defer(const gappa_entry *entry, const char *folder);

#ifdef __cplusplus
}
#endif

#endif
