/* libFuzzer's entry. No text may crash the parser, as a script or as a pragma, and a script that it
   accepts must print as one that it accepts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "syntax/encoding.h"
#include "syntax/pragma.h"
#include "syntax/print.h"
#include "syntax/script.h"

typedef struct {
  const char *bytes;
  size_t size;
} input;

static void require(bool condition, const char *why, const char *text)
{
  if (condition)
    return;
  (void)fprintf(stderr, "%s:\n%s\n", why, text);
  abort();
}

static host_answer value(void *data, const c_path *path)
{
  bool known = path->text[strlen(path->text) - 1] % 4 != 1;
  return (host_answer){.value = known ? term_variable(data, path->text, FORMAT_REALS) : NULL};
}

static host_answer exact(void *data, const c_path *path, const term *known)
{
  (void)known;
  return value(data, path);
}

static void try_script(term_pool *pool, const char *text, size_t length)
{
  for (text_span option = {0}; script_next_option(&option, text, length);)
    require(option.length && option.offset + option.length <= length, "a bad option", text);
  script parsed;
  syntax_error error;
  if (!script_parse(&parsed, &error, pool, text, length, length % 2)) {
    require(error.offset + error.length <= length, "an error outside the text", text);
    return;
  }
  print_prop(&pool->memory, parsed.question.formula);
  const char *printed = print_script(&pool->memory, &parsed.question);
  if (!script_parse(&parsed, &error, pool, printed, strlen(printed), false))
    require(strstr(error.message, "limit"), error.message, printed);
}

static void run(void *opaque)
{
  const input *given = opaque;
  term_pool pool = {0};
  size_t length = given->size;
  const char *text = encoding_normalize(&pool.memory, given->bytes, &length);
  if (text) {
    /* Outside the arena, the sanitizer sees a read past the end. */
    char *bare = malloc(length + !length);
    require(bare, "no memory", "");
    try_script(&pool, memcpy(bare, text, length), length);
    free(bare);
  }
  char *line = strndup(given->bytes, given->size);
  pragma_host host = {.data = &pool, .value = value, .exact = exact};
  parsed_pragma parsed;
  syntax_error error;
  if (line && !pragma_parse(&parsed, &error, &pool, line, NULL, &host))
    require(error.offset + error.length <= strlen(line), "an error outside the text", line);
  free(line);
  term_pool_clear(&pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  /* The inputs are too short to nest deeply, and a thread for each would take most of the time. */
  run(&(input){(const char *)data, size});
  return 0;
}
