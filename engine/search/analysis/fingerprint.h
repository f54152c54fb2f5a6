/* A term's value modulo a prime, with a random value for all that is not a ring operation. Terms
   that are equal as polynomials have one fingerprint, so a table finds the identities that the
   kernel then checks. A term's shape is the same with its roundings removed, and its skeleton its
   tree with no roundings, signs or constants. */
#ifndef GAPPA_SEARCH_ANALYSIS_FINGERPRINT_H
#define GAPPA_SEARCH_ANALYSIS_FINGERPRINT_H

#include "search/analysis/analysis.h"

/* The entry, with its fingerprint, its shape and its flags. */
const term_entry *hashed_entry(prover *p, const term *t);
uint64_t fingerprint_of(prover *p, const term *t);

uint64_t residue_add(uint64_t a, uint64_t b);
uint64_t residue_sub(uint64_t a, uint64_t b);
uint64_t residue_mul(uint64_t a, uint64_t b);
/* The same for a residue and its negation. */
uint64_t residue_key(uint64_t a);

#endif
