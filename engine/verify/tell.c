/* Says each thing once, however many copies of a pragma the compiler made. */
#include "verify/unit.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "verify/explain.h"
#include "verify/wording.h"

enum { MOST_OTHER_COPIES = 8 };

static uint64_t hash_place(uint64_t hash, gappa_location place)
{
  return hash_string(hash_mix(hash, (uint64_t)place.line << 32 | place.column), place.file);
}

static verdict_group *group_at(unit_verdicts *all, map *groups, const gappa_pragma *pragma,
                               gappa_location place)
{
  uint64_t key = hash_place((uintptr_t)pragma, place);
  verdict_group *group = NULL;
  while ((group = map_get(groups, key)) && group->pragma != pragma)
    key++;
  if (!group) {
    group = ARENA_NEW(&all->memory, verdict_group, 1);
    *group = (verdict_group){pragma, place, .order = all->groups.count};
    map_put(&all->memory, groups, key, group);
    VECTOR_PUSH(&all->memory, all->groups, group);
  }
  return group;
}

static int compare_groups(const void *a, const void *b)
{
  const verdict_group *left = *(verdict_group *const *)a, *right = *(verdict_group *const *)b;
  int files =
      strcmp(left->place.file ? left->place.file : "", right->place.file ? right->place.file : "");
  if (files)
    return files;
  if (left->place.line != right->place.line)
    return left->place.line < right->place.line ? -1 : 1;
  return left->order < right->order ? -1 : 1;
}

/* An `ensures` on a function that is defined elsewhere is no goal here. */
static bool is_goal(const map *defined, const gappa_pragma *pragma)
{
  if (pragma->kind == GAPPA_ENSURES)
    return map_get(defined, hash_string(0, pragma->function));
  return pragma->kind == GAPPA_PROVE || pragma->kind == GAPPA_INVARIANT;
}

void unit_group(unit_verdicts *all)
{
  map groups = {0}, defined = {0};
  for (uint32_t i = 0; i < all->unit->function_count; i++)
    map_put(&all->memory, &defined, hash_string(0, all->unit->functions[i].name), all);
  for (uint32_t i = 0; i < all->unit->pragma_count; i++) {
    const gappa_pragma *pragma = all->unit->pragmas[i];
    if (is_goal(&defined, pragma))
      group_at(all, &groups, pragma, pragma->location);
  }
  for (size_t i = 0; i < all->verdicts.count; i++) {
    verdict *v = &all->verdicts.items[i];
    verdict_group *group =
        group_at(all, &groups, verdict_marker(v)->pragma, origin_location(v->goal->from));
    VECTOR_PUSH(&all->memory, group->copies, v);
  }
  if (all->groups.count)
    qsort(all->groups.items, all->groups.count, sizeof(verdict_group *), compare_groups);
}

/* Whether this is the first time that the text comes up at the place. */
static bool is_news(unit_verdicts *all, gappa_location place, const char *text)
{
  uint64_t key = hash_string(hash_place(0, place), text);
  bool news = !map_get(&all->told, key);
  map_put(&all->memory, &all->told, key, all);
  return news;
}

static void tell_fault(unit_verdicts *all, const goal_fault *fault)
{
  gappa_location place = origin_location(fault->from);
  if (!is_news(all, place, fault->error.message))
    return;
  messages_fail(all->out, GAPPA_TAG_SYNTAX, place, SAY(all->out, "%s", fault->error.message));
  if (fault->error.help)
    NOTE(all->out, place, "%s", fault->error.help);
}

static bool tell_if_vacuous(unit_verdicts *all, goal_set *set, const goal_assumption *assumption)
{
  messages *out = all->out;
  if (!attempt_refute(&set->pool, assumption->together))
    return false;
  gappa_location place = origin_location(assumption->from);
  const char *text = say_text(out, assumption->text);
  if (!is_news(all, place, text))
    return true;
  messages_fail(
      out, GAPPA_TAG_VACUOUS, place,
      SAY(out, "%s %s%s, so it would prove anything", text,
          assumption->others.count ? "contradicts the hypotheses before it" : "holds for no input",
          say_copy(out, assumption->from)));
  for (size_t i = 0; i < assumption->others.count; i++)
    NOTE(out, origin_location(assumption->others.items[i]), "an earlier hypothesis is here");
  return true;
}

static void tell_faults(unit_verdicts *all)
{
  for (size_t i = 0; i < all->sets.count; i++) {
    goal_set *set = all->sets.items[i];
    for (size_t j = 0; j < set->faults.count; j++)
      tell_fault(all, &set->faults.items[j]);
    for (size_t j = 0; j < set->assumptions.count; j++)
      if (tell_if_vacuous(all, set, &set->assumptions.items[j])) {
        map_put(&all->memory, &all->contradictory, (uintptr_t)set, set);
        break;
      }
  }
}

/* A failure that an earlier one accounts for needs no message. */
static verdict_status severity(const verdict *v)
{
  return v->blocker ? VERDICT_CONDITIONAL : v->status;
}

/* The copy to explain has the clearest failure, and is the function's own if that ties. */
static verdict *worst_copy(messages *out, const verdict_group *group)
{
  verdict *worst = group->copies.items[0];
  for (size_t i = 1; i < group->copies.count; i++) {
    verdict *v = group->copies.items[i];
    if (severity(v) > severity(worst) ||
        (severity(v) == severity(worst) && *say_copy(out, worst->goal->from) &&
         !*say_copy(out, v->goal->from)))
      worst = v;
  }
  return worst;
}

static void tell_failure(unit_verdicts *all, const verdict_group *group, verdict *worst)
{
  messages *out = all->out;
  if (worst->status == VERDICT_VACUOUS && map_get(&all->contradictory, (uintptr_t)worst->set))
    return;
  explain_failure(out, worst);
  const char *explained = say_copy(out, worst->goal->from);
  for (size_t i = 0, shown = 0; i < group->copies.count && shown < MOST_OTHER_COPIES; i++) {
    const verdict *v = group->copies.items[i];
    const char *copy = say_copy(out, v->goal->from);
    if (severity(v) > VERDICT_CONDITIONAL && strcmp(copy, explained) != 0 &&
        is_news(all, group->place, copy)) {
      NOTE(out, v->goal->from->function->location, "it also fails%s",
           *copy ? copy : " in the function's own body");
      shown++;
    }
  }
}

/* Drops the notes from `first` on that repeat an earlier one. */
static void drop_repeats(unit_verdicts *all, size_t first)
{
  messages *out = all->out;
  size_t kept = first;
  for (size_t i = first; i < out->list.count; i++)
    if (is_news(all, out->list.items[i].location, out->list.items[i].message))
      out->list.items[kept++] = out->list.items[i];
  out->list.count = kept;
}

static void tell_success(unit_verdicts *all, const verdict_group *group)
{
  messages *out = all->out;
  if (!group->copies.count && all->shared.options->verbose)
    NOTE(out, group->place, "%s was compiled away: no machine code reaches it",
         say_text(out, pragma_body(group->pragma)));
  size_t first = out->list.count;
  for (size_t i = 0; i < group->copies.count; i++)
    if (group->copies.items[i]->status <= VERDICT_CONDITIONAL)
      explain_success(out, group->copies.items[i]);
  drop_repeats(all, first);
}

void unit_tell(unit_verdicts *all)
{
  /* A note that followed an error would be taken for part of it. */
  for (size_t i = 0; i < all->groups.count; i++)
    tell_success(all, all->groups.items[i]);
  tell_faults(all);
  for (size_t i = 0; i < all->groups.count; i++) {
    const verdict_group *group = all->groups.items[i];
    verdict *worst = group->copies.count ? worst_copy(all->out, group) : NULL;
    if (worst && severity(worst) > VERDICT_CONDITIONAL)
      tell_failure(all, group, worst);
  }
}
