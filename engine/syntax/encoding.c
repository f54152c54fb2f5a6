#include "syntax/encoding.h"

#include <iconv.h>
#include <stdbool.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, MINUS_SIGN = 0x2212 };

size_t utf8_decode(uint32_t *character, const char *text, size_t available)
{
  static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)text;
  *character = bytes[0];
  if (bytes[0] < 0x80)
    return 1;
  size_t length = (size_t)2 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
  if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
    return 0;
  uint32_t value = bytes[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80)
      return 0;
    value = value << 6 | (bytes[i] & 0x3fU);
  }
  if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
    return 0;
  *character = value;
  return length;
}

/* With no mark, the zero bytes tell: a script starts with an ASCII character. */
static const char *wide_encoding(const char *bytes, size_t length)
{
  if (length < 4)
    return length == 2 && !memcmp(bytes, "\xff\xfe", 2) ? "UTF-16LE" : NULL;
  bool little = !memcmp(bytes, "\xff\xfe", 2) || (bytes[0] && !bytes[1]);
  if (little)
    return !bytes[2] && !bytes[3] ? "UTF-32LE" : "UTF-16LE";
  if (!bytes[0] && !bytes[1])
    return bytes[3] ? "UTF-32BE" : NULL;
  return !memcmp(bytes, "\xfe\xff", 2) || !bytes[0] ? "UTF-16BE" : NULL;
}

static const char *convert(arena *memory, const char *encoding, const char *bytes, size_t *length)
{
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return NULL;
  size_t unread = *length, room = 2 * *length;
  char *text = arena_reserve(memory, room), *input = (char *)bytes, *output = text;
  bool converted = iconv(converter, &input, &unread, &output, &room) != (size_t)-1;
  iconv_close(converter);
  *length = (size_t)(output - text);
  return converted ? text : NULL;
}

char *encoding_normalize(arena *memory, const char *bytes, size_t *length)
{
  const char *encoding = wide_encoding(bytes, *length);
  if (encoding)
    bytes = convert(memory, encoding, bytes, length);
  if (!bytes)
    return NULL;
  char *text = arena_reserve(memory, 2 * *length + 1), *next = text;
  for (size_t i = 0, size = 0; i < *length; i += size ? size : 1) {
    uint32_t character;
    size = utf8_decode(&character, bytes + i, *length - i);
    if (!size) {
      *next++ = (char)(0xc0 | character >> 6);
      *next++ = (char)(0x80 | (character & 0x3f));
    } else if (character == '\r') {
      if (i + 1 == *length || bytes[i + 1] != '\n')
        *next++ = '\n';
    } else if (character == MINUS_SIGN) {
      *next++ = '-';
    } else if (character != BYTE_ORDER_MARK) {
      for (size_t j = 0; j < size; j++)
        *next++ = bytes[i + j];
    }
  }
  *next = '\0';
  *length = (size_t)(next - text);
  return text;
}
