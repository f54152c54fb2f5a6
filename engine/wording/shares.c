#include "wording/shares.h"

#include <string.h>

#include "wording/phrases.h"
#include "witness/blame.h"

/* A bound that far beyond the worst sample says nothing of the code. */
enum { LOOSE_BITS = 4 };
static const double negligible = 1e-3;

/* The difference that a measure is about, or NULL if it bounds a value rather than an error. */
static const term *error_of(term_pool *pool, const measure *what)
{
  if (what->reference)
    return term_sub(pool, what->measured, what->reference);
  const term *t = what->measured;
  while (t && (t->kind == TERM_ABS || t->kind == TERM_DIV))
    t = t->left;
  return t && t->kind == TERM_SUB ? t : NULL;
}

static budget_line *same_line(const error_budget *budget, budget_line like)
{
  for (size_t i = 0; i < budget->lines.count; i++) {
    budget_line *line = &budget->lines.items[i];
    if (!line->roundings == !like.roundings && line->place.line == like.place.line &&
        (line->place.file == like.place.file ||
         (line->place.file && like.place.file && !strcmp(line->place.file, like.place.file))))
      return line;
  }
  return NULL;
}

static void add_share(error_budget *budget, arena *memory, const origin *from, outcome_share entry,
                      gappa_location place, bool equality)
{
  bool rounding = entry.source && entry.source->kind == TERM_ROUND;
  budget_line line = {place, "the approximation error, which would remain with no rounding",
                      entry.share, rounding};
  if (equality && !rounding)
    line.what = "the formula itself: the sides would differ even with no rounding";
  if (from && from->instruction->location.file)
    line.place = from->instruction->location;
  budget_line *known = same_line(budget, line);
  if (known) {
    known->share += entry.share;
    known->roundings += rounding && entry.share >= negligible;
    return;
  }
  if (rounding)
    line.what = arena_printf(
        memory, "rounding %s",
        from ? say_result(memory, from->instruction)
             : say_term(memory, entry.source->left, "a value that has no line of its own"));
  if (entry.share >= negligible)
    VECTOR_PUSH(memory, budget->lines, line);
}

/* Stable, and the lines are nearly in order already. */
static void sort_lines(budget_line *lines, size_t count)
{
  for (size_t i = 1; i < count; i++)
    for (size_t j = i; j && lines[j].share > lines[j - 1].share; j--) {
      budget_line larger = lines[j];
      lines[j] = lines[j - 1];
      lines[j - 1] = larger;
    }
}

error_budget budget_by_line(arena *memory, const verdict *v, const finding *part,
                            gappa_location place)
{
  error_budget budget = {.sampled = !part->by || !part->by->shares.count ||
                                    part->claim->kind == PROP_EQ ||
                                    bound_exceeds_seen(v, part, LOOSE_BITS)};
  const term *error = error_of(&v->set->pool, &part->what);
  if (!error || (budget.sampled && !part->worst.samples))
    return budget;
  share_list shares = budget.sampled
                          ? blame_roundings(memory, &part->worst, error, &v->set->origins)
                          : (share_list){part->by->shares.items, part->by->shares.count, 0};
  evaluator *point = evaluator_new();
  witness_load(point, &part->worst);
  for (size_t i = 0; i < shares.count; i++) {
    const term *source = shares.items[i].source;
    add_share(&budget, memory, source ? origin_at(v->set, point, source) : NULL, shares.items[i],
              place, part->claim->kind == PROP_EQ);
  }
  evaluator_free(point);
  for (size_t i = 0; i < budget.lines.count; i++) {
    budget_line *line = &budget.lines.items[i];
    if (line->roundings > 1)
      line->what = arena_printf(memory, "%s, and %u more rounding%s on this line", line->what,
                                line->roundings - 1, line->roundings > 2 ? "s" : "");
  }
  sort_lines(budget.lines.items, budget.lines.count);
  return budget;
}
