/* Terms, propositions and problems as text. Call inside deep_call. */
#ifndef GAPPA_SYNTAX_PRINT_H
#define GAPPA_SYNTAX_PRINT_H

#include "syntax/scope.h"
#include "term/problem.h"

/* For messages: a term that has a name prints as that name, and a text of more than a few thousand
   characters is cut short with "...". */
char *print_term(arena *memory, const term *t);
/* The same, but the term itself is spelled out even if it has a name. */
char *print_definition(arena *memory, const term *t);
char *print_prop(arena *memory, const prop *p);
/* Such as "float<53,-1074,ne>". */
char *print_rounding(arena *memory, rounding how);
/* Exactly: "3", "0.1", "1b-53", or "(1 / 3)". */
char *print_rational(arena *memory, mpq_srcptr value);

/* A script that script_parse reads back as the same problem, of a size linear in the number of its
   distinct terms. It is plain Gappa unless the problem needs an extension. */
char *print_script(arena *memory, const problem *question);

#endif
