#include "verify/budget.h"

/* A tiny budget still finds an easy counterexample and explains it. */
enum { LEAST_SAMPLING = 400000, MOST_SAMPLING = 6000000, LEAST_REMARKS = 4000000 };

static uint64_t most_of(uint64_t a, uint64_t b)
{
  return a > b ? a : b;
}

static uint64_t full_search(const budget *funds)
{
  return least_of(most_of(funds->steps, funds->reduced ? 0 : LEAST_SAMPLING), MOST_SAMPLING);
}

budget budget_for(uint64_t steps, size_t copies)
{
  budget funds = {steps, .proofs.limit = steps, .copies = copies, .copies_left = copies};
  /* The side goals and the conclusion take up to two searches each. */
  funds.sampling.limit = 4 * full_search(&funds);
  return funds;
}

budget budget_after_failure(uint64_t steps, size_t copies, size_t functions)
{
  budget funds = budget_for(most_of(steps / 16 / functions, 1), copies);
  funds.reduced = true;
  funds.sampling.limit = 2 * full_search(&funds);
  return funds;
}

/* Those steps come with more in small proofs, which the count leaves out. */
void budget_note_unrolling(budget *funds, uint64_t steps)
{
  enum { FEW_COPIES = 16, FEW_STEPS = 2000000, WEIGHT = 3 };
  if (funds->copies > FEW_COPIES && steps > FEW_STEPS)
    funds->proofs.limit -= WEIGHT * least_of(steps, funds->proofs.limit / 4);
}

void budget_note_refutation(budget *funds)
{
  funds->proofs.limit = least_of(funds->proofs.limit, funds->proofs.spent + funds->steps / 8);
  funds->sampling.limit =
      least_of(funds->sampling.limit, funds->sampling.spent + full_search(funds));
}

uint64_t budget_for_sampling(const budget *funds)
{
  enum { LEAST_USEFUL = 20000 };
  uint64_t left = account_left(&funds->sampling), full = full_search(funds);
  /* Half of the account goes to the first copies that need it, and the rest is spread evenly. */
  if (funds->sampling.spent < funds->sampling.limit / 2)
    return full;
  return least_of(least_of(full, left),
                  most_of(left / most_of(funds->copies_left, 1), LEAST_USEFUL));
}

void budget_open_remarks(budget *funds, bool failed)
{
  uint64_t quarter = funds->steps / 4;
  uint64_t overdraft = funds->proofs.spent - least_of(funds->proofs.spent, funds->steps);
  uint64_t extra = failed ? 0 : 2 * quarter - least_of(overdraft, 2 * quarter);
  funds->remarks.limit = most_of(quarter + extra, funds->reduced ? 0 : LEAST_REMARKS);
}

uint64_t budget_spent(const budget *funds)
{
  return funds->proofs.spent + funds->sampling.spent;
}
