/* The errors between two terms of like structure. */
#include "coq/writer.h"

piece translate_difference_chain(writer *w, const step *s)
{
  piece second = OP("meet", difference_piece(w, s->middle, s->reference),
                    BY("neg", "difference_reversed", difference_piece(w, s->reference, s->middle)));
  return with_summary(
      w, term_sub(w->pool, s->subject, s->reference),
      BY("add", "difference_chain", difference_piece(w, s->subject, s->middle), second));
}

/* b with its operands in the order that pairs them with a's, and that it equals b. */
static const term *paired(writer *w, const step *s, piece *equal)
{
  const term *b = s->reference;
  if (!s->commuted) {
    *equal = equal_piece(w, b, b);
    return b;
  }
  *equal = PROOF("(%s_comm %s %s)", b->kind == TERM_ADD ? "Rplus" : "Rmult", term_tag(w, b->right),
                 term_tag(w, b->left));
  return term_rebuild(w->pool, b, b->right, b->left);
}

static piece difference(writer *w, const term *a, const term *b)
{
  piece first = difference_piece(w, a->left, b->left);
  piece second = a->right ? difference_piece(w, a->right, b->right) : first;
  switch (a->kind) {
  case TERM_NEG: return BY("neg", "difference_neg", first);
  case TERM_ABS: return OP("difference_abs", first);
  case TERM_ADD: return BY("add", "difference_add", first, second);
  case TERM_SUB: return BY("sub", "difference_sub", first, second);
  case TERM_SELECT:
    return BY("hull", TEXT("difference_select %s", condition_of(w, a)), first, second);
  case TERM_MUL:
    return OP("difference_mul", first, second, SUMMARY(a->left), SUMMARY(b->left),
              SUMMARY(a->right), SUMMARY(b->right));
  case TERM_DIV:
    return OP("difference_div", first, second, SUMMARY(b), SUMMARY(a->right), SUMMARY(b->right));
  case TERM_SQRT:
    return OP("difference_root", first, SUMMARY(a->left), SUMMARY(b->left), SUMMARY(a), SUMMARY(b));
  default: return anything(w, term_sub(w->pool, a, b));
  }
}

static piece subtracted_from(writer *w, const term *a, piece equal)
{
  return BY(NULL, TEXT("f_equal (Rminus %s)", term_tag(w, a)), equal);
}

piece translate_difference_of_operands(writer *w, const step *s)
{
  piece equal, found = difference(w, s->subject, paired(w, s, &equal));
  if (s->commuted)
    found = BY(NULL, "has_eq", found, subtracted_from(w, s->subject, equal));
  return with_summary(w, term_sub(w->pool, s->subject, s->reference), found);
}

piece translate_relative_chain(writer *w, const step *s)
{
  return with_ratio(w, term_sub(w->pool, s->subject, s->reference), s->reference,
                    OP("compose", relative_piece(w, s->subject, s->middle),
                       relative_piece(w, s->middle, s->reference)));
}

static piece relative(writer *w, const term *a, const term *b, piece whole)
{
  piece first = relative_piece(w, a->left, b->left);
  piece second = a->right ? relative_piece(w, a->right, b->right) : first;
  switch (a->kind) {
  case TERM_NEG: return BY(NULL, "relative_neg", first);
  case TERM_ABS: return BY(NULL, "relative_abs", first, CHECKED);
  case TERM_SELECT:
    return BY("hull", TEXT("relative_select %s", condition_of(w, a)), first, second);
  case TERM_MUL: return BY("compose", "relative_mul", first, second);
  case TERM_DIV: return OP("relative_div", first, second, evidence(SUMMARY(b->right)), CHECKED);
  case TERM_SQRT: return OP("relative_root", first, evidence(SUMMARY(b->left)), CHECKED);
  default:
    second = a->kind == TERM_SUB ? BY(NULL, "relative_neg", second) : second;
    return OP("relative_sum", first, second, SUMMARY(b->left), summand_piece(w, b, true), whole,
              CHECKED);
  }
}

piece translate_relative_of_operands(writer *w, const step *s)
{
  piece equal;
  const term *b = paired(w, s, &equal);
  piece found = relative(w, s->subject, b,
                         BY(NULL, "has_eq", SUMMARY(s->reference), BY(NULL, "eq_sym", equal)));
  if (s->commuted)
    found = BY(NULL, "ratio_eq", found, subtracted_from(w, s->subject, equal), equal);
  return with_ratio(w, term_sub(w->pool, s->subject, s->reference), s->reference, found);
}
