#include "program/probe.h"

#include "verify/transfer.h"

enum { PROBE_BUDGET = 2000000 };

/* In a pool of its own, since the prover's tables grow with the pool. */
static bool proves(problem question)
{
  term_pool pool = {0};
  transfer copy = {.to = &pool};
  question = transfer_problem(&copy, &question);
  outcome result = {0};
  prover_run(&result, &pool, &question, &(prover_options){.budget = PROBE_BUDGET});
  bool proved = result.status == OUTCOME_PROVED;
  outcome_clear(&result);
  transfer_clear(&copy);
  term_pool_clear(&pool);
  return proved;
}

static bool proves_sides(term_pool *pool, const goal *g)
{
  return !g->sides.count || proves(goal_side_problem(pool, g, 0, g->sides.count));
}

static const goal *ask(probe *p, const prop *given, const prop *claim, const dependency *needs)
{
  machine *m = p->known->m;
  statement asked = {.claim = prop_implies(m->pool, given, claim),
                     .needs = needs,
                     .asks = condition_decide(&m->logic, given, NULL, m->path)};
  goal *g = ARENA_NEW(m->memory, goal, 1);
  p->scope = activation_inner(p->scope, knowledge_assemble(p->known, g, &asked, NULL));
  p->latest = g;
  return g;
}

bool probe_claim(probe *p, const prop *given, const prop *claim)
{
  term_pool *pool = p->known->m->pool;
  return claim->kind == PROP_TRUE || proves(goal_problem(pool, ask(p, given, claim, NULL)));
}

bool probe_sides(probe *p, const prop *given, const prop *claim, const dependency *needs)
{
  term_pool *pool = p->known->m->pool;
  return proves_sides(pool, ask(p, given, claim, needs));
}

bool probe_statement(knowledge *known, const statement *asked, const goal *hinted)
{
  term_pool *pool = known->m->pool;
  goal g = {0};
  for (size_t i = 0; i < hinted->hints.count; i++)
    VECTOR_PUSH(known->m->memory, g.hints, hinted->hints.items[i]);
  knowledge_assemble(known, &g, asked, NULL);
  return proves(goal_problem(pool, &g)) && proves_sides(pool, &g);
}
