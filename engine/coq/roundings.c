#include "coq/roundings.h"

#include "kernel/shape.h"
#include "number/summary_rounding.h"

static piece property(writer *w, const term *rounded)
{
  return hypothesis_piece(w, rounding_key(rounded->rounding));
}

piece by_kind(writer *w, const term *rounded, const char *suffix)
{
  static const char *const names[] = {[ROUNDING_DIRECTED] = "directed",
                                      [ROUNDING_FAITHFUL] = "faithful",
                                      [ROUNDING_OPTIONAL] = "optional",
                                      [ROUNDING_FLUSH] = "flushing",
                                      [ROUNDING_RELATIVE] = "relative"};
  rounding how = rounded->rounding;
  const char *settings = how.kind == ROUNDING_FAITHFUL   ? spell_format(w->memory, how.grid)
                         : how.kind == ROUNDING_FLUSH    ? TEXT("(%d)", how.grid.min_exponent)
                         : how.kind == ROUNDING_RELATIVE ? TEXT("%d", how.grid.precision)
                                                         : rounding_parameter(w, how).value;
  const char *name = TEXT("%s%s", names[how.kind], suffix), *x = term_tag(w, rounded->left);
  notation spelling = w->names;
  const char *arguments =
      how.kind == ROUNDING_DIRECTED
          ? x
          : TEXT("%s %s %s", spell_operator(&spelling, rounded), x, property(w, rounded).proof);
  return (piece){value_tag(w, TEXT("(%s %s)", name, settings)),
                 TEXT("(@%s_ok %s %s)", name, settings, arguments)};
}

piece rounder_piece(writer *w, const term *rounded)
{
  return by_kind(w, rounded, "");
}

piece in_any_direction(writer *w, const term *rounded, const char *claim, piece proof)
{
  rounding how = rounded->rounding;
  if (how.kind == ROUNDING_DIRECTED)
    return (piece){proof.value,
                   TEXT("(let d' := %s in %s)", spell_direction(how.direction), proof.proof)};
  return (piece){proof.value, TEXT("(@in_any_direction %s _ %s (fun y' => %s) %s (fun d' => %s))",
                                   spell_format(w->memory, how.grid), term_tag(w, rounded->left),
                                   claim, property(w, rounded).proof, proof.proof)};
}

piece relative_error_piece(writer *w, const term *rounded)
{
  rounding how = rounded->rounding;
  piece operand = SUMMARY(rounded->left);
  if (how.kind != ROUNDING_RELATIVE)
    return OP("relative_deviation", rounder_piece(w, rounded), operand);
  const char *value = TEXT("(relatively %d)", how.grid.precision);
  if (how.grid.min_exponent == NO_MIN_EXPONENT)
    return (piece){value, TEXT("(relatively_ok %s %s)", term_tag(w, rounded->left),
                               property(w, rounded).proof)};
  return (piece){value,
                 BY(NULL, "relatively_above_ok", property(w, rounded), operand, CHECKED).proof};
}

/* Whether the operand of a relative rounding may be where nothing is known of it. */
static bool is_unknown(writer *w, const term *rounded)
{
  const summary *operand = premise_summary(w->k, w->s, rounded->left);
  return summary_relative_error(operand, rounded->rounding).low.infinite;
}

piece rounded_summary(writer *w, const term *rounded)
{
  piece operand = SUMMARY(rounded->left);
  if (rounded->rounding.kind != ROUNDING_RELATIVE)
    return OP("image", rounder_piece(w, rounded), operand);
  return is_unknown(w, rounded)
             ? anything(w, rounded)
             : OP("of_ratio", OP("plus_one", relative_error_piece(w, rounded)), operand);
}

piece unrounded_summary(writer *w, const term *rounded)
{
  if (rounded->rounding.kind != ROUNDING_RELATIVE)
    return OP("preimage", rounder_piece(w, rounded), SUMMARY(rounded));
  if (rounded->rounding.grid.min_exponent != NO_MIN_EXPONENT)
    return anything(w, rounded->left);
  return OP("un_ratio", OP("plus_one", relative_error_piece(w, rounded)), SUMMARY(rounded));
}

static piece error_summary(writer *w, const term *rounded)
{
  piece operand = SUMMARY(rounded->left);
  if (rounded->rounding.kind != ROUNDING_RELATIVE)
    return OP("deviation", rounder_piece(w, rounded), operand);
  return is_unknown(w, rounded) ? anything(w, rounding_error_of(w->pool, rounded))
                                : OP("of_ratio", relative_error_piece(w, rounded), operand);
}

piece translate_rounding_error(writer *w, const step *s)
{
  const term *x = s->subject->left;
  piece found =
      OP("meet", OP("sub", SUMMARY(s->subject), SUMMARY(x)), error_summary(w, s->subject));
  if (is_sum(x) && rounding_is_nearest(s->subject->rounding))
    found = OP("meet", found,
               OP("error_of_sum", rounding_parameter(w, s->subject->rounding), SUMMARY(x->left),
                  summand_piece(w, x, true)));
  return with_summary(w, rounding_error_of(w->pool, s->subject), found);
}

piece translate_operand_plus_error(writer *w, const step *s)
{
  return with_summary(w, s->subject,
                      BY("add", "operand_plus_error", SUMMARY(s->subject->left),
                         difference_piece(w, s->subject, s->subject->left)));
}

piece translate_relative_rounding(writer *w, const step *s)
{
  return with_ratio(w, rounding_error_of(w->pool, s->subject), s->subject->left,
                    relative_error_piece(w, s->subject));
}

piece translate_exact_rounding(writer *w, const step *s)
{
  const term *x = s->subject->left;
  bool known = interval_is_zero(&premise_difference(w->k, s, s->subject, x)->range);
  piece error = known ? difference_piece(w, s->subject, x) : error_summary(w, s->subject);
  return PROOF("(proj2 (eq_difference %s %s) (is_zero_ok %s checked))", term_tag(w, s->subject),
               term_tag(w, x), error.proof);
}
