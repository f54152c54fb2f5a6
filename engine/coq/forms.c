/* Steps on error forms. The file defines each symbol as a real number, and tells Coq the scales. */
#include <string.h>

#include "coq/functions.h"
#include "coq/roundings.h"
#include "kernel/shape.h"
#include "term/dyadic_constant.h"

static piece effort(writer *w)
{
  return parameter(value_tag(w, TEXT("(Effort %ld %ld)", w->k->forms.bits, w->k->forms.cap)));
}

static size_t number_of(const writer *w, uint32_t factor)
{
  return w->symbol_numbers.items[factor_symbol(factor) - 1];
}

static piece monomial_list(writer *w, const monomial *m)
{
  const char *text = "nil";
  for (int i = monomial_length(m); i--;)
    text = TEXT("(%zu%%positive, (%d)%%Z) :: %s", number_of(w, m->factors[i]),
                factor_power(m->factors[i]), text);
  return parameter(value_tag(w, TEXT("(%s : monomial)", text)));
}

/* What the library's `value` unfolds to. */
static const char *monomial_value(writer *w, const monomial *m)
{
  const char *text = "1";
  for (int i = monomial_length(m); i--;)
    text = TEXT("(powerRZ %s (%d) * %s)", w->symbols.items[number_of(w, m->factors[i]) - 1],
                factor_power(m->factors[i]), text);
  return text;
}

/* The number of the symbol that the step has just made. */
static piece new_symbol(writer *w, const char *value)
{
  VECTOR_PUSH(w->memory, w->symbols,
              document_add(&w->file, PART_VALUE, 'v', TEXT(":= %s", value))->tag);
  w->symbol_numbers.count = w->k->forms.symbols.count - 1;
  VECTOR_PUSH(w->memory, w->symbol_numbers, w->symbols.count);
  return parameter(TEXT("%zu", w->symbols.count));
}

static piece constant_form(writer *w, piece range)
{
  return OP("form_constant", PROOF("%s", w->environment->tag), range);
}

static piece form_piece(writer *w, const term *t)
{
  const fact *given = premise(w->s, FACT_FORM, t, NULL);
  return given ? use(w, given) : constant_form(w, SUMMARY(t));
}

static piece result_scale(writer *w)
{
  return monomial_list(w, &said(w->conclusion)->form->scale);
}

static piece rescaled(writer *w, piece found)
{
  return OP("rescale", effort(w), result_scale(w), found);
}

/* A lemma on a new symbol takes the environment, and ends with the symbol's definition. */
static const char *symbol_lemma(writer *w, const char *name)
{
  return TEXT("@%s_ok %s", name, w->environment->tag);
}

static piece inferred(writer *w, int count)
{
  return PROOF("%.*s", 2 * count - 1, "_ _ _ _ _ _ _ _");
}

piece translate_form_symbol(writer *w, const step *s)
{
  piece range = SUMMARY(s->subject);
  if (interval_is_point(&premise_summary(w->k, s, s->subject)->range))
    return constant_form(w, range);
  const term *centre =
      s->centre ? constant_of(w->pool, &premise_summary(w->k, s, s->centre)->range.low) : NULL;
  bool centred = centre && !term_is_integer(centre, 0);
  piece number =
      new_symbol(w, term_tag(w, centred ? term_sub(w->pool, s->subject, centre) : s->subject));
  piece offset = BY("new_symbol", symbol_lemma(w, "new_symbol"), number, inferred(w, 1),
                    centred ? OP("sub", range, SUMMARY(centre)) : range);
  if (!centred)
    return offset;
  return BY(NULL, TEXT("@centred _ %s %s _", term_tag(w, s->subject), term_tag(w, centre)),
            OP("form_add", effort(w), result_scale(w), constant_form(w, SUMMARY(centre)), offset));
}

static piece selection_form(writer *w, const term *t, piece a, piece b)
{
  const term *taken =
      term_select(w->pool, t->condition, term_integer(w->pool, 1), term_integer(w->pool, 0));
  piece change = OP("form_mul", effort(w), OP("form_plus", effort(w), a, OP("form_neg", b)),
                    form_piece(w, taken));
  return BY(NULL, "models_eq", OP("form_add", effort(w), result_scale(w), b, change),
            PROOF("(select_linear %s %s %s)", condition_of(w, t), term_tag(w, t->left),
                  term_tag(w, t->right)));
}

piece translate_form_operation(writer *w, const step *s)
{
  const term *t = s->subject;
  if (t->ground)
    return form_piece(w, t);
  piece a = form_piece(w, t->left), b = t->right ? form_piece(w, t->right) : a, e = effort(w);
  switch (t->kind) {
  case TERM_NEG: return OP("form_neg", a);
  case TERM_ADD: return OP("form_add", e, result_scale(w), a, b);
  case TERM_SUB: return OP("form_sub", e, result_scale(w), a, b);
  case TERM_MUL: return rescaled(w, OP("form_mul", e, a, b));
  case TERM_DIV: return rescaled(w, OP("form_div", e, a, b, SUMMARY(t->right)));
  case TERM_SQRT:
    w->module = "Functions";
    return rescaled(w, OP("root_form", e, a, SUMMARY(t->left)));
  case TERM_FUNCTION: return rescaled(w, function_form(w, t, e, a));
  case TERM_ROUND:
    return BY(NULL, TEXT("@centred _ %s %s _", term_tag(w, t), term_tag(w, t->left)),
              OP("form_add", e, result_scale(w), a, form_piece(w, rounding_error_of(w->pool, t))));
  default: return selection_form(w, t, a, b);
  }
}

static piece undo_quotient(writer *w, const term *t, bool right)
{
  piece divisor = evidence(BY(NULL, "nonzero_ok", SUMMARY(t->right), CHECKED));
  if (right)
    return BY("form_div", "undo_div_right", effort(w), form_piece(w, t->left), form_piece(w, t),
              SUMMARY(t), divisor, CHECKED);
  return BY("form_mul", "undo_div_left", effort(w), form_piece(w, t), form_piece(w, t->right),
            divisor);
}

piece translate_form_operand(writer *w, const step *s)
{
  const term *t = s->subject, *other_term = s->second ? t->left : t->right;
  bool right = s->second;
  piece y = form_piece(w, t), other = other_term ? form_piece(w, other_term) : y, e = effort(w);
  switch (t->kind) {
  case TERM_NEG: return BY("form_neg", "undo_neg", y);
  case TERM_ADD:
    return BY("form_sub", right ? "undo_add_right" : "undo_add_left", e, result_scale(w), y, other);
  case TERM_SUB:
    return right ? BY("form_sub", "undo_sub_right", e, result_scale(w), other, y)
                 : BY("form_add", "undo_sub_left", e, result_scale(w), y, other);
  case TERM_MUL:
    return rescaled(w, BY("form_div", right ? "undo_mul_right" : "undo_mul_left", e, y, other,
                          SUMMARY(other_term), CHECKED));
  case TERM_DIV: return rescaled(w, undo_quotient(w, t, right));
  case TERM_FUNCTION: return rescaled(w, function_operand_form(w, t, e, y));
  default:
    return rescaled(w, BY("form_mul", "undo_root", e, y, y,
                          evidence(BY(NULL, "nonneg_ok", SUMMARY(t->left), CHECKED))));
  }
}

piece translate_form_rounding_error(writer *w, const step *s)
{
  const term *x = s->subject->left, *error = rounding_error_of(w->pool, s->subject);
  piece relative = relative_error_piece(w, s->subject), own = SUMMARY(error);
  if (magnitude_is_zero(said(w->conclusion)->form->size))
    return constant_form(
        w, OP("meet", own,
              OP("of_ratio", relative, OP("form_range", parameter("false"), form_piece(w, x)))));
  /* The new symbol is the first factor of the scale. */
  monomial scale = {{0}};
  memcpy(scale.factors, said(w->conclusion)->form->scale.factors + 1,
         sizeof scale.factors - sizeof *scale.factors);
  piece m = monomial_list(w, &scale), defined = PROOF("eq_refl");
  piece number = new_symbol(w, TEXT("%s / %s", term_tag(w, error), monomial_value(w, &scale)));
  if (s->subject->rounding.kind == ROUNDING_RELATIVE)
    return BY("relative_symbol", symbol_lemma(w, "relative_symbol"), m, number, inferred(w, 5),
              form_piece(w, x), relative, own, defined);
  return BY("rounding_symbol", symbol_lemma(w, "rounding_symbol"), m, number, inferred(w, 7),
            rounder_piece(w, s->subject), SUMMARY(x), form_piece(w, x), relative, own, defined);
}

piece translate_form_of_ratio(writer *w, const step *s)
{
  const fact *given = s->premises[0];
  piece ratio = use(w, given), reference = form_piece(w, said(given)->b);
  if (interval_is_point(&said(given)->ratio))
    return rescaled(w, OP("form_of_factor", effort(w), ratio, reference));
  dyadic middle = form_ratio_centre(&said(given)->ratio);
  const term *centre = constant_of(w->pool, &middle);
  piece number = new_symbol(w, TEXT("ratio_offset %s %s %s", term_tag(w, said(given)->a),
                                    term_tag(w, said(given)->b), term_tag(w, centre)));
  return rescaled(w, BY("form_of_ratio", symbol_lemma(w, "form_of_ratio"), effort(w), number,
                        inferred(w, 6), ratio, reference, SUMMARY(centre), PROOF("eq_refl")));
}

piece translate_form_condense(writer *w, const step *s)
{
  const fact *given = premise(s, FACT_FORM, s->subject, NULL);
  if (!given)
    return refuse(w);
  const form *whole = said(given)->form;
  if ((size_t)s->head == whole->count && magnitude_is_zero(whole->rest))
    return use(w, given);
  const char *head = "nil", *sum = "0", *scale = monomial_value(w, &whole->scale);
  for (size_t i = (size_t)s->head; i--;) {
    const char *coefficient = dyadic_tag(w, &whole->terms[i].coefficient);
    head =
        TEXT("(%s, %s) :: %s", coefficient, monomial_list(w, &whole->terms[i].power).value, head);
    sum = TEXT("(real %s * %s + %s)", coefficient, monomial_value(w, &whole->terms[i].power), sum);
  }
  piece m = monomial_list(w, &whole->scale),
        p = parameter(value_tag(w, TEXT("(%s : polynomial)", head)));
  piece number =
      new_symbol(w, TEXT("(%s - %s * %s) / %s", term_tag(w, s->subject), scale, sum, scale));
  return BY("condense", symbol_lemma(w, "condense"), effort(w), result_scale(w), m, p, number,
            inferred(w, 2), use(w, given), PROOF("eq_refl"));
}

piece translate_summary_of_form(writer *w, const step *s)
{
  return with_summary(
      w, s->subject,
      OP("form_range", parameter(s->fine ? "true" : "false"), form_piece(w, s->subject)));
}

piece translate_ratio_of_forms(writer *w, const step *s)
{
  piece a = form_piece(w, s->subject), b = form_piece(w, s->reference);
  const char *settings = TEXT("%s %s", effort(w).value, s->fine ? "true" : "false");
  const char *found = value_tag(w, TEXT("(forms_ratio %s %s %s)", settings, a.value, b.value));
  return with_ratio(w, s->subject, s->reference,
                    (piece){TEXT("(or_top %s)", found),
                            TEXT("(@forms_ratio_ok _ _ _ _ _ %s %s %s %s eq_refl checked)",
                                 settings, found, a.proof, b.proof)});
}
