/* The lets and hints that markers have run. */
#ifndef GAPPA_PROGRAM_DECLARATION_H
#define GAPPA_PROGRAM_DECLARATION_H

#include "program/reading.h"

/* What the marker sees, with spelled values. */
const syntax_scope *declarations_scope(run *r, const gappa_marker *marker);
void declarations_add_hints(run *r, const gappa_marker *marker, goal *g);
void declare_let(reading *text);
void declare_hint(reading *text);

/* Notes a fault of the current marker's pragma, once. */
void declare_fault(run *r, syntax_error error);

#endif
