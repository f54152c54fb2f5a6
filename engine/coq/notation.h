/* Terms and propositions in Coq's syntax. */
#ifndef GAPPA_COQ_NOTATION_H
#define GAPPA_COQ_NOTATION_H

#include "coq/document.h"
#include "term/prop.h"

/* A text, and the level of its outermost operator in Coq's grammar. */
typedef struct {
  const char *text;
  int level;
} phrase;

typedef struct notation notation;

/* The callbacks say how an operand is written: by a name, or spelt out in turn. */
struct notation {
  document *file;
  phrase (*term)(notation *, const term *);
  phrase (*prop)(notation *, const prop *);
  map *operators; /* The variables that stand for unknown roundings, by rounding_key. */
  void *data;
  const char *obstacle, *module; /* Set by what was spelt. */
};

phrase spell_term(notation *how, const term *t);
phrase spell_prop(notation *how, const prop *p);
/* The function that t applies to its operands, fit to be an argument. */
const char *spell_operator(notation *how, const term *t);
/* Notes that no file may need what is being spelt, and returns a placeholder. */
const char *spell_lacking(notation *how, const char *what);
/* A proof that the condition of a selection is decidable. */
const char *spell_decision(notation *how, const prop *p);

/* The phrase, in parentheses if its level is above `level`. */
const char *phrase_within(arena *memory, phrase words, int level);
const char *phrase_as_conjunct(arena *memory, phrase words);

/* Coq's numerals of type nat stop here, so a larger power of two is written in thousands. */
enum { LARGEST_NAT = 5000 };

/* A constant is written n, n * 2^k, n / 2^k or n / d. */
typedef struct {
  const char *numerator, *denominator; /* The second may be NULL. */
  long shift;
} constant_spelling;
constant_spelling spell_constant(arena *memory, mpq_srcptr value);

/* Flocq's exponent function, and the support library's names for a format and a direction. */
const char *spell_exponents(arena *memory, format grid);
const char *spell_format(arena *memory, format grid);
const char *spell_direction(direction way);

/* The choice that Flocq's Znearest makes at a tie. */
const char *spell_ties(direction way);
/* Flocq's rounding to the format in the direction, as a function. */
const char *spell_rounding(arena *memory, rounding how);
/* Tells unknown roundings apart, from each other and from the numbers of terms. */
uint64_t rounding_key(rounding how);

#endif
