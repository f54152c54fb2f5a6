#include "coq/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"

/* Coq's keywords and constructors that a file need not mention. Its other words are seen in it. */
static const char RESERVED[] =
    "_ as at by cofix do else end exists exists2 fix for forall fun if IF in is let match mod of "
    "Prop return Set SProp then Type using where with Axiom CoFixpoint Definition Fixpoint "
    "Hypothesis Parameter Theorem Variable Le two checked relative rounded member xH xO xI "
    "Eval Inline ltac intros exact Certificate goal R";

#define SAME_SCOPE " h'"
enum { IN_PLACE_LENGTH = 600 };

typedef struct {
  document *file;
  map words;
  VECTOR(char) text;
  VECTOR(definition *) pending;
} writing;

definition *document_add(document *file, part where, char letter, const char *text)
{
  uint64_t key = hash_string((uint64_t)letter << 8 | where, text);
  for (definition *known; where != PART_VARIABLE && (known = map_get(&file->by_text, key)); key++)
    if (known->where == where && !strcmp(known->text, text))
      return known;
  definition *added = ARENA_NEW(file->memory, definition, 1);
  added->where = where;
  added->text = text;
  added->tag = arena_printf(file->memory, "%c'%zu", letter, file->definitions.count);
  VECTOR_PUSH(file->memory, file->definitions, added);
  map_put(file->memory, &file->by_text, key, added);
  return added;
}

void document_import(document *file, const char *module)
{
  definition *unwritten = document_add(file, PART_COUNT, 'm', module);
  unwritten->module = module;
  unwritten->uses = 1;
}

static size_t word_length(const char *text)
{
  size_t length = 0;
  while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '\'')
    length++;
  return length;
}

static definition *tagged(const document *file, const char *word, size_t length)
{
  bool is_tag = length > 2 && word[1] == '\'' && isdigit((unsigned char)word[2]);
  return is_tag ? file->definitions.items[strtoul(word + 2, NULL, 10)] : NULL;
}

static uint64_t word_key(const char *word, size_t length)
{
  uint64_t key = 0;
  for (size_t i = 0; i < length; i++)
    key = hash_mix(key, (unsigned char)word[i]);
  return key;
}

/* Notes the definitions that the text needs, and its other words, which no name may hide. */
static void scan(writing *out, const char *text)
{
  for (size_t length; *text; text += length ? length : 1) {
    length = word_length(text);
    definition *used = tagged(out->file, text, length);
    if (used && !used->uses++)
      VECTOR_PUSH(out->file->memory, out->pending, used);
    if (used)
      used->stands_alone |= strncmp(text + length, SAME_SCOPE ")", sizeof SAME_SCOPE) != 0;
    else if (length)
      map_put(out->file->memory, &out->words, word_key(text, length), text);
  }
}

static size_t written_length(const document *file, const char *text)
{
  size_t total = strlen(text);
  for (size_t length; *text; text += length ? length : 1) {
    length = word_length(text);
    const definition *used = tagged(file, text, length);
    total += used ? used->length_in_place : 0;
  }
  return total;
}

/* Each definition costs coqc time, memory and stack. Operands come first, so lengths add up. */
static void write_in_place_if_short(const document *file, definition *fact)
{
  if (fact->where != PART_FACT || !fact->in_place || fact->uses != 1 || fact->stands_alone)
    return;
  size_t length = written_length(file, fact->in_place);
  if (length > IN_PLACE_LENGTH)
    return;
  fact->length_in_place = length;
  /* The fact is one of its value's two uses, and does not evaluate it. */
  definition *value = fact->value ? tagged(file, fact->value, strlen(fact->value)) : NULL;
  if (value && value->in_place && value->uses == 2)
    value->length_in_place = written_length(file, value->in_place);
}

const char *coq_identifier(arena *memory, const char *prefix, const char *wanted)
{
  char *name = arena_printf(memory, "%s%s", isalpha((unsigned char)*wanted) ? "" : prefix, wanted);
  for (char *c = name; *c; c++)
    *c = isalnum((unsigned char)*c) ? *c : '_';
  return name;
}

static bool take_name(writing *out, const char *name)
{
  uint64_t key = word_key(name, strlen(name));
  if (map_get(&out->words, key))
    return false;
  map_put(out->file->memory, &out->words, key, name);
  return true;
}

/* The source's names go first, so that no numbered one stands for another value than in the source.
 */
static void choose_names(writing *out)
{
  arena *memory = out->file->memory;
  VECTOR(definition *) clashing = {0};
  for (size_t i = 0; i < out->file->definitions.count; i++) {
    definition *d = out->file->definitions.items[i];
    if (d->uses && d->name && !take_name(out, d->name = coq_identifier(memory, "v", d->name)))
      VECTOR_PUSH(memory, clashing, d);
  }
  for (size_t i = 0; i < clashing.count; i++) {
    const char *stem = clashing.items[i]->name;
    unsigned number = 1;
    do
      clashing.items[i]->name = arena_printf(memory, "%s_%u", stem, number++);
    while (!take_name(out, clashing.items[i]->name));
  }
}

static void put_plain(writing *out, const char *text, size_t length)
{
  for (size_t i = 0; i < length; i++)
    VECTOR_PUSH(out->file->memory, out->text, text[i]);
}

static void put(writing *out, const char *text)
{
  for (size_t length; *text; text += length ? length : 1) {
    length = word_length(text);
    const definition *used = tagged(out->file, text, length);
    if (used && used->length_in_place) {
      put(out, used->in_place);
      length += used->where == PART_FACT ? strlen(SAME_SCOPE) : 0;
    } else if (used && used->name) {
      put_plain(out, used->name, strlen(used->name));
    } else {
      put_plain(out, text, length ? length : 1);
    }
  }
}

/* Nothing in a title may open or close a comment, or a string within it. */
static void put_title(writing *out, const char *title)
{
  put(out, "(* ");
  for (; *title; title++) {
    put_plain(out, *title == '"' || !isprint((unsigned char)*title) ? "?" : title, 1);
    if (!strncmp(title, "(*", 2) || !strncmp(title, "*)", 2))
      put(out, " ");
  }
  put(out, " *)\n");
}

static void put_imports(writing *out)
{
  put(out, "From GccGappa Require Import Certificate");
  map imported = {0};
  for (size_t i = 0; i < out->file->definitions.count; i++) {
    const definition *d = out->file->definitions.items[i];
    if (d->uses && d->module && !count_use(out->file->memory, &imported, d->module))
      put(out, arena_printf(out->file->memory, " %s", d->module));
  }
  put(out, ".\nImport ListNotations.\n\nSection Replay.\n");
}

static bool is_written(const definition *d)
{
  return d->uses && !d->length_in_place;
}

static void put_part(writing *out, part where, const char *keyword)
{
  for (size_t i = 0; i < out->file->definitions.count; i++) {
    const definition *d = out->file->definitions.items[i];
    if (is_written(d) && d->where == where)
      put(out, arena_printf(out->file->memory, "%s %s %s.\n", keyword, d->tag, d->text));
  }
}

/* Coq must unfold a definition of ours, and never the library's function that it is compared to. */
static void put_strategy(writing *out)
{
  enum { PER_LINE = 12 };
  put(out, "Strategy expand [");
  for (size_t i = 0, count = 0; i < out->file->definitions.count; i++) {
    const definition *d = out->file->definitions.items[i];
    if (is_written(d) && d->where >= PART_NAMED && d->where <= PART_LAST_VALUE) {
      put(out, count++ % PER_LINE ? " " : "\n  ");
      put(out, d->tag);
    }
  }
  put(out, "].\n");
}

const char *document_write(document *file, const char *title, const char *theorem,
                           const char **obstacle)
{
  writing out = {.file = file};
  scan(&out, RESERVED);
  scan(&out, theorem);
  for (size_t i = 0; i < out.pending.count; i++)
    out.pending.items[i]->stands_alone = true;
  while (out.pending.count)
    scan(&out, out.pending.items[--out.pending.count]->text);
  for (size_t i = 0; i < file->definitions.count; i++) {
    definition *d = file->definitions.items[i];
    if (d->uses && d->obstacle) {
      *obstacle = d->obstacle;
      return NULL;
    }
    write_in_place_if_short(file, d);
  }
  choose_names(&out);
  put_title(&out, title);
  put_imports(&out);
  put_part(&out, PART_VARIABLE, "Variable");
  put_part(&out, PART_NAMED, "Definition");
  put(&out,
      "\n(* The proof. The theorem, at the end, mentions nothing that is defined in it. *)\n");
  put_part(&out, PART_VALUE, "Definition");
  put_part(&out, PART_LAST_VALUE, "Definition");
  put_strategy(&out);
  put_part(&out, PART_LEMMA, "Lemma");
  put_part(&out, PART_FACT, "Definition");
  put(&out, theorem);
  put(&out, "End Replay.\n");
  VECTOR_PUSH(file->memory, out.text, '\0');
  return out.text.items;
}
