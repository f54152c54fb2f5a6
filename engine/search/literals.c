/* Proves the literals of a conclusion together, and finds the best bounds of those that fail. */
#include "search/case.h"
#include "search/formula.h"

/* The steps that go into narrowing each end of an enclosure, and of a bound that was missed. */
enum { ENCLOSURE_EFFORT = 250000, FAILURE_EFFORT = 400000, FAILURES_EXPLAINED = 8 };

static proof_case *examined_root(prover *p, const scope *where, claim **claims, size_t count)
{
  proof_case *root = ARENA_NEW(&p->memory, proof_case, 1);
  analysis a;
  *root = (proof_case){.scope = where, .claims = claims, .count = count};
  examine(&a, p, root);
  return root;
}

/* The claim follows if its negation leads to a contradiction, which works backward from the claim.
 */
static const fact *by_contradiction(prover *p, const proof_case *root, const prop *literal)
{
  const fact *halves[2];
  for (int side = 0; side < 2; side++) {
    proof_case half = {
        .scope = kernel_open(p->kernel, root->scope, side ? literal : prop_not(p->pool, literal)),
        .depth = 1};
    analysis a;
    kernel_enter(p->kernel, half.scope);
    if (!side)
      open_case(&a, p, &half);
    halves[side] =
        kernel_keep(p->kernel, side ? INFER(p->kernel, RULE_ASSUMPTION) : a.contradiction);
    if (!halves[side])
      return NULL;
  }
  return join_halves(p, root, halves[0], halves[1]);
}

static const fact *as_proof_of(prover *p, const scope *where, const prop *literal,
                               const fact *found)
{
  kernel_enter(p->kernel, where);
  if (!found || found->kind == FACT_HOLDS)
    return found;
  return kernel_keep(p->kernel,
                     found->kind == FACT_FALSE
                         ? INFER(p->kernel, RULE_EX_FALSO, .p = literal, PREMISES(found))
                         : INFER(p->kernel, RULE_ATOM_CHECK, .p = literal, PREMISES(found)));
}

static void report_view(outcome_claim *report, term_pool *pool, const claim *c, interval range)
{
  const prop *atom = literal_atom(c->literal);
  report->best = range;
  report->measured = c->view.measured;
  if (c->view.reference && !c->view.symmetric) {
    report->measured = atom->a;
    report->reference = atom->b;
  } else if (c->view.reference) {
    const term *unit = c->view.needs_sign ? c->view.reference : term_abs(pool, c->view.reference);
    report->measured = term_div(pool, term_abs(pool, c->view.measured), unit);
    report->best = interval_abs(&range);
  }
}

/* The bound of an enclosure, or of the view of a claim that failed. */
static const fact *best_enclosure(prover *p, const scope *where, claim *c, uint64_t effort,
                                  const proof_case **worst)
{
  claim **alone = ARENA_NEW(&p->memory, claim *, 1);
  *alone = c;
  return enclose(p, examined_root(p, where, alone, 1), effort, worst);
}

static void report_failure(outcome_claim *report, outcome *result, prover *p,
                           const proof_case *root, size_t index, const proof_case *failure)
{
  claim *c = root->claims[index];
  uint64_t budget = p->budget;
  p->budget =
      kernel_work(p->kernel)->steps +
      (budget / 8 < 8 * (uint64_t)FAILURE_EFFORT ? budget / 8 : 8 * (uint64_t)FAILURE_EFFORT);
  if (c->view.measured && c->view.kind != VIEW_APART && !root->results[index].test) {
    claim loose = *c;
    const proof_case *worst = NULL;
    loose.failed = false;
    loose.literal = prop_enclose(p->pool, c->view.measured, NULL);
    interval found = bound_range(best_enclosure(p, root->scope, &loose, FAILURE_EFFORT, &worst));
    found = interval_intersect(&found, &root->results[index].range);
    if (!interval_is_empty(&found))
      report_view(report, p->pool, c, found);
  }
  explain(report, &result->memory, p, failure ? failure : root, c);
  p->budget = budget;
}

static void prove_stated(const fact **proofs, outcome_claim **reports, prover *p, claim **claims,
                         size_t count, outcome *result)
{
  const scope *where = kernel_scope(p->kernel);
  size_t given = p->given.count;
  proof_case *root = examined_root(p, where, claims, count);
  bool vacuous = root->results[0].proof && root->results[0].proof->kind == FACT_FALSE;
  if (root->focus < count && !p->has_cut && bound_selections(p, root))
    root = examined_root(p, where, claims, count);
  if (root->focus < count && postpone_clauses(p, root))
    root = examined_root(p, where, claims, count);
  for (size_t i = root->focus, tried = 0; i < count && tried < FAILURES_EXPLAINED; i++)
    if (is_open(root, i) && claims[i]->literal->kind != PROP_FALSE && ++tried)
      root->results[i].proof = by_contradiction(p, root, claims[i]->literal);
  const proof_case **failures = ARENA_NEW(&p->memory, const proof_case *, count);
  decide(p, root, failures);
  p->exhausted |= out_of_budget(p);
  for (size_t i = 0, explained = 0; i < count; i++) {
    proofs[i] = as_proof_of(p, where, claims[i]->literal, root->results[i].proof);
    reports[i]->vacuous =
        vacuous || (root->results[i].proof && root->results[i].proof->kind == FACT_FALSE);
    report_view(reports[i], p->pool, claims[i], root->results[i].range);
    if (!proofs[i] && result && p->explains && explained++ < FAILURES_EXPLAINED)
      report_failure(reports[i], result, p, root, i, failures[i]);
  }
  p->given.count = given;
  p->postponed = NULL;
  kernel_enter(p->kernel, where);
}

static const fact *prove_enclosure(outcome_claim *report, prover *p, claim *c, outcome *result)
{
  const scope *where = kernel_scope(p->kernel);
  const proof_case *worst = NULL;
  const fact *bound = best_enclosure(p, where, c, ENCLOSURE_EFFORT, &worst);
  const fact *found = as_proof_of(p, where, c->literal, bound);
  p->exhausted |= !found && out_of_budget(p);
  report->vacuous = bound && bound->kind == FACT_FALSE;
  report_view(report, p->pool, c, bound_range(bound));
  if (result && (!found || p->options->explain_enclosures) && !report->vacuous)
    explain(report, &result->memory, p, worst, c);
  kernel_enter(p->kernel, where);
  return found;
}

void prove_literals(const fact **proofs, outcome_claim *reports, prover *p,
                    const prop *const *literals, size_t count, outcome *result)
{
  claim *all = ARENA_NEW(&p->memory, claim, count),
        **stated = ARENA_NEW(&p->memory, claim *, count);
  outcome_claim **stated_reports = ARENA_NEW(&p->memory, outcome_claim *, count);
  const fact **stated_proofs = ARENA_NEW(&p->memory, const fact *, count);
  size_t stated_count = 0;
  for (size_t i = 0; i < count; i++) {
    claim_init(&all[i], p->pool, literals[i]);
    reports[i] = (outcome_claim){.claim = literals[i]};
    if (literals[i]->kind != PROP_ENCLOSE) {
      stated_reports[stated_count] = &reports[i];
      stated[stated_count++] = &all[i];
    }
  }
  if (stated_count)
    prove_stated(stated_proofs, stated_reports, p, stated, stated_count, result);
  for (size_t i = 0, next = 0; i < count; i++) {
    proofs[i] = literals[i]->kind == PROP_ENCLOSE ? prove_enclosure(&reports[i], p, &all[i], result)
                                                  : stated_proofs[next++];
    reports[i].proved = proofs[i] != NULL;
  }
}
