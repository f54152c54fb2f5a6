/* Steps on summaries and ratios. */
#include "coq/bits.h"
#include "coq/functions.h"
#include "coq/roundings.h"

piece operation_summary(writer *w, const term *t)
{
  const step *s = w->s;
  piece a = t->left ? SUMMARY(t->left) : (piece){0}, b = t->right ? SUMMARY(t->right) : (piece){0};
  switch (t->kind) {
  case TERM_CONSTANT: return anything(w, t);
  case TERM_VARIABLE:
    if (format_equal(t->grid, FORMAT_REALS))
      return anything(w, t);
    const char *grid = spell_format(w->memory, t->grid);
    return BY("of_format", "@of_format_ok", (piece){grid, TEXT("%s _", grid)},
              hypothesis_piece(w, t->id));
  case TERM_PI: return (piece){"pi_range", "pi_range_ok"};
  case TERM_NEG: return OP("neg", a);
  case TERM_ABS: return OP("abs", a);
  case TERM_SQRT: return OP("root", a);
  case TERM_ADD: return OP("add", a, b);
  case TERM_SUB:
    return t->left == t->right ? difference_piece(w, t->left, t->left) : OP("sub", a, b);
  case TERM_MUL:
    return t->left == t->right ? OP("square", a) : with_significand(w, t, OP("mul", a, b));
  case TERM_DIV:
    if (s->zero_quotient && interval_is_zero(&premise_summary(w->k, s, t->right)->range))
      return (piece){"zero",
                     TEXT("(quotient_by_zero %s %s checked)", term_tag(w, t->left), b.proof)};
    return OP("div", a, b);
  case TERM_ROUND: return rounded_summary(w, t);
  case TERM_FUNCTION: return function_summary(w, t);
  case TERM_POW: return OP("exp_range", OP("mul", b, OP("log_range", a)));
  case TERM_SELECT: return BY("hull", TEXT("select_hull %s", condition_of(w, t)), a, b);
  case TERM_ULP: return OP("ulp_range", parameter(spell_format(w->memory, t->grid)), a);
  case TERM_POW2: return OP("pow2_range", a);
  default: return bits_summary(w, t);
  }
}

piece translate_forward(writer *w, const step *s)
{
  return with_summary(w, s->subject, operation_summary(w, s->subject));
}

static piece operand(writer *w, const term *t, bool right)
{
  piece y = SUMMARY(t), own = SUMMARY(right ? t->right : t->left);
  piece other = t->right ? SUMMARY(right ? t->left : t->right) : own;
  switch (t->kind) {
  case TERM_NEG: return OP("un_neg", y);
  case TERM_ABS: return BY("unabs", TEXT("@unabs_ok %s _", term_tag(w, t->left)), y);
  case TERM_SQRT: return OP("un_root", y, own);
  case TERM_ADD: return OP(right ? "un_add_right" : "un_add_left", y, other);
  case TERM_SUB: return OP(right ? "un_sub_right" : "un_sub_left", y, other);
  case TERM_MUL:
    return t->left == t->right ? OP("un_square", y)
                               : OP(right ? "un_mul_right" : "un_mul_left", y, other);
  case TERM_DIV: return right ? OP("un_div_right", y, other, own) : OP("un_div_left", y, other);
  case TERM_ROUND: return unrounded_summary(w, t);
  case TERM_FUNCTION: return function_operand_summary(w, t);
  default: return bits_operand_summary(w, t, right);
  }
}

piece translate_backward(writer *w, const step *s)
{
  return with_summary(w, s->second ? s->subject->right : s->subject->left,
                      operand(w, s->subject, s->second));
}

piece translate_selected_arm(writer *w, const step *s)
{
  const term *t = s->subject, *excluded = s->second ? t->left : t->right;
  piece apart = BY(NULL, "check_ne", SUMMARY(t), SUMMARY(excluded), CHECKED);
  piece known = PROOF("(@selected_%s _ %s %s %s %s)", s->second ? "right" : "left",
                      condition_of(w, t), term_tag(w, t->left), term_tag(w, t->right), apart.proof);
  return s->second && t->condition->kind == PROP_NOT ? BY(NULL, "NNPP _", known) : known;
}

piece summand_piece(writer *w, const term *sum, bool second)
{
  piece found = SUMMARY(second ? sum->right : sum->left);
  return second && sum->kind == TERM_SUB ? OP("neg", found) : found;
}

piece translate_ratio_of_summaries(writer *w, const step *s)
{
  piece a = SUMMARY(s->subject), b = SUMMARY(s->reference), found;
  if (interval_is_zero(&premise_summary(w->k, s, s->subject)->range))
    found = (piece){"zero", TEXT("(ratio_zero %s %s checked)", term_tag(w, s->reference), a.proof)};
  else if (s->subject == s->reference)
    found = (piece){"one", TEXT("(ratio_self %s)", term_tag(w, s->subject))};
  else
    found = BY(NULL, "ratio_of_quotient", OP("div", a, b), b, CHECKED);
  return with_ratio(w, s->subject, s->reference, found);
}

piece translate_ratio_of_quotient(writer *w, const step *s)
{
  return with_ratio(
      w, s->subject->left, s->subject->right,
      BY(NULL, "ratio_of_quotient", SUMMARY(s->subject), SUMMARY(s->subject->right), CHECKED));
}

piece translate_summary_of_ratio(writer *w, const step *s)
{
  const term *x = said(s->premises[0])->a, *y = said(s->premises[0])->b;
  piece ratio = use(w, s->premises[0]);
  if (s->subject->kind == TERM_DIV && s->subject->left == x && s->subject->right == y)
    return with_summary(w, s->subject, BY(NULL, "quotient_of_ratio", ratio, SUMMARY(y), CHECKED));
  if (x->kind == TERM_SUB && x->right == y && s->subject != x) {
    ratio = OP("plus_one", ratio);
    x = x->left;
  }
  return with_summary(w, s->subject,
                      s->subject == x ? OP("of_ratio", ratio, SUMMARY(y))
                                      : OP("un_ratio", ratio, SUMMARY(x)));
}

piece translate_ratio_of_magnitudes(writer *w, const step *s)
{
  bool absolute = s->reference->kind == TERM_ABS;
  piece found = BY("abs", "ratio_abs",
                   ratio_piece(w, s->subject->left, absolute ? s->reference->left : s->reference));
  if (!absolute)
    found = BY(NULL, "ratio_eq", found, PROOF("eq_refl"),
               BY(NULL, "abs_nonneg", SUMMARY(s->reference), CHECKED));
  return with_ratio(w, s->subject, s->reference, found);
}

piece translate_ratio_of_sum(writer *w, const step *s)
{
  bool first = s->reference == s->subject->left;
  piece ratio = ratio_piece(w, first ? s->subject->right : s->subject->left, s->reference);
  return with_ratio(w, term_sub(w->pool, s->subject, s->reference), s->reference,
                    s->subject->kind == TERM_SUB
                        ? BY("neg", "ratio_sum_minus", ratio)
                        : BY(NULL, first ? "ratio_sum_left" : "ratio_sum_right", ratio));
}

piece translate_ratio_of_relative(writer *w, const step *s)
{
  return with_ratio(w, s->subject, s->reference,
                    OP("plus_one", relative_piece(w, s->subject, s->reference)));
}

piece translate_relative_inverse(writer *w, const step *s)
{
  return with_ratio(w, term_sub(w->pool, s->reference, s->subject), s->subject,
                    OP("relative_inverse", relative_piece(w, s->subject, s->reference), CHECKED));
}
