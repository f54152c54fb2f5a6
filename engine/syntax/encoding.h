/* Turns a file's bytes into the text that the parser reads. */
#ifndef GAPPA_SYNTAX_ENCODING_H
#define GAPPA_SYNTAX_ENCODING_H

#include <stdint.h>

#include "base/arena.h"

/* UTF-8 with line feeds, from UTF-8, UTF-16 or UTF-32 with any line ends. A byte that is no UTF-8
   is read as Latin-1. The byte-order mark is dropped, and a minus sign becomes a hyphen. `length`
   is updated. NULL if UTF-16 or UTF-32 text is malformed. */
char *encoding_normalize(arena *memory, const char *bytes, size_t *length);

/* The length of the UTF-8 character at `text`, or zero if it is malformed. */
size_t utf8_decode(uint32_t *character, const char *text, size_t available);

#endif
