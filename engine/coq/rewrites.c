/* Equalities that rewrite a term, given what is known of its operands. */
#include "coq/bits.h"

static bool is_itself(const void *data, const term *t)
{
  return t == data;
}

/* Whether Coq's summary of the constant is a single point. */
static bool is_point(writer *w, const term *constant)
{
  return !constant || interval_is_point(&premise_summary(w->k, &(step){0}, constant)->range);
}

piece translate_known_value(writer *w, const step *s)
{
  const term *t = s->subject, *value = said(w->conclusion)->b;
  if (t == value)
    return equal_piece(w, t, t);
  if (interval_is_point(&premise_summary(w->k, s, t)->range))
    return BY(NULL, "check_eq", SUMMARY(t), SUMMARY(value), CHECKED);
  if (t->kind == TERM_TABLE)
    return table_entry_piece(w, t);
  /* Evaluation takes a tenth of the time of a tactic. */
  if (t->kind == TERM_ROUND ||
      (is_point(w, t->left) && is_point(w, t->right) && is_point(w, value)))
    return BY(NULL, "check_eq", operation_summary(w, t), SUMMARY(value), CHECKED);
  return by_tactic(w, prop_eq(w->pool, t, value), NULL, 0, is_itself, t, "arithmetic");
}

piece translate_known_sign(writer *w, const step *s)
{
  const term *t = s->subject, *x = t->left;
  if (t->kind == TERM_SQRT)
    return PROOF("(sqrt_Rsqr_abs %s)", term_tag(w, x->left));
  bool positive = premise_summary(w->k, s, x)->range.low.sign >= 0;
  if (t->kind == TERM_ABS)
    return BY(NULL, positive ? "abs_nonneg" : "abs_nonpos", SUMMARY(x), CHECKED);
  bool inward = t->rounding.direction == ROUND_ZR;
  return BY(NULL,
            TEXT("round_%s_%s radix2 %s _", inward ? "ZR" : "AW", positive == inward ? "DN" : "UP",
                 spell_exponents(w->memory, t->rounding.grid)),
            BY(NULL, positive ? "nonneg_ok" : "nonpos_ok", SUMMARY(x), CHECKED));
}

piece translate_symmetry(writer *w, const step *s)
{
  static const char *const mirrors[] = {[ROUND_ZR] = "ZR",           [ROUND_AW] = "AW",
                                        [ROUND_DN] = "DN",           [ROUND_UP] = "UP",
                                        [ROUND_OD] = "odd",          [ROUND_NE] = "NE",
                                        [ROUND_NO] = "odd_ties",     [ROUND_NZ] = "inward_ties",
                                        [ROUND_NA] = "outward_ties", [ROUND_ND] = "downward_ties",
                                        [ROUND_NU] = "upward_ties"};
  const term *t = s->subject;
  const char *x = term_tag(w, t->left->left), *sign = t->left->kind == TERM_NEG ? "opp" : "abs";
  switch (t->kind) {
  case TERM_ABS: return PROOF("(Rabs_%s %s)", t->left->kind == TERM_NEG ? "Ropp" : "Rabsolu", x);
  case TERM_ULP:
    return PROOF("(ulp_%s radix2 %s %s)", sign, spell_exponents(w->memory, t->grid), x);
  case TERM_ROUND:
    return PROOF("(round_%s_opp radix2 %s %s)", mirrors[t->rounding.direction],
                 spell_exponents(w->memory, t->rounding.grid), x);
  default: return ignores_sign_piece(w, t);
  }
}

static bool is_sign_change(const void *data, const term *t)
{
  return (t->kind == TERM_NEG || t->kind == TERM_ABS) && t->left == data;
}

/* Where the condition has this truth, the arm is |x|. */
static piece arm_is_absolute(writer *w, const term *t, const term *absolute, bool truth)
{
  const term *arm = truth ? t->left : t->right, *x = absolute->left;
  const term *signed_x = premise_equal(w->s, arm, x) ? x : term_neg(w->pool, x);
  bool twice_negated = !truth && t->condition->kind == PROP_NOT;
  assumption given[] = {{truth ? t->condition : prop_not(w->pool, t->condition),
                         PROOF(twice_negated ? "(NNPP _ n')" : "n'")},
                        {prop_eq(w->pool, arm, signed_x), equal_piece(w, arm, signed_x)}};
  return PROOF("(fun n' => %s)", by_tactic(w, prop_eq(w->pool, arm, absolute), given, 2,
                                           is_sign_change, x, "absolute; lra")
                                     .proof);
}

piece translate_selection(writer *w, const step *s)
{
  const term *t = s->subject;
  const char *operands =
      TEXT("%s %s %s", condition_of(w, t), term_tag(w, t->left), term_tag(w, t->right));
  const prop *opposite = prop_not(w->pool, t->condition);
  if (t->left == t->right)
    return PROOF("(select_same %s %s)", condition_of(w, t), term_tag(w, t->left));
  if (premise_holds(s, t->condition))
    return PROOF("(select_left %s %s)", operands, holds_piece(w, t->condition).proof);
  if (premise_holds(s, opposite))
    return PROOF(t->condition->kind == PROP_NOT ? "(select_right %s (fun n' => n' %s))"
                                                : "(select_right %s %s)",
                 operands, holds_piece(w, opposite).proof);
  const term *absolute = said(w->conclusion)->b;
  return BY(NULL, TEXT("@select_abs _ %s %s", operands, term_tag(w, absolute->left)),
            arm_is_absolute(w, t, absolute, true), arm_is_absolute(w, t, absolute, false));
}
