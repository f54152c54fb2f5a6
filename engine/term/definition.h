/* The real functions that are defined by others. */
#ifndef GAPPA_TERM_DEFINITION_H
#define GAPPA_TERM_DEFINITION_H

#include "term/prop.h"

/* What f(x) stands for, or NULL unless function_is_defined(f). Outside its domain too, such a
   function has the value of its definition. */
const term *term_definition(term_pool *pool, real_function function, const term *x);
/* That x is in the function's domain. */
const prop *prop_in_domain(term_pool *pool, real_function function, const term *x);

/* The functions of two arguments, which are only spellings. atan2(0, 0) is 0. */
const term *term_hypot(term_pool *pool, const term *x, const term *y);
const term *term_fmod(term_pool *pool, const term *x, const term *y);
const term *term_atan2(term_pool *pool, const term *y, const term *x);
const term *term_atan2pi(term_pool *pool, const term *y, const term *x);

#endif
