/* Writes JSON. It is here rather than in libjansson so that the plugin need not load a library for
   an option that most builds leave off. */
#ifndef GAPPA_OUTPUT_JSON_H
#define GAPPA_OUTPUT_JSON_H

#include <stdbool.h>

#include "base/arena.h"

/* Set `memory`, and leave the rest zero. */
typedef struct {
  arena *memory;
  VECTOR(char) text;
  int depth, inline_depth;
  bool after_value;
} json_writer;

/* The key is NULL inside an array. `bracket` is '{' or '['. */
void write_open(json_writer *json, const char *key, char bracket);
/* The same, for what fits on one line. */
void write_open_inline(json_writer *json, const char *key, char bracket);
void write_close(json_writer *json, char bracket);
/* NULL is null. A byte that is not part of UTF-8 is taken as Latin-1. */
void write_string(json_writer *json, const char *key, const char *text);
/* An infinity or a NaN is null. With 17 digits the value is kept exactly. */
void write_number(json_writer *json, const char *key, double value, int digits);
/* An end of a range. It reads back as the same double, and as a decimal it is not below the value
   if `upper`, nor above it otherwise. */
void write_bound(json_writer *json, const char *key, double value, bool upper);
void write_boolean(json_writer *json, const char *key, bool value);

#endif
