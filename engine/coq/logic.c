/* Propositional steps, and those between comparisons and numerical facts. */
#include "coq/writer.h"
#include "kernel/atom.h"

piece translate_assumption(writer *w, const step *s)
{
  (void)s;
  return PROOF("(proj2 h')");
}

/* A literal of the truth table over its two variables, or NULL for any other. */
static const char *table_literal(writer *w, const prop *whole, const prop *p)
{
  if (p->kind == PROP_TRUE || p->kind == PROP_FALSE)
    return p->kind == PROP_TRUE ? "True" : "False";
  if (p->kind == PROP_NOT) {
    const char *inner = table_literal(w, whole, p->left);
    return inner ? TEXT("(~ %s)", inner) : NULL;
  }
  if (p == whole)
    return TEXT("(%s %s %s)", table_literal(w, whole, p->left),
                p->kind == PROP_AND  ? "/\\"
                : p->kind == PROP_OR ? "\\/"
                                     : "->",
                table_literal(w, whole, p->right));
  if (!whole->left)
    return NULL;
  return p == literal_atom(whole->left) ? "P'" : p == literal_atom(whole->right) ? "Q'" : NULL;
}

piece translate_connective(writer *w, const step *s)
{
  const char *claim = table_literal(w, s->proposition, said(w->conclusion)->holds), *arguments = "";
  for (size_t i = 0; i < s->premise_count; i++) {
    const fact *given = s->premises[i];
    const char *literal = said(given)->kind == FACT_HOLDS
                              ? table_literal(w, s->proposition, said(given)->holds)
                              : NULL;
    if (literal) {
      claim = TEXT("%s -> %s", literal, claim);
      arguments = TEXT(" %s%s", use(w, given).proof, arguments);
    }
  }
  const char *lemma =
      document_add(&w->file, PART_LEMMA, 'l',
                   TEXT(": forall P' Q' : Prop, %s. Proof. truth_table. Qed", claim))
          ->tag;
  if (!s->proposition->left)
    return PROOF("(%s True True%s)", lemma, arguments);
  return PROOF("(%s %s %s%s)", lemma, prop_tag(w, literal_atom(s->proposition->left)),
               prop_tag(w, literal_atom(s->proposition->right)), arguments);
}

piece translate_contradiction(writer *w, const step *s)
{
  if (s->proposition->kind == PROP_FALSE)
    return holds_piece(w, s->proposition);
  const prop *atom = literal_atom(s->proposition);
  if (atom->kind == PROP_TRUE)
    return holds_piece(w, prop_not(w->pool, atom));
  return BY(NULL, holds_piece(w, prop_not(w->pool, atom)).proof, holds_piece(w, atom));
}

piece translate_ex_falso(writer *w, const step *s)
{
  return PROOF("(False_ind _ %s)", use(w, s->premises[0]).proof);
}

piece translate_meet(writer *w, const step *s)
{
  const fact *second = s->premises[1];
  return said(second)->kind == FACT_RATIO
             ? with_ratio(w, said(second)->a, said(second)->b, use(w, second))
             : with_summary(w, said(second)->a, use(w, second));
}

piece translate_cases(writer *w, const step *s)
{
  bool swapped = said(s->premises[0])->scope->assumption->kind == PROP_NOT;
  const fact *arms[] = {s->premises[swapped], s->premises[!swapped]};
  const prop *condition = said(arms[0])->scope->assumption;
  if (condition->kind == PROP_TRUE || condition->kind == PROP_FALSE)
    return refuse(w);
  piece parts[2];
  bool joined = true;
  for (int i = 0; i < 2; i++) {
    parts[i] = use_within(w, arms[i], said(arms[i])->scope);
    joined = joined && parts[i].value;
  }
  const char *proofs[2];
  for (int i = 0; i < 2; i++) {
    const char *proof = parts[i].proof;
    if (said(arms[i])->kind == FACT_FALSE)
      proof = TEXT("False_ind _ %s", proof);
    else if (joined)
      proof = TEXT("%s %s", i ? "or_intror" : "or_introl", proof);
    proofs[i] = TEXT("(fun n' => let h' : %s := conj h' n' in %s)",
                     context_tag(w, said(arms[i])->scope), proof);
  }
  const char *both = TEXT("%s %s %s", prop_tag(w, condition), proofs[0], proofs[1]);
  if (!joined)
    return (piece){parts[0].value ? parts[0].value : parts[1].value, TEXT("(by_cases %s)", both)};
  const fact *f = w->conclusion;
  bool is_ratio = said(f)->kind == FACT_RATIO;
  const char *subject = is_ratio ? TEXT("%s %s", term_tag(w, said(f)->a), term_tag(w, said(f)->b))
                                 : term_tag(w, said(f)->a);
  return (piece){TEXT("(hull %s %s)", parts[0].value, parts[1].value),
                 TEXT("(@%s %s %s %s (by_cases %s))", is_ratio ? "ratio_hull" : "hull_ok", subject,
                      parts[0].value, parts[1].value, both)};
}

/* The same comparison of a difference with zero, and the lemma that the two are equivalent. */
static const prop *of_difference(writer *w, const prop *literal, const char **equivalence)
{
  const prop *atom = literal_atom(literal);
  bool negated = atom != literal, reversed = negated && atom->kind == PROP_LE;
  const term *a = reversed ? atom->b : atom->a, *b = reversed ? atom->a : atom->b;
  const term *difference = term_sub(w->pool, a, b), *zero = term_integer(w->pool, 0);
  const char *name = atom->kind == PROP_EQ ? (negated ? "ne" : "eq") : (negated ? "lt" : "le");
  *equivalence = TEXT("(%s_difference %s %s)", name, term_tag(w, a), term_tag(w, b));
  if (atom->kind == PROP_LE)
    return negated ? prop_lt(w->pool, difference, zero) : prop_le(w->pool, difference, zero);
  return negated ? prop_nonzero(w->pool, difference) : prop_eq(w->pool, difference, zero);
}

static piece side_of_comparison(writer *w, const prop *literal, piece holds, const term *side)
{
  const prop *atom = literal_atom(literal);
  if (side != atom->a && side != atom->b) {
    const char *equivalence;
    literal = of_difference(w, literal, &equivalence);
    atom = literal_atom(literal);
    holds = PROOF("(proj1 %s %s)", equivalence, holds.proof);
  }
  bool first = side == atom->a;
  piece other = summary_piece(w, first ? atom->b : atom->a);
  if (atom->kind == PROP_LE && atom == literal)
    return OP(first ? "at_most" : "at_least", holds, other);
  if (atom->kind == PROP_LE)
    return OP(first ? "more_than" : "less_than", holds, other);
  if (atom == literal)
    return BY(NULL, "has_eq", other, first ? BY(NULL, "eq_sym", holds) : holds);
  return OP("apart", first ? holds : BY(NULL, "not_eq_sym", holds), other, summary_piece(w, side));
}

piece translate_atom_to_summary(writer *w, const step *s)
{
  const prop *p = s->proposition;
  piece holds = holds_piece(w, p);
  if (p->kind == PROP_FLT && p->bits < 1)
    return with_summary(w, p->a,
                        (piece){"zero", BY(NULL, "@of_no_bits _ _", holds, CHECKED).proof});
  if (p->kind == PROP_FIX || p->kind == PROP_FLT)
    return with_summary(w, p->a,
                        OP(p->kind == PROP_FIX ? "of_multiple" : "of_short",
                           (piece){TEXT("(%d)", p->bits), NULL}, holds));
  if (p->kind == PROP_BOUND)
    return with_summary(w, s->subject,
                        OP("between", holds, summary_piece(w, p->low), summary_piece(w, p->high)));
  return with_summary(w, s->subject, side_of_comparison(w, p, holds, s->subject));
}

/* The larger side of |a| <= c * m is c times `magnitude`, in one spelling or another. */
static piece factor_first(writer *w, const prop *literal, const literal_view *view,
                          const term **magnitude)
{
  const prop *atom = literal_atom(literal);
  const term *big = atom == literal ? atom->b : atom->a;
  *magnitude = view->needs_sign ? view->reference : term_abs(w->pool, view->reference);
  const char *c = term_tag(w, view->high), *m = term_tag(w, *magnitude);
  if (big == *magnitude)
    return PROOF("(eq_sym (Rmult_1_l %s))", m);
  return big->left == view->high ? PROOF("(@eq_refl R (%s * %s))", c, m)
                                 : PROOF("(Rmult_comm %s %s)", m, c);
}

piece translate_atom_to_ratio(writer *w, const step *s)
{
  literal_view view = view_literal(w->pool, s->proposition);
  piece holds = holds_piece(w, s->proposition), found;
  if (view.symmetric) {
    const term *magnitude;
    piece product = factor_first(w, s->proposition, &view, &magnitude);
    piece high = summary_piece(w, view.high);
    found = BY("up_to",
               TEXT("@of_magnitudes %s %s %s _ _", term_tag(w, view.measured),
                    term_tag(w, view.reference), term_tag(w, view.high)),
               view.strict ? BY(NULL, "lt_weaken", holds) : holds,
               BY(NULL, view.needs_sign ? "or_introl" : "or_intror", product), high, CHECKED);
  } else {
    found = BY("between", "of_relative_error", holds, summary_piece(w, view.low),
               summary_piece(w, view.high));
  }
  return with_ratio(w, view.measured, view.reference, found);
}

piece translate_atom_to_equal(writer *w, const step *s)
{
  return holds_piece(w, s->proposition);
}

piece translate_outside_bound(writer *w, const step *s)
{

  return BY(NULL, "outside", holds_piece(w, prop_not(w->pool, s->proposition)));
}

static piece check(writer *w, const char *lemma, const term *a, const term *b)
{
  return BY(NULL, lemma, summary_piece(w, a), summary_piece(w, b), CHECKED);
}

static piece check_order(writer *w, const term *small, const term *big)
{
  if (premise_equal(w->s, small, big))
    return BY(NULL, "Req_le _ _", equal_piece(w, small, big));
  return check(w, "check_le", small, big);
}

static piece check_comparison(writer *w, const prop *literal)
{
  const prop *atom = literal_atom(literal);
  bool negated = atom != literal;
  if (atom->kind == PROP_BOUND)
    return negated ? BY(NULL, "check_outside", summary_piece(w, atom->a),
                        summary_piece(w, atom->low), summary_piece(w, atom->high), CHECKED)
                   : BY(NULL, "conj", check_order(w, atom->low, atom->a),
                        check_order(w, atom->a, atom->high));
  if (!negated && atom->a == atom->b)
    return atom->kind == PROP_EQ ? equal_piece(w, atom->a, atom->b)
                                 : check_order(w, atom->a, atom->b);
  if (!atom->a->ground && !atom->b->ground) {
    const char *equivalence;
    piece inner = check_comparison(w, of_difference(w, literal, &equivalence));
    return PROOF("(proj2 %s %s)", equivalence, inner.proof);
  }
  if (atom->kind == PROP_EQ)
    return check(w, negated ? "check_ne" : "check_eq", atom->a, atom->b);
  return negated ? check(w, "check_lt", atom->b, atom->a) : check_order(w, atom->a, atom->b);
}

static piece check_ratio(writer *w, const prop *literal)
{
  const prop *atom = literal_atom(literal);
  literal_view view = view_literal(w->pool, atom->kind == PROP_RELATIVE ? atom : literal);
  piece ratio = ratio_piece(w, view.measured, view.reference), high = summary_piece(w, view.high);
  if (atom->kind == PROP_RELATIVE && atom == literal)
    return BY(NULL, "check_relative_error", ratio, summary_piece(w, view.low), high, CHECKED);
  piece reference = summary_piece(w, view.reference);
  if (atom->kind == PROP_RELATIVE)
    return BY(NULL, "check_not_relative_error", ratio, reference, summary_piece(w, view.low), high,
              CHECKED);
  const term *magnitude;
  piece product = factor_first(w, literal, &view, &magnitude);
  if (view.needs_sign)
    product = PROOF("(eq_trans %s (f_equal (Rmult %s) (eq_sym (abs_nonneg %s checked))))",
                    product.proof, term_tag(w, view.high), reference.proof);
  return view.strict
             ? BY(NULL, "check_magnitudes_strictly", ratio, high, product, reference, CHECKED)
             : BY(NULL, "check_magnitudes", ratio, high, product, CHECKED);
}

static bool is_measured_difference(const void *data, const term *t)
{
  return t == data && t->kind == TERM_SUB;
}

/* The literal follows from the equalities and the comparisons among the premises, ends being exact.
 */
static piece by_linear_arithmetic(writer *w, const step *s)
{
  assumption *given = ARENA_NEW(w->memory, assumption, s->premise_count);
  size_t count = 0;
  for (size_t i = 0; i < s->premise_count; i++) {
    const fact *f = s->premises[i];
    if (said(f)->kind == FACT_EQUAL || (said(f)->kind == FACT_HOLDS && s->rule == RULE_ATOM_WEAKEN))
      given[count++] = (assumption){
          said(f)->kind == FACT_EQUAL ? prop_eq(w->pool, said(f)->a, said(f)->b) : said(f)->holds,
          use(w, f)};
  }
  return by_tactic(w, s->proposition, given, count, is_measured_difference,
                   view_difference(w->pool, s->proposition).measured, "lra");
}

piece translate_atom_check(writer *w, const step *s)
{
  const prop *p = resolved(w, s->proposition);
  if (p->kind == PROP_ENCLOSE)
    return refuse(w);
  if (p->kind == PROP_FLT && p->bits < 1)
    return evidence(BY(NULL, TEXT("@check_no_bits (%d) _ _", p->bits), SUMMARY(p->a), CHECKED));
  if (p->kind == PROP_FIX || p->kind == PROP_FLT)
    return BY(NULL, TEXT("@check_%s (%d) _ _", p->kind == PROP_FIX ? "multiple" : "short", p->bits),
              summary_piece(w, p->a), CHECKED);
  if (literal_atom(p)->kind == PROP_RELATIVE)
    return check_ratio(w, p);
  bool of_constants = view_difference(w->pool, p).measured && literal_atom(p)->kind != PROP_BOUND &&
                      literal_atom(p)->a->kind == TERM_CONSTANT &&
                      literal_atom(p)->b->kind == TERM_CONSTANT;
  if (follows_from(w, FACT_SUMMARY, rule_atom_check) && !of_constants)
    return check_comparison(w, p);
  return follows_from(w, FACT_EQUAL, rule_atom_check) ? by_linear_arithmetic(w, s)
                                                      : check_ratio(w, p);
}

piece translate_atom_weaken(writer *w, const step *s)
{
  const prop *given = said(s->premises[0])->holds;
  if (s->proposition->kind != PROP_RELATIVE)
    return by_linear_arithmetic(w, s);
  return BY(NULL, "weaken_relative_error", use(w, s->premises[0]),
            check_order(w, s->proposition->low, given->low),
            check_order(w, given->high, s->proposition->high));
}

/* Coq would have to try every input again. A certificate's search never uses the rule. */
piece translate_evaluation(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}
