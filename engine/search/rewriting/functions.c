/* Chooses an identity for a real function, by the range of its argument. */
#include "kernel/function_identity.h"
#include "search/analysis/rewriting.h"

static const fact *by_identity(analysis *a, const term *t, long which)
{
  return DERIVE(a, RULE_FUNCTION_IDENTITY, .subject = t, .part = which,
                PREMISES(stored_fact(a, t->left)));
}

/* The identity holds from `edge` upward, and is reached by a reflection from `-edge` downward. */
static const fact *far_out(analysis *a, const term *t, double edge, long which)
{
  const interval *range = &stored_summary(a, t->left)->range;
  if (dyadic_to_double(&range->high, MPFR_RNDU) <= -edge)
    return by_identity(a, t, IDENTITY_REFLECTION);
  return dyadic_to_double(&range->low, MPFR_RNDD) >= edge ? by_identity(a, t, which) : NULL;
}

const fact *restate_function(analysis *a, const term *t)
{
  if (t->function == FUNCTION_ASINH && stored_summary(a, t->left)->range.high.sign < 0)
    return by_identity(a, t, IDENTITY_REFLECTION);
  if (function_is_defined(t->function))
    return by_identity(a, t, IDENTITY_DEFINITION);
  if (t->ground)
    return NULL;
  switch (t->function) {
  case FUNCTION_ATAN: return far_out(a, t, 2, IDENTITY_RECIPROCAL);
  case FUNCTION_ASIN:
  case FUNCTION_ACOS: return far_out(a, t, 0.5001, IDENTITY_HALF_ANGLE);
  default: return NULL;
  }
}
