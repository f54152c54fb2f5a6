/* One function for each structure both writes and reads it, so the two cannot disagree. Numbers
   take seven bits a byte. A string or a pragma is spelled out once, and then goes by its number. */
#include "defer/codec.h"

#include <string.h>

#include "base/map.h"
#include "defer/fields.h"

static const char MAGIC[] = "gcc-gappa deferred unit\n";
enum { MAGIC_SIZE = sizeof MAGIC - 1, CHECKSUM_SIZE = 8 };

typedef struct {
  const void *item;
  uint64_t number;
} numbered_item;

typedef struct {
  arena *memory;
  bool reads, failed;
  VECTOR(uint8_t) out;
  const uint8_t *next, *end;
  map text_numbers, pragma_numbers; /* Of what was written. */
  VECTOR(const char *) texts;
  VECTOR(const gappa_pragma *) pragmas;
  const gappa_instruction *instruction; /* The one in hand. */
} codec;

uint64_t hash_bytes(const void *bytes, size_t size)
{
  const uint8_t *next = bytes;
  uint64_t hash = size;
  for (size_t i = 0; i < size; i += 8) {
    uint64_t word = 0;
    for (size_t j = i; j < i + 8 && j < size; j++)
      word = word << 8 | next[j];
    hash = hash_mix(hash, word);
  }
  return hash;
}

static void code_uint8_t(codec *c, uint8_t *byte)
{
  if (!c->reads)
    VECTOR_PUSH(c->memory, c->out, *byte);
  else if (c->next < c->end)
    *byte = *c->next++;
  else
    c->failed = true;
}

/* Writes the number and returns it, or returns the one that it reads. */
static uint64_t code_number(codec *c, uint64_t number)
{
  uint64_t coded = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    uint8_t byte = c->reads ? 0 : (number >> shift & 0x7f) | (number >> shift > 0x7f ? 0x80 : 0);
    code_uint8_t(c, &byte);
    coded |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80)
      break;
  }
  return coded;
}

static void code_uint32_t(codec *c, uint32_t *number)
{
  *number = (uint32_t)code_number(c, *number);
}

/* Space to read into. Each item takes a byte or more, so a wrong count cannot ask for much. */
static void *room_for(codec *c, uint64_t count, size_t size)
{
  c->failed |= count > (uint64_t)(c->end - c->next);
  return c->failed ? NULL : arena_alloc(c->memory, (count + 1) * size);
}

/* From 1. A new item gets `fresh`. */
static uint64_t number_of(codec *c, const void *item, bool is_text, uint64_t fresh)
{
  map *numbers = is_text ? &c->text_numbers : &c->pragma_numbers;
  uint64_t key = is_text ? hash_string(0, item) : (uintptr_t)item;
  for (const numbered_item *known; (known = map_get(numbers, key)); key++)
    if (is_text ? !strcmp(known->item, item) : known->item == item)
      return known->number;
  numbered_item added = {item, fresh};
  map_put(c->memory, numbers, key, arena_copy(c->memory, &added, sizeof added));
  return fresh;
}

static const char *code_text(codec *c, const char *text)
{
  uint64_t fresh = c->texts.count + 1;
  uint64_t number = code_number(c, text ? number_of(c, text, true, fresh) : 0);
  c->failed |= number > fresh;
  if (number != fresh)
    return number && !c->failed ? c->texts.items[number - 1] : NULL;
  uint64_t length = code_number(c, text ? strlen(text) : 0);
  char *letters = text ? (char *)text : room_for(c, length, 1);
  for (uint64_t i = 0; letters && i < length; i++)
    code_uint8_t(c, (uint8_t *)&letters[i]);
  VECTOR_PUSH(c->memory, c->texts, letters);
  return letters;
}

#define DECLARE(type) static void code_##type(codec *c, type *s);
STRUCTURES(DECLARE)

/* Writing works on copies, since what it is given may be constant. */
#define CODE_ITEM(type, item)                                                                      \
  do {                                                                                             \
    type copy = (item);                                                                            \
    code_##type(c, c->reads ? (type *)&(item) : &copy);                                            \
  } while (0)

static const gappa_pragma *code_pragma(codec *c, const gappa_pragma *pragma)
{
  uint64_t fresh = c->pragmas.count + 1;
  uint64_t number = code_number(c, pragma ? number_of(c, pragma, false, fresh) : 0);
  c->failed |= !number || number > fresh;
  if (c->failed || number != fresh)
    return c->failed ? NULL : c->pragmas.items[number - 1];
  pragma = pragma ? pragma : ARENA_NEW(c->memory, gappa_pragma, 1);
  VECTOR_PUSH(c->memory, c->pragmas, pragma);
  CODE_ITEM(gappa_pragma, *pragma);
  return pragma;
}

typedef const char *text_item;
typedef const gappa_pragma *pragma_item;
typedef gappa_instruction instruction_item;

static void code_text_item(codec *c, text_item *text)
{
  *text = code_text(c, *text);
}

static void code_pragma_item(codec *c, pragma_item *pragma)
{
  *pragma = code_pragma(c, *pragma);
}

static void code_instruction_item(codec *c, instruction_item *instruction)
{
  c->instruction = instruction;
  code_gappa_instruction(c, instruction);
  c->instruction = NULL;
}

/* A structure's numbers come first, since they count its arrays. */
#define CODE_NUMBER(field) s->field = (__typeof__(s->field))code_number(c, (uint64_t)s->field);
#define FIRST(kind, ...) FIRST_##kind(__VA_ARGS__)
#define FIRST_NUMBER(field) CODE_NUMBER(field)
#define FIRST_PAIR(field) CODE_NUMBER(field[0]) CODE_NUMBER(field[1])
#define FIRST_TEXT(field) s->field = code_text(c, s->field);
#define FIRST_PART(field, type) code_##type(c, &s->field);
#define FIRST_PRAGMA(field) s->field = code_pragma(c, s->field);
#define FIRST_POINTER(field, type)
#define FIRST_ARRAY(field, type, count)
#define FIRST_SKIPPED(field)

#define LATER(kind, ...) LATER_##kind(__VA_ARGS__)
#define LATER_NUMBER(field)
#define LATER_PAIR(field)
#define LATER_TEXT(field)
#define LATER_PART(field, type)
#define LATER_PRAGMA(field)
#define LATER_POINTER(field, type) LATER_ARRAY(field, type, 1)
#define LATER_ARRAY(field, type, count)                                                            \
  if (code_number(c, s->field != NULL) && c->reads)                                                \
    s->field = room_for(c, count, sizeof(type));                                                   \
  for (uint64_t i = 0; s->field && !c->failed && i < (count); i++)                                 \
    CODE_ITEM(type, s->field[i]);
#define LATER_SKIPPED(field)

/* If the compiler says here that an initialiser is missing, add that field to fields.h. */
#pragma GCC diagnostic error "-Wmissing-field-initializers"
#define LISTED(kind, ...) LISTED_##kind(__VA_ARGS__, )
#define LISTED_NUMBER(field, ...) s->field,
#define LISTED_PAIR(field, ...) {s->field[0], s->field[1]},
#define LISTED_TEXT LISTED_NUMBER
#define LISTED_PART LISTED_NUMBER
#define LISTED_PRAGMA LISTED_NUMBER
#define LISTED_POINTER LISTED_NUMBER
#define LISTED_ARRAY LISTED_NUMBER
#define LISTED_SKIPPED LISTED_NUMBER

#define DEFINE(type)                                                                               \
  static void code_##type(codec *c, type *s)                                                       \
  {                                                                                                \
    type every_field = {FIELDS_OF_##type(LISTED)};                                                 \
    (void)every_field;                                                                             \
    FIELDS_OF_##type(FIRST) FIELDS_OF_##type(LATER)                                                \
  }
// NOLINTNEXTLINE(readability-function-cognitive-complexity,bugprone-sizeof-expression)
STRUCTURES(DEFINE)

#define SPELL_FIELD(...) #__VA_ARGS__ ";"
#define SPELL(type) hash = hash_string(hash, FIELDS_OF_##type(SPELL_FIELD));

static uint64_t layout_hash(void)
{
  uint64_t hash = hash_string(hash_mix(GAPPA_OP_MARKER, GAPPA_LEAVE), GAPPA_VERSION);
  STRUCTURES(SPELL)
  return hash;
}

static bool code_version(codec *c)
{
  return code_number(c, ENTRY_VERSION) == ENTRY_VERSION &&
         code_number(c, layout_hash()) == layout_hash();
}

byte_string entry_encode(arena *memory, const gappa_entry *entry)
{
  codec c = {.memory = memory};
  for (size_t i = 0; i < MAGIC_SIZE; i++)
    VECTOR_PUSH(memory, c.out, (uint8_t)MAGIC[i]);
  code_version(&c);
  gappa_entry copy = *entry;
  code_gappa_entry(&c, &copy);
  uint64_t checksum = hash_bytes(c.out.items, c.out.count);
  for (int i = 0; i < CHECKSUM_SIZE; i++)
    VECTOR_PUSH(memory, c.out, (uint8_t)(checksum >> 8 * i));
  return (byte_string){c.out.items, c.out.count};
}

entry_status entry_decode(gappa_entry *entry, arena *memory, byte_string encoded)
{
  *entry = (gappa_entry){0};
  if (encoded.size < MAGIC_SIZE + CHECKSUM_SIZE || memcmp(encoded.bytes, MAGIC, MAGIC_SIZE) != 0)
    return ENTRY_DAMAGED;
  size_t size = encoded.size - CHECKSUM_SIZE;
  uint64_t checksum = hash_bytes(encoded.bytes, size);
  for (size_t i = 0; i < CHECKSUM_SIZE; i++)
    if (encoded.bytes[size + i] != (uint8_t)(checksum >> 8 * i))
      return ENTRY_DAMAGED;
  codec c = {memory, .reads = true, .next = encoded.bytes + MAGIC_SIZE,
             .end = encoded.bytes + size};
  if (!code_version(&c))
    return ENTRY_OF_ANOTHER_VERSION;
  code_gappa_entry(&c, entry);
  bool is_whole = entry->name && entry->directory && entry->unit.source;
  return c.failed || c.next != c.end || !is_whole ? ENTRY_DAMAGED : ENTRY_READ;
}
