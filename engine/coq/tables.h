/* Tables in a certificate, and constants as data. */
#ifndef GAPPA_COQ_TABLES_H
#define GAPPA_COQ_TABLES_H

#include "coq/writer.h"

/* The list of the entries, which the file defines among the named values. */
const char *table_tag(notation *how, const term_table *table);
/* The summary of a lookup, from that of its index. */
piece lookup_summary(writer *w, const term *t);
/* The library's `literal` whose value is the constant, as the file spells it. */
const char *spell_literal(arena *memory, const term *constant);

#endif
