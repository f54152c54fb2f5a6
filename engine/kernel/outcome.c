#include "kernel/outcome.h"

#include "kernel/atom.h"
#include "kernel/rule.h"

/* A fact, or else notes. */
typedef struct offer {
  const scope *scope;
  const fact *given;
  const outcome_claim *notes;
  const struct offer *earlier;
} offer;

static void file_offer(kernel *k, const prop *claim, offer added)
{
  added.earlier = map_get(&k->offers, claim->id);
  map_put(&k->lasting, &k->offers, claim->id, arena_copy(&k->lasting, &added, sizeof added));
}

void kernel_offer(kernel *k, const prop *claim, const fact *kept)
{
  if (!kept || !said(kept)->lasting)
    return;
  file_offer(k, claim, (offer){.scope = said(kept)->scope, .given = kept});
  if (k->journal.offered)
    k->journal.offered(k->journal.data, claim, kept);
}

void kernel_annotate(kernel *k, const outcome_claim *notes)
{
  file_offer(k, notes->claim,
             (offer){.scope = k->current, .notes = arena_copy(&k->lasting, notes, sizeof *notes)});
}

typedef struct {
  kernel *k;
  outcome *result;
  map guards; /* For each proposition, how often it guards the part at hand. */
} judgement;

static void count_guard(judgement *j, const prop *guard, int change)
{
  int *count = map_get(&j->guards, guard->id);
  if (!count) {
    count = ARENA_NEW(&j->k->lasting, int, 1);
    map_put(&j->k->lasting, &j->guards, guard->id, count);
  }
  *count += change;
}

/* This offer or the first before it that assumes nothing but guards, or NULL. */
static const offer *applicable(const judgement *j, const offer *candidate)
{
  for (; candidate; candidate = candidate->earlier) {
    const scope *level = candidate->scope;
    for (const int *count; level->parent; level = level->parent)
      if (!(count = map_get(&j->guards, level->assumption->id)) || !*count)
        break;
    if (!level->parent)
      return candidate;
  }
  return NULL;
}

#define FOR_OFFERS(each, j, claim)                                                                 \
  for (const offer *each = applicable(j, map_get(&(j)->k->offers, (claim)->id)); each;             \
       each = applicable(j, each->earlier))

static bool is_established(const judgement *j, const prop *claim)
{
  FOR_OFFERS (each, j, claim)
    if (fact_is(each->given, FACT_HOLDS) && said(each->given)->holds == claim)
      return true;
  return false;
}

/* From e = f * r, the range of |e| / |f|, or of |e| / f if `signed_unit`. At f = 0 it is zero. */
static interval quotient_range(const interval *ratio, const summary *f, bool signed_unit)
{
  interval size = interval_abs(ratio), negated = interval_neg(&size), zero = interval_from_long(0);
  if (signed_unit && f->range.low.sign < 0)
    size = f->range.high.sign > 0 ? interval_hull(&size, &negated) : negated;
  return f->nonzero ? size : interval_hull(&size, &zero);
}

/* Two ratios are disjoint only where the reference is zero, and then either is true. */
static void narrow(interval *best, const interval *found)
{
  interval both = interval_intersect(best, found);
  *best = interval_is_empty(&both) ? *best : both;
}

static void report_claim(judgement *j, const prop *claim, bool proved)
{
  term_pool *pool = j->k->pool;
  literal_view view = view_claim(pool, claim);
  outcome_claim report = {claim, proved, .measured = view.measured, .best = interval_whole()};
  summary reference = summary_unknown();
  bool has_notes = false;
  FOR_OFFERS (each, j, claim) {
    const fact *given = each->given;
    if (!given) {
      report.worst_case = has_notes ? report.worst_case : each->notes->worst_case;
      report.shares = has_notes ? report.shares : each->notes->shares;
      has_notes = true;
    } else if (said(given)->kind == FACT_FALSE) {
      report.proved = report.vacuous = true;
    } else if (said(given)->kind == FACT_SUMMARY && said(given)->a == view.reference) {
      reference = summary_meet(&reference, &said(given)->summary);
    } else if (said(given)->kind == (view.reference ? FACT_RATIO : FACT_SUMMARY) &&
               said(given)->a == view.measured && said(given)->b == view.reference) {
      narrow(&report.best, view.reference ? &said(given)->ratio : &said(given)->summary.range);
    }
  }
  if (view.symmetric) {
    const term *unit = view.needs_sign ? view.reference : term_abs(pool, view.reference);
    report.measured = term_div(pool, term_abs(pool, view.measured), unit);
    report.best = quotient_range(&report.best, &reference, view.needs_sign);
  } else if (view.reference) {
    report.measured = claim->a;
    report.reference = claim->b;
  }
  VECTOR_PUSH(&j->result->memory, j->result->claims, report);
}

static void judge(judgement *j, const prop *p, bool proved, bool enclosures_only);

static void judge_under(judgement *j, const prop *guard, const prop *p, bool proved,
                        bool enclosures_only)
{
  count_guard(j, guard, 1);
  judge(j, p, proved, enclosures_only);
  count_guard(j, guard, -1);
}

/* An enclosure has no negation, so of two alternatives that ask for one, each stands alone. */
static void judge_alternatives(judgement *j, const prop *first, const prop *second)
{
  term_pool *pool = j->k->pool;
  if (!prop_asks_enclosure(second))
    judge_under(j, prop_not(pool, second), first, false, true);
  else if (!prop_asks_enclosure(first))
    judge_under(j, prop_not(pool, first), second, false, true);
  else
    judge(j, is_established(j, first) ? first : second, false, true);
}

static void judge(judgement *j, const prop *p, bool proved, bool enclosures_only)
{
  term_pool *pool = j->k->pool;
  proved = proved || is_established(j, p);
  if (prop_is_conjunction(p)) {
    judge(j, prop_side(pool, p, false), proved, enclosures_only);
    judge(j, prop_side(pool, p, true), proved, enclosures_only);
  } else if (p->kind == PROP_IMPLIES) {
    judge_under(j, p->left, p->right, proved, enclosures_only);
  } else {
    bool holds_enclosure = p->kind == PROP_OR && prop_asks_enclosure(p);
    if (holds_enclosure)
      judge_alternatives(j, p->left, p->right);
    if (p->kind == PROP_ENCLOSE || (!enclosures_only && !(holds_enclosure && proved)))
      report_claim(j, p, proved);
  }
}

const prop *assuming_nonzero(term_pool *pool, const term_list *assumed, const prop *formula)
{
  for (size_t i = assumed->count; i--;)
    formula = prop_implies(pool, prop_nonzero(pool, assumed->items[i]), formula);
  return formula;
}

void kernel_decide(outcome *result, term_pool *pool, const prop *formula, bool may_assume,
                   proof_search *search, void *data)
{
  *result = (outcome){0};
  kernel *k = kernel_new(pool);
  search_report report = {.memory = &result->memory};
  search(data, k, &report);
  if (may_assume)
    result->assumed = report.assumed;
  formula = assuming_nonzero(pool, &result->assumed, formula);
  judgement j = {.k = k, .result = result};
  bool proved = is_established(&j, formula);
  judge(&j, formula, proved, false);
  result->status = proved ? OUTCOME_PROVED : report.exhausted ? OUTCOME_BUDGET : OUTCOME_UNPROVED;
  result->out_of_memory = result->status == OUTCOME_BUDGET && report.out_of_memory;
  result->missing_library = k->forms.missing_library;
  result->evaluated = k->work.evaluations;
  result->steps = k->work.steps;
  result->inferences = k->work.inferences;
  result->cases = report.cases;
  if (proved && !result->assumed.count) {
    result->proof = report.proof;
    result->proof_size = report.proof_size;
  }
  kernel_free(k);
}

void outcome_clear(outcome *result)
{
  arena_clear(&result->memory);
  *result = (outcome){0};
}
