/* Finds what an open claim depends on that could be split. */
#include "kernel/shape.h"
#include "search/case.h"
#include "search/forms.h"
#include "search/rewriting.h"

/* An integer or a remainder with at most 2^FEW_BITS values may be worth splitting by itself. */
enum { FEW_BITS = 4 };

static bool has_few_values(const summary *x)
{
  dyadic width = interval_width(&x->range);
  return width.sign && !width.infinite && width.exponent - (long)x->grid.min_exponent <= FEW_BITS;
}

static void visit(analysis *a, cone *found, const term *t);

static void add_subject(analysis *a, cone *found, const term *t)
{
  if (!interval_is_point(&stored_summary(a, t)->range))
    VECTOR_PUSH(a->memory, found->subjects, t);
}

static void visit_definition(analysis *a, cone *found, const definition *d)
{
  if (is_significand(d->root))
    visit(a, found, d->root);
  else if (d->root->kind == TERM_SQRT)
    add_subject(a, found, d->target);
  for (size_t i = 0; i < d->path.count; i++) {
    operand_step way = d->path.items[i];
    visit(a, found, way.right ? way.parent->left : way.parent->right);
  }
  if (d->ratio)
    visit(a, found, d->ratio->b);
}

static void visit_rounding(analysis *a, cone *found, const term *t)
{
  if (!is_reduction(a, t))
    return;
  const node *error = rounding_error(a, t);
  if (error->summary && (!is_floor(t) || has_few_values(&error->summary->summary)))
    add_subject(a, found, error->term);
  if (has_few_values(stored_summary(a, t)))
    add_subject(a, found, t);
}

static void visit_quotient(analysis *a, cone *found, const term *t)
{
  for (size_t i = 0; i < a->unsure_denominators.count; i++)
    if (a->unsure_denominators.items[i] == t->right && !stored_summary(a, t->right)->nonzero)
      found->zero_denominator = t->right;
}

static void visit(analysis *a, cone *found, const term *t)
{
  node *n = t && !t->ground ? resolve(a, t)->rep : NULL;
  if (!n || n->term->ground || n->mark == a->mark)
    return;
  n->mark = a->mark;
  t = n->term;
  found->size++;
  if (n->definition) {
    visit_definition(a, found, n->definition);
    return;
  }
  if (is_input(a->prover, t) || is_significand(t) || t->kind == TERM_EXPONENT) {
    add_subject(a, found, t);
    if (is_input(a->prover, t) ||
        is_input(a->prover, t->left->kind == TERM_ABS ? t->left->left : without_sign(t->left)))
      return;
  }
  visit(a, found, t->left);
  visit(a, found, t->right);
  if (t->kind == TERM_SELECT || t->kind == TERM_TABLE)
    VECTOR_PUSH(a->memory, found->choices, t);
  else if (t->kind == TERM_ROUND)
    visit_rounding(a, found, t);
  else if (t->kind == TERM_DIV)
    visit_quotient(a, found, t);
}

/* Whether a term reaches one of the cone's, which carry the mark before the current one. */
static bool touches(analysis *a, const term *t)
{
  node *n = t && !t->ground ? resolve(a, t)->rep : NULL;
  if (!n || n->term->ground || n->mark == a->mark)
    return false;
  if (n->mark == a->mark - 1)
    return true;
  bool reaches =
      !is_input(a->prover, n->term) && (touches(a, n->term->left) || touches(a, n->term->right));
  n->mark = reaches ? a->mark - 1 : a->mark;
  return reaches;
}

static bool mentions_cone(analysis *a, const prop *p, int *credit)
{
  if (!p || --*credit < 0)
    return false;
  return prop_is_atom(p) ? touches(a, p->a) || touches(a, p->b)
                         : mentions_cone(a, p->left, credit) || mentions_cone(a, p->right, credit);
}

cone cone_of(analysis *a, const assessment *result)
{
  cone found = {.may_vanish = reference_may_vanish(a, result)};
  a->mark++;
  visit(a, &found, result->error);
  visit(a, &found, result->reference);
  visit(a, &found, result->test);
  bool is_absurd = !result->error || representative(a, result->error)->ground;
  /* With nothing to bound, the hypotheses themselves are what must be split. */
  for (size_t i = 0; i < a->literals.count && is_absurd; i++) {
    visit(a, &found, literal_atom(a->literals.items[i]->holds)->a);
    visit(a, &found, literal_atom(a->literals.items[i]->holds)->b);
  }
  a->mark++;
  for (size_t i = 0; i < a->open_clauses.count && !found.clause; i++) {
    const prop *clause = literal_atom(a->open_clauses.items[i]->holds);
    int credit = 256;
    if (is_absurd || (clause != a->prover->postponed && mentions_cone(a, clause, &credit)))
      found.clause = clause->left;
  }
  return found;
}
