/* A sum z of a and b either cancels, with |z| at most |a| and |b|, and is then exact; or it is
   larger than one of them, and then at least half of the other. In each case the rounding errors
   that follow have a size in the first bit of one known term. */
#include "kernel/shape.h"
#include "search/analysis/error_bounds.h"
#include "search/analysis/exact.h"
#include "search/cases/case.h"

enum { CANCELLATION_SPLITS = 12 };

static const prop *order_to_decide(analysis *a, const term *sum)
{
  const term *operands[] = {without_sign(sum->right), without_sign(sum->left)};
  const prop *open = NULL;
  for (int i = 0; i < 2; i++) {
    relate_by_units(a, operands[i], operands[!i], false);
    if (operands[i]->ground || ratio_is_within(ratio_of(a, operands[i], operands[!i], false), -2) ||
        ratio_is_within(stored_ratio(a, operands[i], sum), 0))
      return NULL;
    if (!open && !ratio_is_within(stored_ratio(a, sum, operands[i]), 0))
      open = prop_le(a->pool, term_abs(a->pool, sum), term_abs(a->pool, operands[i]));
  }
  return open && !map_get(&a->given.truths, open->id) ? open : NULL;
}

const prop *cancellation_to_decide(analysis *a, const proof_case *c, const cone *found)
{
  int earlier = 0;
  for (; c->parent; c = c->parent)
    earlier += c->origin.on_cancellation;
  const prop *first = NULL;
  uint32_t depth = UINT32_MAX;
  for (size_t i = 0; i < found->rounded_sums.count && earlier < CANCELLATION_SPLITS; i++) {
    const term *sum = found->rounded_sums.items[i];
    const prop *order = sum->depth < depth && !is_low_part(a, sum) ? order_to_decide(a, sum) : NULL;
    first = order ? order : first;
    depth = order ? sum->depth : depth;
  }
  return first;
}
