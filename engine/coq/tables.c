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

const char *table_tag(notation *how, const term_table *table)
{
  arena *memory = how->file->memory;
  definition *list = map_get(how->operators, (uintptr_t)table);
  if (!list) {
    list = document_add(how->file, PART_NAMED, 't',
                        arena_printf(memory, ": list R := %s", spell_entries(how, table, false)));
    list->name = "entries";
    map_put(memory, how->operators, (uintptr_t)table, list);
  }
  return list->tag;
}

/* The summaries of all the entries, which every lookup shares. */
static piece entry_summaries(writer *w, const term_table *table)
{
  const piece *known = map_get(&w->tags, (uintptr_t)table);
  if (known)
    return *known;
  const char *literals = value_tag(w, TEXT("(%s)", spell_entries(&w->names, table, true)));
  piece all = {value_tag(w, TEXT("(entry_ranges %s)", literals)), NULL};
  const char *text = TEXT(": all_have %s %s := entry_ranges_ok %s", table_tag(&w->names, table),
                          all.value, literals);
  all.proof = document_add(&w->file, PART_FACT, 'f', text)->tag;
  map_put(w->memory, &w->tags, (uintptr_t)table, arena_copy(w->memory, &all, sizeof all));
  return all;
}

piece lookup_summary(writer *w, const term *t)
{
  return OP("lookup_range", entry_summaries(w, t->table), SUMMARY(t->left));
}

piece table_entry_piece(writer *w, const term *t)
{
  const char *lemma = TEXT("lookup_entry %s %lu", table_tag(&w->names, t->table),
                           mpz_get_ui(mpq_numref(t->left->value)));
  return BY(NULL, lemma, SUMMARY(t->left), CHECKED);
}
