#include "program/probe.h"

#include "search/prover.h"

enum { PROBE_BUDGET = 2000000 };

static bool proves(term_pool *pool, problem question)
{
  outcome result = {0};
  prover_run(&result, pool, &question, &(prover_options){.budget = PROBE_BUDGET});
  bool proved = result.status == OUTCOME_PROVED;
  outcome_clear(&result);
  return proved;
}

static const goal *ask(probe *p, const prop *given, const prop *claim)
{
  machine *m = p->known->m;
  statement asked = {.claim = prop_implies(m->pool, given, claim),
                     .asks = condition_decide(&m->logic, given, NULL, m->path)};
  goal *g = ARENA_NEW(m->memory, goal, 1);
  p->scope = activation_inner(p->scope, knowledge_assemble(p->known, g, &asked, NULL));
  p->latest = g;
  return g;
}

bool probe_claim(probe *p, const prop *given, const prop *claim)
{
  term_pool *pool = p->known->m->pool;
  return claim->kind == PROP_TRUE || proves(pool, goal_problem(pool, ask(p, given, claim)));
}

bool probe_path(probe *p, const prop *given)
{
  term_pool *pool = p->known->m->pool;
  const goal *g = ask(p, given, prop_constant(pool, false));
  return !g->sides.count || proves(pool, goal_side_problem(pool, g, 0, g->sides.count));
}
