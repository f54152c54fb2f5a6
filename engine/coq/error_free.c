/* The error-free transforms, and the shifter. */
#include "kernel/error_free.h"

#include "coq/roundings.h"
#include "kernel/shape.h"
#include "coq/scaled.h"
#include "number/summary_rounding.h"

static piece conclude(writer *w, const term *t, piece found)
{
  w->module = w->module ? w->module : "Exact";
  return with_summary(w, t, found);
}

/* That a sum is its summand `second` plus the other. */
static piece summands_in_order(writer *w, const term *sum, bool second)
{
  const char *first = term_tag(w, sum->left), *last = term_tag(w, summand(w->pool, sum, true));
  return second ? PROOF("(Rplus_comm %s %s)", first, last)
                : PROOF("(@eq_refl R (%s + %s))", first, last);
}

piece translate_sterbenz(writer *w, const step *s)
{
  const term *t = s->subject, *y = t->right;
  piece ratio = ratio_piece(w, t->left, y), right = SUMMARY(y);
  if (t->kind == TERM_ADD) {
    ratio = BY("neg", "ratio_neg_right", ratio);
    right = OP("neg", right);
    y = term_neg(w->pool, y);
  }
  piece short_enough = OP("by_sterbenz", by_algebra(w, t, term_sub(w->pool, t->left, y)), ratio,
                          SUMMARY(t->left), right);
  return conclude(w, t,
                  OP("meet", short_enough, OP("add", SUMMARY(t->left), summand_piece(w, t, true))));
}

piece translate_cody_waite(writer *w, const step *s)
{
  const term *t = s->subject, *product = s->commuted ? t->left : t->right;
  bool negated = (product->kind == TERM_NEG) != (t->kind == TERM_SUB && !s->commuted);
  product = product->kind == TERM_NEG ? product->left : product;
  const term *factor = negated ? term_neg(w->pool, product->left) : product->left;
  const term *plain = term_add(w->pool, summand(w->pool, t, s->commuted),
                               term_mul(w->pool, factor, product->right));
  return conclude(w, t,
                  OP("cody_waite", by_algebra(w, t, plain), SUMMARY(t),
                     summand_piece(w, t, s->commuted),
                     negated ? OP("neg", SUMMARY(product->left)) : SUMMARY(product->left),
                     SUMMARY(product->right)));
}

piece translate_fast_two_sum(writer *w, const step *s)
{
  const term *sum = s->subject->left, *a = s->commuted ? sum->right : sum->left,
             *b = s->commuted ? sum->left : sum->right,
             *part = fast_two_sum_part(w->pool, s->subject, s->commuted);
  piece order = summands_in_order(w, sum, s->commuted);
  piece big = summand_piece(w, sum, s->commuted), small = summand_piece(w, sum, !s->commuted);
  piece found = rounding_is_nearest(s->subject->rounding)
                    ? OP("fast_two_sum_coarse", rounding_parameter(w, s->subject->rounding), order,
                         big, small)
                    : anything(w, part);
  if (s->reference && rounding_is_nearest(s->subject->rounding)) {
    piece sizes[] = {scaled_piece(w, sum->left, s->reference),
                     scaled_piece(w, sum->right, s->reference)};
    sizes[1] = sum->kind == TERM_SUB ? OP("size_neg", sizes[1]) : sizes[1];
    found = OP("fast_two_sum_scaled", floating_parameter(w, s->subject->rounding.grid),
               parameter(spell_direction(s->subject->rounding.direction)), order, big, small,
               sizes[s->commuted], sizes[!s->commuted], SUMMARY(s->reference));
  }
  if (premise_ratio(s, b, a)) {
    piece ratio = ratio_piece(w, b, a);
    if (sum->kind == TERM_SUB)
      ratio = BY("neg", s->commuted ? "ratio_neg_right" : "ratio_neg_left", ratio);
    piece ordered =
        OP("fast_two_sum", parameter(spell_format(w->memory, s->subject->rounding.grid)),
           PROOF("d'"), order, big, small, ratio);
    const char *claim = TEXT("has (y' - %s) %s", term_tag(w, part->right), ordered.value);
    found = OP("meet", found, in_any_direction(w, s->subject, claim, ordered));
  }
  return conclude(w, part, found);
}

piece translate_two_sum(writer *w, const step *s)
{
  const term *sum = s->subject->left;
  const char *grid = spell_format(w->memory, s->subject->rounding.grid);
  piece all = BY("two_sum", "@two_sum_ok",
                 (piece){grid, TEXT("%s _ _ _ %s _ _", grid, term_tag(w, s->equal))},
                 summands_in_order(w, sum, s->commuted),
                 equal_piece(w, s->equal, two_sum_virtual(w->pool, s->subject, s->commuted)),
                 summand_piece(w, sum, s->commuted), summand_piece(w, sum, !s->commuted));
  piece found = s->part == 0 ? BY(NULL, "proj1", all)
                             : BY(NULL, s->part == 1 ? "proj1" : "proj2", BY(NULL, "proj2", all));
  return conclude(w, two_sum_part(w->pool, s->subject, s->commuted, s->equal, s->part), found);
}

piece translate_remainder(writer *w, const step *s)
{
  const term *exact = s->subject->left, *divisor = exact->right;
  rounding how = s->subject->rounding;
  const char *grid = spell_format(w->memory, how.grid);
  piece a = SUMMARY(exact->left), settings = {TEXT("%s %d", grid, how.grid.precision), NULL};
  const char *lemma =
      TEXT("@remainder_of_%s %s %s %d _ _ _ _ %seq_refl", divisor ? "quotient" : "root", grid,
           divisor ? "d'" : spell_ties(how.direction), how.grid.precision, divisor ? "_ " : "");
  piece found = BY("remainder", lemma, settings, a, divisor ? SUMMARY(divisor) : a, SUMMARY(exact),
                   divisor ? (piece){0} : CHECKED);
  if (divisor)
    found = in_any_direction(
        w, s->subject,
        TEXT("has (%s - y' * %s) %s", term_tag(w, exact->left), term_tag(w, divisor), found.value),
        found);
  return conclude(w, remainder_of(w->pool, s->subject), found);
}

piece translate_shifter(writer *w, const step *s)
{
  static const char *const ignores_evens[] = {[ROUND_DN] = "DN_ignores_evens",
                                              [ROUND_UP] = "UP_ignores_evens",
                                              [ROUND_OD] = "OD_ignores_evens",
                                              [ROUND_NE] = "(ties_ignore_evens negb)",
                                              [ROUND_NO] = "(ties_ignore_evens (fun n' => n'))",
                                              [ROUND_ND] = "(ties_ignore_evens (fun _ => false))",
                                              [ROUND_NU] = "(ties_ignore_evens (fun _ => true))"};
  const term *sum = s->subject->left;
  w->module = "Exact";
  return BY(NULL,
            TEXT("@shifter %s (%d) %s %s _ _ %s", rounding_parameter(w, s->subject->rounding).proof,
                 said(w->conclusion)->b->left->rounding.grid.min_exponent, term_tag(w, sum->left),
                 term_tag(w, sum->right), ignores_evens[s->subject->rounding.direction]),
            SUMMARY(sum), SUMMARY(sum->left), CHECKED);
}

piece translate_veltkamp(writer *w, const step *s)
{
  const term *x = s->reference, *factor = term_dyadic(w->pool, 1, s->part);
  format grid = s->subject->rounding.grid;
  w->module = "Veltkamp";
  return evidence(
      BY(NULL,
         TEXT("@veltkamp %s %d %ld %s %s _ _ _ eq_refl", spell_format(w->memory, grid),
              grid.precision, s->part, term_tag(w, x), term_tag(w, factor)),
         equal_piece(w, s->subject->left, term_add(w->pool, term_mul(w->pool, x, factor), x)),
         SUMMARY(x), SUMMARY(factor), CHECKED));
}

piece translate_nearest_candidate(writer *w, const step *s)
{
  w->module = "Exact";
  const char *lemma =
      TEXT("@nearest_candidate_ok %s _ _ _ _", rounding_parameter(w, s->subject->rounding).proof);
  return with_ratio(w, rounding_error_of(w->pool, s->subject), s->reference,
                    BY("nearest_candidate", lemma,
                       relative_piece(w, s->subject->left, s->reference),
                       evidence(SUMMARY(s->reference)), CHECKED));
}
