/* The commands that read the plugin's reports. */
#ifndef GAPPA_CLI_REPORTS_H
#define GAPPA_CLI_REPORTS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/arena.h"

/* Whether an argument names one of the commands. */
bool reports_wanted(int argc, char **argv);
/* Returns the exit status. */
int reports_main(char **argv);

/* All the reports of one build. Entries that several units share are there once. */
typedef struct {
  json_t *units;
  json_t *goals; /* Each has its unit's "target", "flags" and "source" too. */
  json_t *trusted, *unchecked_calls, *unused_blocks;
  json_t *unchecked_blocks; /* Those unused, and those of which nothing was left to check. */
  bool strict;              /* One of them fails the build. */
  json_t *errors;           /* And warnings, without their notes. */
  arena memory;
} build_reports;

/* From report files and folders of them. On failure, says why. In reports_load.c. */
bool build_reports_load(build_reports *build, char *const *paths, size_t count);
void build_reports_clear(build_reports *build);
/* NULL, with a message, unless the file is JSON whose version is at most this one or whose
   format is another. */
json_t *load_versioned(const char *path, const char *format, int version);

/* A field that is absent or of the wrong type reads as empty, or as the fallback. */
const char *text_of(const json_t *object, const char *key);
double number_of(const json_t *object, const char *key, double fallback);
bool text_is(const json_t *object, const char *key, const char *text);
bool goal_has_failed(const json_t *goal);
/* Whether it is an equality that holds, of which there is no more to say. */
bool claim_is_exact(const json_t *claim);
bool build_passes(const build_reports *build);
const char *totals_text(build_reports *build);
/* An entry of `trusted`, `unchecked_calls`, `unused_blocks` or `errors`, without its place. */
const char *gap_text(arena *memory, const json_t *entry);
/* Such as "f", "f in g", "call to f from g" or "f, later iterations". */
const char *subject_text(arena *memory, const json_t *goal);
/* "file:line". */
const char *place_text(arena *memory, const json_t *object);
/* A claim's "asked" or "proved": such as "0.5123 ulp", "2^-67.15" or "[0, 1]". */
const char *range_text(arena *memory, const json_t *claim, const char *key);
const char *amount_text(arena *memory, const json_t *claim, double value);
/* Prints to a terminal, with control characters made harmless. */
void print_plain(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Each returns whether the build passes. */
bool write_summary(FILE *out, build_reports *build);
bool write_baseline(FILE *out, build_reports *build);
bool write_sarif(FILE *out, build_reports *build);
bool write_html(FILE *out, build_reports *build);
/* An SVG picture of one claim. In html_plot.c. */
void write_plot(FILE *out, const json_t *claim);
void write_escaped(FILE *out, const char *text);

/* The error indicator of the stream is looked at once, at the end. */
#define EMIT(out, ...) ((void)fprintf(out, __VA_ARGS__))

#endif
