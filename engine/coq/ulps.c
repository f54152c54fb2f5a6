/* Errors in units in the last place. */
#include "coq/writer.h"

piece translate_error_in_ulps(writer *w, const step *s)
{
  const term *ulp = s->b, *y = s->a->left;
  rounding how = s->a->rounding;
  if (how.kind != ROUNDING_DIRECTED || how.direction != ROUND_NE ||
      !format_equal(how.grid, ulp->grid))
    return refuse(w);
  const char *lemma = TEXT("@error_in_ulps_ok %s %d (fun n' => negb (Z.even n')) %s %s _ _ eq_refl",
                           spell_format(w->memory, how.grid), how.grid.precision,
                           term_tag(w, ulp->left), term_tag(w, y));
  return with_ratio(w, term_sub(w->pool, s->a, ulp->left), ulp,
                    BY("error_in_ulps", lemma, ratio_piece(w, term_sub(w->pool, y, ulp->left), ulp),
                       evidence(SUMMARY(ulp->left)), CHECKED));
}

piece translate_ratio_to_ulp(writer *w, const step *s)
{
  format grid = s->b->grid;
  const char *lemma =
      TEXT("@ratio_to_ulp_ok %s %d _ _ _ eq_refl", spell_format(w->memory, grid), grid.precision);
  return with_ratio(
      w, s->a, s->b,
      BY(TEXT("ratio_to_ulp %d", grid.precision), lemma, ratio_piece(w, s->a, s->b->left)));
}
