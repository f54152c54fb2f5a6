/* In Coq x / 0 is 0, so a bound on a quotient does not say that the quotient exists. In a pragma it
   does, and a script whose hints divide by the same denominator means it too. */
#ifndef GAPPA_COQ_QUOTIENTS_H
#define GAPPA_COQ_QUOTIENTS_H

#include "term/prop.h"

/* The formula, where each hypothesis that bounds a quotient by one of the denominators also says
   that this is not zero. */
const prop *with_defined_quotients(term_pool *pool, const prop *formula,
                                   const term *const *denominators, size_t count);

#endif
