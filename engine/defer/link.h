/* Completes a unit with the functions and constants of others, as a link would. Where a link might
   take another definition, or the two sides disagree, a call or a table stays unknown. */
#ifndef GAPPA_DEFER_LINK_H
#define GAPPA_DEFER_LINK_H

#include "defer/folder.h"

/* A symbol that was not followed. */
typedef struct {
  const char *name; /* As diagnostics spell it. */
  const char *why;  /* A sentence. */
} unfollowed_symbol;

typedef struct {
  gappa_unit unit;
  diagnostic_list faults; /* With one of these, the unit cannot be proved. */
  VECTOR(unfollowed_symbol) unfollowed;
  bool left_out_loops;
} linked_unit;

/* It depends on the folder alone, so each unit's can be made and proved on its own. Without
   `takes_loops`, a function of another unit that has a loop is not followed. */
linked_unit link_unit(arena *memory, const deferred_folder *folder, const deferred_unit *root,
                      bool takes_loops);

#endif
