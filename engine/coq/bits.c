#include "coq/bits.h"

#include "kernel/shape.h"

const char *spell_bit_operator(notation *how, const term *t)
{
  return spell_lacking(how, t->kind == TERM_TABLE ? "a table"
                            : t->kind == TERM_EXPONENT
                                ? "the exponent of a number"
                                : "the bits of an encoding or of an integer");
}

piece bits_summary(writer *w, const term *t)
{
  (void)t;
  return refuse(w);
}

piece bits_operand_summary(writer *w, const term *t, bool right)
{
  return anything(w, right ? t->right : t->left);
}

piece with_significand(writer *w, const term *t, piece product)
{
  return is_significand(t) ? refuse(w) : product;
}

piece table_entry_piece(writer *w, const term *t)
{
  (void)t;
  return refuse(w);
}

piece ignores_sign_piece(writer *w, const term *t)
{
  (void)t;
  return refuse(w);
}

piece translate_shift_rounding(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_nested_floor(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_power_of_sum(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_encoding(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_decoding(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_bitwise(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_distance_to_integers(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}

piece translate_scale_out(writer *w, const step *s)
{
  (void)s;
  return refuse(w);
}
