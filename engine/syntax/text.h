/* Strings that grow in an arena, and classes of characters that no locale changes. */
#ifndef GAPPA_SYNTAX_TEXT_H
#define GAPPA_SYNTAX_TEXT_H

#include <stdbool.h>
#include <string.h>

#include "base/map.h"

/* Set `memory`, and leave the rest zero. */
typedef struct {
  arena *memory;
  VECTOR(char) characters;
} text_builder;

static inline void text_append(text_builder *text, const char *more)
{
  for (; *more; more++)
    VECTOR_PUSH(text->memory, text->characters, *more);
}

/* Nothing may be appended afterwards. */
static inline char *text_finish(text_builder *text)
{
  VECTOR_PUSH(text->memory, text->characters, '\0');
  return text->characters.items;
}

static inline uint64_t hash_text(const char *text, size_t length)
{
  uint64_t hash = length;
  for (size_t i = 0; i < length; i++)
    hash = hash_mix(hash, (unsigned char)text[i]);
  return hash;
}

static inline bool is_digit(char c)
{
  return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline bool is_word_character(char c)
{
  return is_letter(c) || is_digit(c) || c == '_';
}

static inline bool is_space(char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r');
}

#endif
