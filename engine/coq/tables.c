#include "coq/tables.h"

#include <stdlib.h>
#include <string.h>

#include "coq/bits.h"

enum { LINE_WIDTH = 96 };

const char *spell_literal(arena *memory, const term *constant)
{
  constant_spelling c = spell_constant(memory, constant->value);
  if (c.denominator)
    return arena_printf(memory, "Fraction %s %s", c.numerator, c.denominator);
  if (c.shift)
    return arena_printf(memory, "%s %s %ld", c.shift < 0 ? "Halved" : "Doubled", c.numerator,
                        labs(c.shift));
  return arena_printf(memory, "Whole %s", c.numerator);
}

/* In Coq's list notation, on lines of its own. */
static const char *spell_entries(notation *how, const term_table *table, bool as_literals)
{
  arena *memory = how->file->memory;
  VECTOR(char) text = {0};
  for (size_t i = 0, column = LINE_WIDTH; i < table->count; i++) {
    const term *entry = table->entries[i];
    const char *words = as_literals ? spell_literal(memory, entry) : spell_term(how, entry).text;
    bool wraps = column + strlen(words) + 2 > LINE_WIDTH;
    words = arena_printf(memory, "%s%s%s", i ? ";" : "", wraps ? "\n  " : " ", words);
    column = (wraps ? 0 : column) + strlen(words);
    for (; *words; words++)
      VECTOR_PUSH(memory, text, *words);
  }
  VECTOR_PUSH(memory, text, '\0');
  return arena_printf(memory, "[%s]", text.items);
}

typedef struct {
  const char *entries;
  piece summaries; /* Of all the entries, which every lookup shares. */
} written_table;

static const written_table *written(notation *how, const term_table *table)
{
  document *file = how->file;
  arena *memory = file->memory;
  const written_table *known = map_get(&file->tables, (uintptr_t)table);
  if (known)
    return known;
  definition *list =
      document_add(file, PART_NAMED, 't',
                   arena_printf(memory, ": list R := %s", spell_entries(how, table, false)));
  list->name = "entries";
  const char *text = arena_printf(memory, ":= %s", spell_entries(how, table, true));
  const char *literals = document_add(file, PART_VALUE, 's', text)->tag;
  text = arena_printf(memory, ":= entry_ranges %s", literals);
  const char *ranges = document_add(file, PART_VALUE, 's', text)->tag;
  text =
      arena_printf(memory, ": all_have %s %s := entry_ranges_ok %s", list->tag, ranges, literals);
  written_table *added = ARENA_NEW(memory, written_table, 1);
  *added = (written_table){list->tag, {ranges, document_add(file, PART_FACT, 'f', text)->tag}};
  map_put(memory, &file->tables, (uintptr_t)table, added);
  return added;
}

const char *table_tag(notation *how, const term_table *table)
{
  return written(how, table)->entries;
}

piece lookup_summary(writer *w, const term *t)
{
  return OP("lookup_range", written(&w->names, t->table)->summaries, SUMMARY(t->left));
}

piece table_entry_piece(writer *w, const term *t)
{
  const char *lemma = TEXT("lookup_entry %s %lu", table_tag(&w->names, t->table),
                           mpz_get_ui(mpq_numref(t->left->value)));
  return BY(NULL, lemma, SUMMARY(t->left), CHECKED);
}
