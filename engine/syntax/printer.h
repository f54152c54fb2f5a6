/* What print.c and print_script.c share. */
#ifndef GAPPA_SYNTAX_PRINTER_H
#define GAPPA_SYNTAX_PRINTER_H

#include "syntax/print.h"
#include "syntax/text.h"

typedef struct {
  text_builder text;
  bool is_script; /* Otherwise a message, which uses the terms' own names and may be cut short. */
  bool is_plain;  /* Compare only with numbers, as Gappa does. */
  map names;      /* A script's, by the id of a term or a proposition. */
  map aliases;    /* A script's, by alias_key. */
} printer;

/* The same for all terms whose operator one alias can name. For a rounding or a table. */
uint64_t alias_key(const term *t);
/* Whether the rounding is written as add_rel or its kin when it has no alias. */
bool is_relative_operation(const term *t);
/* Whether the constant is written as one number and not as a quotient. */
bool is_literal(const term *t);

/* What stands between angle brackets. */
char *print_format(arena *memory, format grid);

void write_term(printer *out, const term *t);
void write_prop(printer *out, const prop *p);
/* The same, spelled out even if there is a name. */
void write_definition(printer *out, const term *t);
void write_prop_definition(printer *out, const prop *p);
/* As in a hint's braces, where Gappa has `<` but no `not`. */
void write_precondition(printer *out, const prop *p);

#endif
