#include "witness/conjunct.h"

static void add_conjuncts(conjunct_list *list, map *seen, term_pool *pool, conjunct whole)
{
  const prop *claim = whole.claim;
  uint64_t key = (uint64_t)whole.hypotheses->id << 32 | claim->id;
  if (claim->kind == PROP_TRUE || map_get(seen, key))
    return;
  map_put(&pool->memory, seen, key, claim);
  if (claim->kind == PROP_AND) {
    add_conjuncts(list, seen, pool, (conjunct){whole.hypotheses, claim->left});
    add_conjuncts(list, seen, pool, (conjunct){whole.hypotheses, claim->right});
  } else if (claim->kind == PROP_IMPLIES) {
    const prop *hypotheses = prop_and(pool, whole.hypotheses, claim->left);
    add_conjuncts(list, seen, pool, (conjunct){hypotheses, claim->right});
  } else {
    VECTOR_PUSH(&pool->memory, *list, whole);
  }
}

conjunct_list conjuncts_of(term_pool *pool, const prop *hypotheses, const prop *claim)
{
  conjunct_list list = {0};
  map seen = {0};
  add_conjuncts(&list, &seen, pool, (conjunct){hypotheses, claim});
  return list;
}
