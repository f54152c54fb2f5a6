/* A script's text, and messages that point into it. */
#ifndef GAPPA_CLI_SOURCE_H
#define GAPPA_CLI_SOURCE_H

#include <stdbool.h>
#include <stdio.h>

#include "base/arena.h"
#include "syntax/error.h"

typedef struct {
  const char *name, *text;
  size_t length;
  size_t cursor, cursor_line; /* The latest offset that was located, and the lines before it. */
} source;

/* All of the stream, or one byte more than the limit. */
char *read_bytes(arena *memory, FILE *stream, size_t limit, size_t *length);
/* A null path is standard input. On failure, says why. */
bool source_read(source *file, arena *memory, const char *path);
/* "FILE:LINE:COLUMN: SEVERITY: MESSAGE", the line with a caret under it, and the help. */
void source_report(source *file, const char *severity, syntax_error fault);

/* All that gappa-check says of a script goes to standard error, as in Gappa. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
