/* The `defer` option: all of the unit is translated, and written to a folder in place of a proof.
 */
#ifndef GAPPA_PLUGIN_DEFER_DEFER_H
#define GAPPA_PLUGIN_DEFER_DEFER_H

#include "translate/translate.h"

#include "defer/entry.h"

/* ---- exports.cc ---- */

/* Once the unit's symbols are settled, and before GCC lets go of their initialisers. */
void list_definitions();
/* Other units cannot follow calls into this function, which was not translated. */
void withhold_function(tree function, const char *obstacle);
std::vector<gappa_definition> finished_definitions();

#endif
