#include "search/formula.h"

#include "search/case.h"
#include "search/hypotheses.h"

typedef VECTOR(const prop *) prop_list;

typedef struct {
  prover *prover;
  outcome *result;
  /* Inside a disjunction only enclosures are reported one by one. */
  bool quiet;
} proving;

static const fact *prove(proving state, const prop *formula);

static bool is_conjunction(const prop *p)
{
  const prop *core = literal_atom(p);
  return !prop_is_atom(core) && core->kind > PROP_NOT && (core->kind == PROP_AND) == (core == p);
}

static bool is_literal(const prop *p)
{
  return prop_is_atom(literal_atom(p)) || p->kind == PROP_FALSE;
}

/* The two conjuncts of a conjunction, or the two alternatives of anything else. */
static const prop *side_of(term_pool *pool, const prop *p, bool right)
{
  const prop *core = literal_atom(p), *side = right ? core->right : core->left;
  return (core != p) != (core->kind == PROP_IMPLIES && !right) ? prop_not(pool, side) : side;
}

static bool asks_enclosure(const prop *p)
{
  return p && (p->kind == PROP_ENCLOSE || (!prop_is_atom(p) && p->kind != PROP_NOT &&
                                           (asks_enclosure(p->right) ||
                                            (p->kind != PROP_IMPLIES && asks_enclosure(p->left)))));
}

static const fact *introduce(prover *p, const prop *formula, const fact *first, const fact *second)
{
  return kernel_keep(p->kernel,
                     INFER(p->kernel, RULE_CONNECTIVE, .p = literal_atom(formula),
                           .n = {0, formula->kind == PROP_NOT}, PREMISES(first, second)));
}

static void report(proving state, outcome_claim claim)
{
  if (state.result && (!state.quiet || claim.claim->kind == PROP_ENCLOSE))
    VECTOR_PUSH(&state.result->memory, state.result->claims, claim);
}

/* Reports the conjuncts of a formula that needed no proof of its own. */
static void report_all(proving state, const prop *formula, bool vacuous)
{
  if (formula->kind == PROP_AND)
    report_all(state, formula->left, vacuous);
  if (formula->kind == PROP_AND || formula->kind == PROP_IMPLIES)
    report_all(state, formula->right, vacuous);
  else
    report(state,
           (outcome_claim){
               .claim = formula, .proved = true, .vacuous = vacuous, .best = interval_whole()});
}

/* Proves one alternative where the other is false. */
static const fact *prove_alternative(proving state, const prop *formula, const prop *wanted,
                                     const prop *other)
{
  prover *p = state.prover;
  const scope *outer = kernel_scope(p->kernel);
  const fact *halves[2];
  for (int side = 0; side < 2; side++) {
    kernel_enter(p->kernel, kernel_open(p->kernel, outer, side ? other : prop_not(p->pool, other)));
    const fact *reason = kernel_keep(p->kernel, INFER(p->kernel, RULE_ASSUMPTION));
    if (!side) {
      VECTOR_PUSH(&p->memory, p->given, reason);
      reason = prove(state, wanted);
      p->given.count--;
    }
    halves[side] = reason ? introduce(p, formula, reason, NULL) : NULL;
  }
  kernel_enter(p->kernel, outer);
  return join_halves(p, &(proof_case){.scope = outer}, halves[0], halves[1]);
}

static const fact *prove_disjunction(proving state, const prop *formula)
{
  prover *p = state.prover;
  const prop *first = side_of(p->pool, formula, false), *second = side_of(p->pool, formula, true);
  if (formula->kind == PROP_IMPLIES)
    return prove_alternative(state, formula, second, first);
  proving inner = {p, state.result, true};
  size_t reported = state.result ? state.result->claims.count : 0;
  const fact *found = NULL;
  if (asks_enclosure(first) && asks_enclosure(second)) {
    /* An enclosure cannot be negated, so each alternative must stand alone. */
    found = prove(inner, first);
    if (!found && state.result)
      state.result->claims.count = reported;
    found = found ? found : prove(inner, second);
    found = found ? introduce(p, formula, found, NULL) : NULL;
  } else {
    bool swaps = asks_enclosure(first);
    found = prove_alternative(inner, formula, swaps ? first : second, swaps ? second : first);
    if (!found && !asks_enclosure(formula) && !out_of_budget(p))
      found = prove_alternative(inner, formula, first, second);
  }
  if (!asks_enclosure(formula) || !found)
    report(state,
           (outcome_claim){.claim = formula, .proved = found != NULL, .best = interval_whole()});
  return found;
}

static void list_conjuncts(prover *p, prop_list *list, const prop *formula)
{
  if (is_conjunction(formula)) {
    list_conjuncts(p, list, side_of(p->pool, formula, false));
    list_conjuncts(p, list, side_of(p->pool, formula, true));
  } else {
    VECTOR_PUSH(&p->memory, *list, formula);
  }
}

static const fact *assemble(prover *p, const prop *formula, const fact *const **next)
{
  if (!is_conjunction(formula))
    return *(*next)++;
  const fact *left = assemble(p, side_of(p->pool, formula, false), next);
  const fact *right = assemble(p, side_of(p->pool, formula, true), next);
  return left && right ? introduce(p, formula, left, right) : NULL;
}

/* Most guarded side goals hold without their guards, and one analysis then serves them all. */
static void evaluate_compounds(prover *p, const prop_list *conjuncts, const fact **proofs)
{
  size_t compounds = 0;
  for (size_t i = 0; i < conjuncts->count; i++)
    compounds += !is_literal(conjuncts->items[i]);
  if (compounds < 2 && (!compounds || conjuncts->items[0]->kind != PROP_TRUE))
    return;
  analysis a;
  open_case(&a, p, &(proof_case){.scope = kernel_scope(p->kernel)});
  for (size_t i = 0; i < conjuncts->count && !a.contradiction; i++) {
    const prop *conjunct = conjuncts->items[i];
    const fact *verdict =
        is_literal(conjunct) || asks_enclosure(conjunct) ? NULL : evaluate(&a, conjunct);
    proofs[i] = is_true(verdict, conjunct) ? kernel_keep(p->kernel, verdict) : NULL;
  }
}

static const fact *prove(proving state, const prop *formula)
{
  prover *p = state.prover;
  prop_list conjuncts = {0}, literals = {0};
  list_conjuncts(p, &conjuncts, formula);
  const fact **proofs = ARENA_NEW(&p->memory, const fact *, conjuncts.count);
  evaluate_compounds(p, &conjuncts, proofs);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (is_literal(conjuncts.items[i]))
      VECTOR_PUSH(&p->memory, literals, conjuncts.items[i]);
  const fact **literal_proofs = ARENA_NEW(&p->memory, const fact *, literals.count);
  outcome_claim *reports = ARENA_NEW(&p->memory, outcome_claim, literals.count);
  prove_literals(literal_proofs, reports, p, literals.items, literals.count, state.result);
  for (size_t i = 0, next = 0; i < conjuncts.count; i++) {
    if (is_literal(conjuncts.items[i])) {
      proofs[i] = literal_proofs[next];
      report(state, reports[next++]);
    } else if (proofs[i]) {
      report_all(state, conjuncts.items[i], false);
    } else {
      proofs[i] = prove_disjunction(state, conjuncts.items[i]);
    }
  }
  const fact *const *next = proofs;
  return assemble(p, formula, &next);
}

const fact *prove_formula(prover *p, const prop *formula, outcome *result)
{
  return prove((proving){p, result, false}, formula);
}
