#include <fenv.h>
#include <stdlib.h>

#include "kernel/rule.h"

enum { STEPS_PER_INFERENCE = 4 };

#define RULE_ENTRY(constant, function, upward) {#function, rule_##function, upward},
static const struct {
  const char *name;
  bool (*apply)(assertion *, kernel *, const step *);
  bool upward;
} rules[] = {RULE_LIST(RULE_ENTRY)};

const char *rule_name(rule which)
{
  return rules[which].name;
}

kernel *kernel_new(term_pool *pool)
{
  arena lasting = {0};
  kernel *k = ARENA_NEW(&lasting, kernel, 1);
  k->lasting = lasting;
  k->pool = pool;
  k->unknown = summary_unknown();
  k->forms = (form_context){.memory = &k->scratch, .steps = &k->work.steps};
  k->current = ARENA_NEW(&k->lasting, scope, 1);
  VECTOR_PUSH(&k->lasting, k->path, k->current);
  return k;
}

void kernel_free(kernel *k)
{
  form_context_clear(&k->forms);
  arena_clear(&k->scratch);
  arena lasting = k->lasting;
  arena_clear(&lasting);
}

const scope *kernel_scope(const kernel *k)
{
  return k->current;
}

const scope *kernel_open(kernel *k, const scope *parent, const prop *assumption)
{
  scope opened = {parent, assumption, parent->depth + 1, ++k->scope_count};
  return arena_copy(&k->lasting, &opened, sizeof opened);
}

void kernel_enter(kernel *k, const scope *where)
{
  uint32_t shared_depth = k->current->depth;
  while (k->path.count <= where->depth)
    VECTOR_PUSH(&k->lasting, k->path, NULL);
  k->current = where;
  for (; where->depth > shared_depth || k->path.items[where->depth] != where; where = where->parent)
    k->path.items[where->depth] = where;
}

static bool premises_are_in_scope(const kernel *k, const step *s)
{
  for (size_t i = 0; i < s->premise_count; i++) {
    const scope *where = s->premises[i] ? said(s->premises[i])->scope : k->current;
    /* A proof by cases looks into the two scopes just below, and checks them itself. */
    if (s->rule == RULE_CASES && where->parent == k->current)
      continue;
    if (where->depth > k->current->depth || k->path.items[where->depth] != where)
      return false;
  }
  return true;
}

const fact *kernel_infer(kernel *k, const step *s)
{
  k->work.steps += STEPS_PER_INFERENCE;
  k->work.inferences++;
  if (!premises_are_in_scope(k, s))
    return NULL;
  assertion conclusion;
  conclusion.a = conclusion.b = NULL;
  conclusion.vanishes = false;
  bool switches = rules[s->rule].upward && fegetround() != FE_UPWARD;
  if (switches && fesetround(FE_UPWARD))
    return NULL;
  bool applies = rules[s->rule].apply(&conclusion, k, s);
  if (switches)
    (void)fesetround(FE_TONEAREST);
  if (!applies)
    return NULL;
  conclusion.lasting = false;
  conclusion.serial = k->work.inferences;
  conclusion.scope = k->current;
  fact *result = arena_reserve(&k->scratch, sizeof *result);
  result->said = conclusion;
  if (k->journal.inferred)
    k->journal.inferred(k->journal.data, s, result);
  if (k->observer)
    k->observer(k->observer_data, k, s, result);
  return result;
}

const fact *kernel_keep(kernel *k, const fact *derived)
{
  if (!derived || said(derived)->kind == FACT_FORM)
    return NULL;
  if (said(derived)->lasting)
    return derived;
  fact *copy = arena_copy(&k->lasting, derived, sizeof *derived);
  copy->said.lasting = true;
  if (k->journal.kept)
    k->journal.kept(k->journal.data, derived, copy);
  return copy;
}

void kernel_release(kernel *k)
{
  form_context_reset(&k->forms);
  arena_reset(&k->scratch);
  if (k->journal.released)
    k->journal.released(k->journal.data);
}

size_t kernel_memory(const kernel *k)
{
  return k->lasting.held + k->scratch.held + k->pool->memory.held;
}

void kernel_set_journal(kernel *k, kernel_journal journal)
{
  k->journal = journal;
}

kernel_counters *kernel_work(kernel *k)
{
  return &k->work;
}

void kernel_observe(kernel *k, kernel_observer *observer, void *data)
{
  k->observer = observer;
  k->observer_data = data;
}
