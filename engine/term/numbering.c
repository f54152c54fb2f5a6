#include "term/numbering.h"

#include "term/walk.h"

typedef struct {
  arena *memory;
  numbering found;
} listing;

static void add_term(void *data, const term *t)
{
  listing *lists = data;
  VECTOR_PUSH(lists->memory, lists->found.terms, t);
}

static void add_prop(void *data, const prop *p)
{
  listing *lists = data;
  VECTOR_PUSH(lists->memory, lists->found.props, p);
}

numbering numbering_of(arena *memory, const prop *formula)
{
  listing lists = {.memory = memory};
  add_term(&lists, NULL);
  add_prop(&lists, NULL);
  walk everything = {.data = &lists, .visit_term = add_term, .visit_prop = add_prop};
  walk_prop(&everything, formula);
  walk_clear(&everything);
  return lists.found;
}
