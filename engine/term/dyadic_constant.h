/* Apart from term.h, so that the parser links without the interval arithmetic. */
#ifndef GAPPA_TERM_DYADIC_CONSTANT_H
#define GAPPA_TERM_DYADIC_CONSTANT_H

#include "number/dyadic.h"
#include "term/term.h"

static inline const term *constant_of(term_pool *pool, const dyadic *value)
{
  mpq_t exact;
  mpq_init(exact);
  dyadic_to_rational(exact, value);
  const term *constant = term_rational(pool, exact);
  mpq_clear(exact);
  return constant;
}

#endif
