/* What the translations of the rules share. Private to coq/.

   A certificate holds no summary and no form: Coq computes each from its premises, as the kernel
   did, with more bits. So a step is two expressions of one shape, its value and its proof. */
#ifndef GAPPA_COQ_WRITER_H
#define GAPPA_COQ_WRITER_H

#include "coq/notation.h"
#include "kernel/rule.h"

/* Either may be NULL: a proposition has no value, and a parameter of a value has no proof. */
typedef struct {
  const char *value, *proof;
} piece;

typedef struct {
  arena *memory;
  term_pool *pool;
  document file;
  notation names; /* Writes each operand as the tag of its definition. */
  map tags, operators, enclosures, facts;
  map hypotheses; /* The proofs of what the theorem assumes of variables and unknown roundings. */
  const char *root_context;
  VECTOR(const char *) symbols; /* The values of all symbols, by their number in the file less 1. */
  VECTOR(size_t) symbol_numbers; /* Those numbers, by the kernel's, which it uses again. */
  definition *environment;
  /* The step at hand, and the outermost scope in which its premises hold. */
  kernel *k;
  const step *s;
  const fact *conclusion;
  const scope *where;
  const char *module;
  bool refused;
} writer;

#define TEXT(...) arena_printf(w->memory, __VA_ARGS__)
#define PROOF(...) ((piece){NULL, TEXT(__VA_ARGS__)})
#define PIECES(...)                                                                                \
  (const piece[]){__VA_ARGS__}, sizeof((const piece[]){__VA_ARGS__}) / sizeof(piece)
/* The library's operation, with the lemma of the same name and _ok. */
#define OP(name, ...) apply(w, name, TEXT("%s_ok", name), PIECES(__VA_ARGS__))
/* An operation with another lemma. With no operation, the value is the first argument's. */
#define BY(name, lemma, ...) apply(w, name, lemma, PIECES(__VA_ARGS__))

piece apply(writer *w, const char *operation, const char *lemma, const piece *arguments,
            size_t count);
/* An argument of both an operation and its lemma, and one of the lemma alone. */
piece parameter(const char *text);
piece evidence(piece given);
#define SUMMARY(t) summary_piece(w, t)
/* A side condition, which Coq evaluates. */
#define CHECKED ((piece){NULL, "checked"})
/* The step has no translation. */
piece refuse(writer *w);

const char *term_tag(writer *w, const term *t);
const char *prop_tag(writer *w, const prop *p);
const char *value_tag(writer *w, const char *value);
const char *context_tag(writer *w, const scope *where);
/* That a selection's condition is decidable. */
const char *condition_of(writer *w, const term *selection);

/* The proposition, with the ends that were found if it asks for an enclosure. */
const prop *resolved(const writer *w, const prop *p);
/* Gives the words of a named definition the obstacle and the module that spelling them found. */
definition *define_spelt(writer *w, notation *how, part where, char letter, const char *text);
void writer_init(writer *w, arena *memory, term_pool *pool);
/* Records the fact that the piece proves. */
void writer_conclude(writer *w, piece proof);
/* The outermost scope in which the fact's translation holds. */
const scope *scope_of(const writer *w, const fact *given);

/* The premises of the step at hand, found as the kernel finds them. */
piece use(writer *w, const fact *given);
piece use_within(writer *w, const fact *given, const scope *where);
piece summary_piece(writer *w, const term *t);
/* The summary that says nothing. */
piece anything(writer *w, const term *t);
piece difference_piece(writer *w, const term *a, const term *b);
piece ratio_piece(writer *w, const term *a, const term *b);
piece relative_piece(writer *w, const term *a, const term *b);
piece holds_piece(writer *w, const prop *p);
piece equal_piece(writer *w, const term *a, const term *b);
/* Whether the rule takes the step with its summaries and one more kind of premise alone. */
bool follows_from(writer *w, fact_kind kind, bool (*check)(assertion *, kernel *, const step *));
/* These two add what a premise already said, like the kernel's conclude_summary and conclude_ratio.
 */
piece with_summary(writer *w, const term *t, piece found);
piece with_ratio(writer *w, const term *a, const term *b, piece found);

/* What the theorem assumes of a variable or an unknown rounding, by the key of `hypotheses`. */
piece hypothesis_piece(writer *w, uint64_t key);
/* A directed rounding's format and direction, as a parameter. */
piece rounding_parameter(writer *w, rounding how);
/* A number, as a value of the library's type dyadic. */
const char *dyadic_tag(writer *w, const dyadic *value);

/* In numbers.c. The summary of t from those of its operands, and that of a signed summand. */
piece operation_summary(writer *w, const term *t);
piece summand_piece(writer *w, const term *sum, bool second);

/* In algebra.c. A proof of `goal` from the pieces that prove `given`, by a tactic, in a lemma where
   each term is a variable unless it is a constant or `opens` says otherwise. */
typedef struct {
  const prop *given;
  piece proof;
} assumption;
typedef bool opener(const void *data, const term *t);
piece by_tactic(writer *w, const prop *goal, const assumption *given, size_t count, opener *opens,
                const void *data, const char *tactic);
/* a = b, by the axioms of a field. */
piece by_algebra(writer *w, const term *a, const term *b);

/* Each rule has a translation, which may refuse. */
#define TRANSLATION_DECLARATION(constant, function, upward)                                        \
  piece translate_##function(writer *w, const step *s);
RULE_LIST(TRANSLATION_DECLARATION)

#endif
