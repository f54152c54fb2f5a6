/* Intervals of reals. Every operation rounds outward, so its result holds every exact result. */
#ifndef GAPPA_NUMBER_INTERVAL_H
#define GAPPA_NUMBER_INTERVAL_H

#include "number/dyadic.h"

/* An infinite end means no bound. An open end excludes its value; an operation may close it. */
typedef struct {
  dyadic low, high;
  bool low_open, high_open;
} interval;

interval interval_whole(void);
interval interval_between(dyadic low, dyadic high);
interval interval_point(dyadic value);
interval interval_from_long(long value);
interval interval_from_rational(mpq_srcptr value);
/* [-|radius|, |radius|]. */
interval interval_symmetric(dyadic radius);
interval interval_pi(void);

bool interval_is_empty(const interval *x);
bool interval_is_point(const interval *x);
bool interval_is_zero(const interval *x);
bool interval_is_bounded(const interval *x);
bool interval_has_zero(const interval *x);
bool interval_contains(const interval *outer, const interval *inner);
bool interval_contains_rational(const interval *x, mpq_srcptr value);
/* The largest and the smallest absolute value. */
dyadic interval_magnitude(const interval *x);
dyadic interval_mignitude(const interval *x);
/* Rounded up. */
dyadic interval_width(const interval *x);

interval interval_intersect(const interval *a, const interval *b);
interval interval_hull(const interval *a, const interval *b);
/* The hull of the members that belong to the format. It may be empty. */
interval interval_restrict(const interval *x, format grid);

interval interval_neg(const interval *x);
interval interval_abs(const interval *x);
interval interval_scale(const interval *x, long exponent);
interval interval_add(const interval *a, const interval *b);
interval interval_sub(const interval *a, const interval *b);
interval interval_mul(const interval *a, const interval *b);
interval interval_square(const interval *x);
interval interval_add_long(const interval *x, long value);
/* (1 + a) * (1 + b) - 1, for relative errors. */
interval interval_compose(const interval *a, const interval *b);

/* Reducing an angle beyond 2^ANGLE_BITS_LIMIT would take long, and say little. */
enum { ANGLE_BITS_LIMIT = 1 << 15 };

/* The whole line if an operand may leave the domain, where nothing is known of the result. */
interval interval_div(const interval *a, const interval *b);
interval interval_sqrt(const interval *x);
interval interval_function(real_function function, const interval *x);

#endif
