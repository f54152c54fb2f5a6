#include "verify/budget.h"

#include <string.h>

#include "verify/wording.h"

static budget_line *same_line(const budget_lines *lines, gappa_location place)
{
  for (size_t i = 0; i < lines->count; i++) {
    budget_line *line = &lines->items[i];
    if (line->roundings && line->place.line == place.line && line->place.file && place.file &&
        !strcmp(line->place.file, place.file))
      return line;
  }
  return NULL;
}

/* Stable, and the lines are nearly in order already. */
static void sort_lines(const budget_lines *lines)
{
  for (size_t i = 1; i < lines->count; i++)
    for (size_t j = i; j && lines->items[j].share > lines->items[j - 1].share; j--) {
      budget_line larger = lines->items[j];
      lines->items[j] = lines->items[j - 1];
      lines->items[j - 1] = larger;
    }
}

budget_lines budget_by_line(arena *memory, const verdict *v, const finding *part,
                            gappa_location place)
{
  const double negligible = 1e-3;
  budget_lines lines = {0};
  for (size_t i = 0; part->by && i < part->by->shares.count; i++) {
    const outcome_share *entry = &part->by->shares.items[i];
    bool rounding = entry->source && goal_set_origin(v->set, entry->source);
    budget_line line = {place, NULL, entry->share, rounding};
    line.what = say_share(&line.place, memory, v, entry->source);
    budget_line *known = rounding ? same_line(&lines, line.place) : NULL;
    if (known) {
      known->share += entry->share;
      known->roundings += entry->share >= negligible;
    } else if (entry->share >= negligible) {
      VECTOR_PUSH(memory, lines, line);
    }
  }
  for (size_t i = 0; i < lines.count; i++) {
    budget_line *line = &lines.items[i];
    if (line->roundings > 1)
      line->what =
          arena_printf(memory, "%s and %u more on this line", line->what, line->roundings - 1);
  }
  sort_lines(&lines);
  return lines;
}
