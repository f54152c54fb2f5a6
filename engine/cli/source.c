#include "cli/source.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "syntax/encoding.h"

/* Of a long line, this many bytes are shown on each side of the caret. */
enum { CONTEXT_BYTES = 60, FIRST_READ = 1 << 14 };

void say(const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(stderr, format, arguments);
  va_end(arguments);
}

char *read_bytes(arena *memory, FILE *stream, size_t limit, size_t *length)
{
  char *bytes = NULL;
  *length = 0;
  for (size_t room = FIRST_READ;; room *= 4) {
    room = room < limit ? room : limit + 1;
    char *larger = arena_reserve(memory, room);
    if (bytes)
      memcpy(larger, bytes, *length);
    bytes = larger;
    *length += fread(bytes + *length, 1, room - *length, stream);
    if (*length < room || room > limit)
      return bytes;
  }
}

bool source_read(source *file, arena *memory, const char *path)
{
  *file = (source){.name = path ? path : "<stdin>"};
  FILE *stream = path ? fopen(path, "rb") : stdin;
  if (!stream) {
    say("Error while opening input file '%s': %s\n", path, strerror(errno));
    return false;
  }
  arena raw = {0};
  const char *bytes = read_bytes(&raw, stream, SYNTAX_SIZE_LIMIT, &file->length);
  if (ferror(stream))
    say("Error while reading '%s': %s\n", file->name, strerror(errno));
  else if (file->length > SYNTAX_SIZE_LIMIT)
    say("%s: error: the script is larger than the limit of %d MiB\n", file->name,
        SYNTAX_SIZE_LIMIT >> 20);
  else if (!(file->text = encoding_normalize(memory, bytes, &file->length)))
    say("%s: error: this is binary data, or damaged UTF-16 or UTF-32 text\n", file->name);
  arena_clear(&raw);
  if (path)
    (void)fclose(stream);
  return file->text != NULL;
}

static bool starts_character(char byte)
{
  return (byte & 0xc0) != 0x80;
}

static size_t line_of(source *file, size_t offset)
{
  if (offset < file->cursor)
    file->cursor = file->cursor_line = 0;
  for (; file->cursor < offset; file->cursor++)
    file->cursor_line += file->text[file->cursor] == '\n';
  return file->cursor_line + 1;
}

static void quote_line(const source *file, size_t line_start, syntax_error fault)
{
  const char *text = file->text;
  size_t first =
      fault.offset - line_start > CONTEXT_BYTES ? fault.offset - CONTEXT_BYTES : line_start;
  size_t last = fault.offset;
  while (!starts_character(text[first]))
    first++;
  while (last < file->length && text[last] != '\n' &&
         (last < fault.offset + CONTEXT_BYTES || !starts_character(text[last])))
    last++;
  say("  %s", first > line_start ? "..." : "");
  for (size_t i = first; i < last; i++)
    say("%c", (unsigned char)text[i] < ' ' || text[i] == 0x7f ? ' ' : text[i]);
  say("%s\n  %s", last < file->length && text[last] != '\n' ? "..." : "",
      first > line_start ? "   " : "");
  for (size_t i = first; i <= fault.offset || (i < fault.offset + fault.length && i < last); i++)
    if (starts_character(text[i]))
      say("%c", i == fault.offset ? '^' : " ~"[i > fault.offset]);
  say("\n");
}

void source_report(source *file, const char *severity, syntax_error fault)
{
  size_t line_start = fault.offset, column = 1;
  for (; line_start && file->text[line_start - 1] != '\n'; line_start--)
    column += starts_character(file->text[line_start - 1]);
  say("%s:%zu:%zu: %s: %s\n", file->name, line_of(file, fault.offset), column, severity,
      fault.message);
  quote_line(file, line_start, fault);
  if (fault.help)
    say("  note: %s\n", fault.help);
}
