#include "output/json.h"

#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <string.h>

static void append(json_writer *json, const char *text, size_t length)
{
  for (size_t i = 0; i < length; i++)
    VECTOR_PUSH(json->memory, json->text, text[i]);
}

static void append_text(json_writer *json, const char *text)
{
  append(json, text, strlen(text));
}

/* Zero if the bytes do not start with a well-formed character of more than one byte. */
static size_t character_length(const unsigned char *bytes)
{
  static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t length = bytes[0] >= 0xf8 ? 0 : bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
  if (bytes[0] < 0xc0 || !length)
    return 0;
  unsigned code = bytes[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (bytes[i] & 0x3fU);
  }
  return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

static void append_quoted(json_writer *json, const char *text)
{
  append_text(json, "\"");
  while (*text) {
    unsigned char byte = (unsigned char)*text;
    size_t length = character_length((const unsigned char *)text);
    if (length)
      append(json, text, length);
    else if (byte == '"' || byte == '\\')
      append(json, (char[]){'\\', *text}, 2);
    else if (byte < ' ' || byte >= 0x7f)
      append_text(json, arena_printf(json->memory, "\\u%04x", byte));
    else
      append(json, text, 1);
    text += length ? length : 1;
  }
  append_text(json, "\"");
}

static void new_line(json_writer *json)
{
  append_text(json, "\n");
  for (int i = 0; i < json->depth; i++)
    append_text(json, " ");
}

static void start_value(json_writer *json, const char *key)
{
  if (json->after_value)
    append_text(json, json->inline_depth ? ", " : ",");
  if (json->depth && !json->inline_depth)
    new_line(json);
  if (key) {
    append_quoted(json, key);
    append_text(json, ": ");
  }
  json->after_value = true;
}

void write_open(json_writer *json, const char *key, char bracket)
{
  start_value(json, key);
  append(json, &bracket, 1);
  json->depth++;
  json->inline_depth += json->inline_depth > 0;
  json->after_value = false;
}

void write_open_inline(json_writer *json, const char *key, char bracket)
{
  write_open(json, key, bracket);
  json->inline_depth += !json->inline_depth;
}

void write_close(json_writer *json, char bracket)
{
  json->depth--;
  if (json->inline_depth)
    json->inline_depth--;
  else if (json->after_value)
    new_line(json);
  append(json, &bracket, 1);
  json->after_value = true;
  if (!json->depth)
    append_text(json, "\n");
}

void write_string(json_writer *json, const char *key, const char *text)
{
  start_value(json, key);
  if (text)
    append_quoted(json, text);
  else
    append_text(json, "null");
}

static void write_digits(json_writer *json, const char *key, char *text)
{
  /* A locale may have put a comma. */
  char *comma = strchr(text, ',');
  if (comma)
    *comma = '.';
  start_value(json, key);
  append_text(json, text);
}

void write_number(json_writer *json, const char *key, double value, int digits)
{
  char text[40] = "null";
  if (isfinite(value))
    (void)snprintf(text, sizeof text, "%.*g", digits, value);
  write_digits(json, key, text);
}

/* Rounding to 18 digits moves a number by less than half the distance to the next double. */
void write_bound(json_writer *json, const char *key, double value, bool upper)
{
  char text[40] = "null";
  MPFR_DECL_INIT(exact, 53);
  mpfr_set_d(exact, value, MPFR_RNDN);
  if (isfinite(value))
    (void)mpfr_snprintf(text, sizeof text, "%.18R*g", upper ? MPFR_RNDU : MPFR_RNDD, exact);
  write_digits(json, key, text);
}

void write_boolean(json_writer *json, const char *key, bool value)
{
  start_value(json, key);
  append_text(json, value ? "true" : "false");
}
