#include "coq/functions.h"

const char *spell_function(notation *how, real_function function)
{
  const char *name = function_name(function);
  how->module = "Functions";
  switch (function) {
  case FUNCTION_LOG: return "ln";
  case FUNCTION_ERF:
  case FUNCTION_CBRT: return spell_lacking(how, name);
  default: return name;
  }
}

static const char *operation(writer *w, real_function function, const char *suffix)
{
  bool has_form =
      function < FUNCTION_ASIN || function == FUNCTION_SINH || function == FUNCTION_COSH;
  if (!has_form && (function != FUNCTION_ATAN || *suffix != 'r'))
    refuse(w);
  return TEXT("%s_%s", function_name(function), suffix);
}

piece function_summary(writer *w, const term *t)
{
  return OP(operation(w, t->function, "range"), SUMMARY(t->left));
}

piece function_operand_summary(writer *w, const term *t)
{
  if (t->function == FUNCTION_EXP)
    return OP("un_exp", SUMMARY(t));
  if (t->function == FUNCTION_LOG)
    return OP("un_log", SUMMARY(t), SUMMARY(t->left));
  return t->function <= FUNCTION_LOG10 && t->function != FUNCTION_EXPM1 ? refuse(w)
                                                                        : anything(w, t->left);
}

piece function_form(writer *w, const term *t, piece effort, piece operand)
{
  return OP(operation(w, t->function, "of_form"), effort, operand, SUMMARY(t->left));
}

piece function_operand_form(writer *w, const term *t, piece effort, piece result)
{
  (void)t, (void)effort, (void)result;
  return refuse(w);
}

piece translate_reduce_function(writer *w, const step *s)
{
  const term *t = s->a;
  /* Coq defines these two as what the kernel rewrites them to. */
  if (t->kind == TERM_POW || t->function == FUNCTION_LOG1P)
    return equal_piece(w, t, t);
  w->module = "Reduction";
  const char *lemma = TEXT("@%s_reduced %s %s", function_name(t->function), term_tag(w, t->left),
                           term_tag(w, s->b));
  piece integer = BY(NULL, "only_integers_ok", SUMMARY(s->b), CHECKED);
  if (t->function < FUNCTION_LOG || t->function > FUNCTION_LOG10)
    return BY(NULL, lemma, integer);
  return BY(NULL, lemma, integer, BY(NULL, "is_positive_ok", SUMMARY(t->left), CHECKED));
}
