#include "coq/writer.h"

#include <stdlib.h>
#include <string.h>

#include "syntax/print.h"

typedef struct {
  const char *value, *tag;
  const scope *where;
} written_fact;

piece apply(writer *w, const char *operation, const char *lemma, const piece *arguments,
            size_t count)
{
  const char *value = operation, *proof = lemma;
  for (size_t i = 0; i < count; i++) {
    if (arguments[i].value && (operation || !value))
      value = operation ? TEXT("%s %s", value, arguments[i].value) : arguments[i].value;
    if (arguments[i].proof)
      proof = TEXT("%s %s", proof, arguments[i].proof);
  }
  return (piece){operation ? TEXT("(%s)", value) : value, TEXT("(%s)", proof)};
}

piece parameter(const char *text)
{
  return (piece){text, text};
}

piece evidence(piece given)
{
  return (piece){NULL, given.proof};
}

piece refuse(writer *w)
{
  w->refused = true;
  return parameter("_");
}

piece rounding_parameter(writer *w, rounding how)
{
  return parameter(
      TEXT("%s %s", spell_format(w->memory, how.grid), spell_direction(how.direction)));
}

definition *define_spelt(writer *w, notation *how, part where, char letter, const char *text)
{
  definition *added = document_add(&w->file, where, letter, text);
  added->obstacle = how->obstacle ? how->obstacle : added->obstacle;
  added->module = how->module ? how->module : added->module;
  return added;
}

const char *term_tag(writer *w, const term *t)
{
  const char *tag = map_get(&w->tags, t->id);
  if (!tag) {
    notation how = w->names;
    const char *text = spell_term(&how, t).text;
    tag = define_spelt(w, &how, PART_VALUE, 't', TEXT(":= %s", text))->tag;
    map_put(w->memory, &w->tags, t->id, tag);
  }
  return tag;
}

const prop *resolved(const writer *w, const prop *p)
{
  const prop *answer = map_get(&w->enclosures, p->id);
  return answer ? answer : p;
}

const char *prop_tag(writer *w, const prop *p)
{
  const char *tag = map_get(&w->tags, p->id);
  if (!tag) {
    notation how = w->names;
    const char *text = spell_prop(&how, resolved(w, p)).text;
    tag = define_spelt(w, &how, PART_VALUE, 'p', TEXT(":= %s", text))->tag;
    map_put(w->memory, &w->tags, p->id, tag);
  }
  return tag;
}

static phrase name_term(notation *how, const term *t)
{
  return (phrase){term_tag(how->data, t), 0};
}

static phrase name_prop(notation *how, const prop *p)
{
  return (phrase){prop_tag(how->data, p), 0};
}

void writer_init(writer *w, arena *memory, term_pool *pool)
{
  *w = (writer){.memory = memory, .pool = pool, .file.memory = memory};
  w->names = (notation){.file = &w->file,
                        .term = name_term,
                        .prop = name_prop,
                        .operators = &w->operators,
                        .data = w};
}

const char *value_tag(writer *w, const char *value)
{
  if (*value != '(')
    return value;
  const char *text = TEXT(":= %.*s", (int)strlen(value) - 2, value + 1);
  definition *added = document_add(&w->file, PART_VALUE, 's', text);
  added->in_place = value;
  return added->tag;
}

const char *dyadic_tag(writer *w, const dyadic *value)
{
  if (!value->sign)
    return "d0";
  mpfr_t view;
  mpz_t mantissa;
  mpz_init(mantissa);
  long exponent = mpfr_get_z_2exp(mantissa, dyadic_view(view, value));
  mp_bitcnt_t zeros = mpz_scan1(mantissa, 0);
  mpz_tdiv_q_2exp(mantissa, mantissa, zeros);
  const char *digits =
      mpz_get_str(arena_reserve(w->memory, mpz_sizeinbase(mantissa, 10) + 2), 10, mantissa);
  mpz_clear(mantissa);
  return value_tag(w, TEXT("(dy (%s) (%ld))", digits, exponent + (long)zeros));
}

/* Scopes are numbered apart from terms. */
const char *context_tag(writer *w, const scope *where)
{
  if (!where->parent)
    return w->root_context;
  uint64_t key = (uint64_t)where->id << 32;
  const char *tag = map_get(&w->tags, key);
  if (!tag) {
    const char *outer = context_tag(w, where->parent);
    tag = document_add(&w->file, PART_VALUE, 'c',
                       TEXT(":= %s /\\ %s", outer, prop_tag(w, where->assumption)))
              ->tag;
    map_put(w->memory, &w->tags, key, tag);
  }
  return tag;
}

/* From h', the assumptions of a scope, to those of one around it. */
static const char *weaken(writer *w, const scope *inner, const scope *outer)
{
  if (inner == outer)
    return "h'";
  uint64_t key = (uint64_t)inner->id << 32 | (outer->id + 1);
  const char *tag = map_get(&w->tags, key);
  if (!tag) {
    const char *rest = weaken(w, inner->parent, outer), *from = context_tag(w, inner);
    tag = document_add(
              &w->file, PART_FACT, 'u',
              TEXT("(h' : %s) : %s := let h' := proj1 h' in %s", from, context_tag(w, outer), rest))
              ->tag;
    map_put(w->memory, &w->tags, key, tag);
  }
  return TEXT("(%s h')", tag);
}

piece hypothesis_piece(writer *w, uint64_t key)
{
  const char *proof = map_get(&w->hypotheses, key);
  const scope *root = w->where;
  while (root->parent)
    root = root->parent;
  return proof ? PROOF("(let h' := %s in %s)", weaken(w, w->where, root), proof) : refuse(w);
}

const char *condition_of(writer *w, const term *selection)
{
  notation how = w->names;
  return spell_decision(&how, selection->condition);
}

static const written_fact *written(const writer *w, const fact *given)
{
  return map_get(&w->facts, said(given)->serial);
}

const scope *scope_of(const writer *w, const fact *given)
{
  return written(w, given)->where;
}

piece use_within(writer *w, const fact *given, const scope *where)
{
  const written_fact *known = written(w, given);
  return (piece){known->value, TEXT("(%s %s)", known->tag, weaken(w, where, known->where))};
}

piece use(writer *w, const fact *given)
{
  return given ? use_within(w, given, w->where) : refuse(w);
}

static piece power_piece(writer *w, long exponent)
{
  return exponent <= LARGEST_NAT ? OP("power_of_two", parameter(TEXT("%ld", exponent)))
                                 : OP("large_power_of_two",
                                      parameter(TEXT("%ld %ld", exponent / 1000, exponent % 1000)));
}

static piece constant_piece(writer *w, const term *t)
{
  constant_spelling c = spell_constant(w->memory, t->value);
  piece found = OP("integer", parameter(c.numerator));
  if (c.denominator)
    found = OP("div", found, OP("integer", parameter(c.denominator)));
  else if (c.shift)
    found = OP(c.shift < 0 ? "div" : "mul", found, power_piece(w, labs(c.shift)));
  const char *value = value_tag(w, found.value);
  const char *text = TEXT(": has %s %s := %s", term_tag(w, t), value, found.proof);
  return (piece){value, document_add(&w->file, PART_FACT, 'f', text)->tag};
}

piece anything(writer *w, const term *t)
{
  return (piece){"top", TEXT("(top_ok %s)", term_tag(w, t))};
}

piece summary_piece(writer *w, const term *t)
{
  const fact *given = premise(w->s, FACT_SUMMARY, t, NULL);
  if (given)
    return use(w, given);
  return t->kind == TERM_CONSTANT ? constant_piece(w, t) : anything(w, t);
}

piece difference_piece(writer *w, const term *a, const term *b)
{
  return a == b ? (piece){"zero", TEXT("(self_difference %s)", term_tag(w, a))}
                : summary_piece(w, term_sub(w->pool, a, b));
}

piece ratio_piece(writer *w, const term *a, const term *b)
{
  return use(w, premise(w->s, FACT_RATIO, a, b));
}

piece relative_piece(writer *w, const term *a, const term *b)
{
  return a == b ? (piece){"zero", TEXT("(relative_self %s)", term_tag(w, a))}
                : ratio_piece(w, term_sub(w->pool, a, b), b);
}

piece holds_piece(writer *w, const prop *p)
{
  for (size_t i = 0; i < w->s->premise_count; i++)
    if (said(w->s->premises[i])->kind == FACT_HOLDS && said(w->s->premises[i])->holds == p)
      return use(w, w->s->premises[i]);
  return refuse(w);
}

piece equal_piece(writer *w, const term *a, const term *b)
{
  if (a == b)
    return PROOF("(@eq_refl R %s)", term_tag(w, a));
  const fact *forward = premise(w->s, FACT_EQUAL, a, b);
  return forward ? use(w, forward) : BY(NULL, "eq_sym", use(w, premise(w->s, FACT_EQUAL, b, a)));
}

bool follows_from(writer *w, fact_kind kind, bool (*check)(assertion *, kernel *, const step *))
{
  const step *s = w->s;
  const fact **kept = ARENA_NEW(w->memory, const fact *, s->premise_count);
  step narrowed = *s;
  narrowed.premises = kept;
  narrowed.premise_count = 0;
  for (size_t i = 0; i < s->premise_count; i++)
    if (said(s->premises[i])->kind == FACT_SUMMARY || said(s->premises[i])->kind == kind)
      kept[narrowed.premise_count++] = s->premises[i];
  assertion unused;
  return check(&unused, w->k, &narrowed);
}

piece with_summary(writer *w, const term *t, piece found)
{
  if (t->kind == TERM_CONSTANT || premise(w->s, FACT_SUMMARY, t, NULL))
    found = OP("meet", summary_piece(w, t), found);
  return said(w->conclusion)->kind == FACT_FALSE ? evidence(BY(NULL, "empty_ok", found, CHECKED))
                                                 : found;
}

piece with_ratio(writer *w, const term *a, const term *b, piece found)
{
  if (said(w->conclusion)->kind == FACT_FALSE)
    return evidence(BY(NULL, "ratio_empty", found, CHECKED));
  if (!premise(w->s, FACT_RATIO, a, b))
    return found;
  if (said(w->conclusion)->kind == FACT_SUMMARY)
    return (piece){"zero", BY(NULL, "ratio_disjoint", ratio_piece(w, a, b), found, CHECKED).proof};
  return OP("ratio_meet", ratio_piece(w, a, b), found);
}

static const char *claim_of(writer *w, const fact *f, const char *value)
{
  switch (said(f)->kind) {
  case FACT_FALSE: return "False";
  case FACT_HOLDS: return prop_tag(w, said(f)->holds);
  case FACT_SUMMARY: return TEXT("has %s %s", term_tag(w, said(f)->a), value);
  case FACT_RATIO:
    return TEXT("ratio %s %s %s", term_tag(w, said(f)->a), term_tag(w, said(f)->b), value);
  case FACT_SCALED:
    return TEXT("scaled %s %s %s", term_tag(w, said(f)->a), term_tag(w, said(f)->b), value);
  case FACT_EQUAL: return TEXT("%s = %s", term_tag(w, said(f)->a), term_tag(w, said(f)->b));
  case FACT_FORM:
    return TEXT("models %s %s %s", w->environment->tag, term_tag(w, said(f)->a), value);
  }
  return NULL;
}

void writer_conclude(writer *w, piece proof)
{
  const fact *f = w->conclusion;
  bool valued = fact_is(f, FACT_SCALED) || said(f)->kind == FACT_SUMMARY ||
                said(f)->kind == FACT_RATIO || said(f)->kind == FACT_FORM;
  written_fact result = {valued ? value_tag(w, proof.value ? proof.value : "_") : NULL, NULL,
                         w->where};
  const char *claim = claim_of(w, f, result.value);
  definition *added =
      document_add(&w->file, PART_FACT, 'f',
                   TEXT("(h' : %s) : %s := %s", context_tag(w, w->where), claim, proof.proof));
  added->module = w->module;
  added->in_place = TEXT("%s : %s", proof.proof, claim);
  added->value = result.value;
  result.tag = added->tag;
  if (w->refused && !added->obstacle) {
    const term *subject = w->s->subject ? w->s->subject : said(f)->a;
    added->obstacle =
        TEXT("the step '%s'%s%s has no counterpart in the Coq library", rule_name(w->s->rule),
             subject ? " on " : "", subject ? print_term(w->memory, subject) : "");
  }
  map_put(w->memory, &w->facts, said(f)->serial, arena_copy(w->memory, &result, sizeof result));
}
