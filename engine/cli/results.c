#include "cli/results.h"

#include <math.h>
#include <string.h>

#include "cli/source.h"
#include "syntax/print.h"

/* Gappa writes an integer of fewer bits in full, and adds the decimal value from this length on. */
enum { FULL_INTEGER_BITS = 20, EXPLAINED_LENGTH = 5 };

static const char *exact_text(arena *memory, mpfr_srcptr value)
{
  mpz_t odd;
  mpz_init(odd);
  long exponent = mpfr_get_z_2exp(odd, value);
  mp_bitcnt_t zeros = mpz_scan1(odd, 0);
  mpz_tdiv_q_2exp(odd, odd, zeros);
  exponent += (long)zeros;
  char *digits = mpz_get_str(arena_reserve(memory, mpz_sizeinbase(odd, 10) + 2), 10, odd);
  mpz_clear(odd);
  if (exponent > 0 && mpfr_get_exp(value) < FULL_INTEGER_BITS)
    return arena_printf(memory, "%ld", mpfr_get_si(value, MPFR_RNDN));
  return exponent ? arena_printf(memory, "%sb%ld", digits, exponent) : digits;
}

const char *results_number(arena *memory, mpfr_srcptr value)
{
  if (!mpfr_regular_p(value))
    return mpfr_zero_p(value) ? "0" : &"-inf"[mpfr_sgn(value) > 0];
  const char *exact = exact_text(memory, value);
  if (strlen(exact) < EXPLAINED_LENGTH && !strchr(exact, 'b'))
    return exact;
  long exponent;
  double fraction = fabs(mpfr_get_d_2exp(&exponent, value, MPFR_RNDN));
  char decimal[32];
  mpfr_snprintf(decimal, sizeof decimal, "%Rg", value);
  return arena_printf(memory, "%s {%s, %s2^(%g)}", exact, decimal, mpfr_sgn(value) < 0 ? "-" : "",
                      (double)(exponent - 1) + log2(2 * fraction));
}

static const char *end_text(arena *memory, const dyadic *end, long precision, mpfr_rnd_t outward)
{
  mpfr_t view, rounded;
  mpfr_init2(rounded, precision < DYADIC_BITS ? precision : DYADIC_BITS);
  mpfr_set(rounded, dyadic_view(view, end), outward);
  const char *text = results_number(memory, rounded);
  mpfr_clear(rounded);
  return text;
}

static const char *interval_text(arena *memory, const interval *range, long precision)
{
  return arena_printf(memory, "[%s, %s]", end_text(memory, &range->low, precision, MPFR_RNDD),
                      end_text(memory, &range->high, precision, MPFR_RNDU));
}

static void print_enclosures(arena *memory, const script_verdict *verdict, long precision)
{
  const char *heading = "Results:\n";
  bool pointless = false;
  for (size_t i = 0; i < verdict->answers.count; i++) {
    const script_answer *answer = &verdict->answers.items[i];
    const prop *query = answer->query;
    pointless |= answer->pointless;
    if (!answer->answered)
      continue;
    say("%s  %s%s%s in %s\n", heading, print_term(memory, query->a), query->b ? " -/ " : "",
        query->b ? print_term(memory, query->b) : "",
        interval_text(memory, &answer->range, precision));
    heading = "";
  }
  if (pointless && verdict->found.status == OUTCOME_PROVED)
    say("%s  remaining results are pointless, anything can be proved.\n", heading);
}

static const char *property_text(arena *memory, const outcome_claim *claim)
{
  const prop *p = claim->claim;
  if (p->kind == PROP_FIX || p->kind == PROP_FLT)
    return arena_printf(memory, "%s(%s)", p->kind == PROP_FIX ? "FIX" : "FLT",
                        print_term(memory, p->a));
  if (p->kind == PROP_EQ)
    return arena_printf(memory, "EQL(%s, %s)", print_term(memory, p->a), print_term(memory, p->b));
  if (!claim->measured)
    return print_prop(memory, p);
  if (claim->reference)
    return arena_printf(memory, "REL(%s, %s)", print_term(memory, claim->measured),
                        print_term(memory, claim->reference));
  return arena_printf(memory, "BND(%s)", print_term(memory, claim->measured));
}

static void print_failures(arena *memory, const outcome *found, const options *settings)
{
  const char *heading = "Error: some properties were not satisfied:\n";
  for (size_t i = 0; i < found->claims.count; i++) {
    const outcome_claim *claim = &found->claims.items[i];
    prop_kind kind = claim->claim->kind;
    if (claim->proved || (!claim->measured && (kind == PROP_NOT || kind == PROP_FALSE)))
      continue;
    say("%s  %s", heading, property_text(memory, claim));
    heading = "";
    /* An equality with a constant measures its other side. */
    bool subtracts =
        kind == PROP_EQ && claim->measured != claim->claim->a && claim->measured != claim->claim->b;
    if (claim->measured && (kind < PROP_FIX || kind == PROP_ENCLOSE) &&
        !(claim->best.low.infinite && claim->best.high.infinite))
      say(", best%s: %s", subtracts ? " difference" : "",
          interval_text(memory, &claim->best, settings->precision));
    say("\n");
  }
  if (*heading)
    say("Error: no contradiction was found.\n");
  if (found->out_of_memory)
    say("Note: the memory limit of %zu MB ran out; it grows with -Ebudget=N beyond the default.\n",
        work_memory(settings->prover.budget) / 1000000);
  else if (found->status == OUTCOME_BUDGET)
    say("Note: the work limit of %llu steps ran out; raise it with -Ebudget=N.\n",
        (unsigned long long)(settings->prover.budget ? settings->prover.budget : DEFAULT_BUDGET));
}

void results_print(arena *memory, const script_verdict *verdict, const options *settings)
{
  const outcome *found = &verdict->found;
  bool unconstrained = settings->prover.unconstrained;
  for (size_t i = 0; !unconstrained && settings->warn_null_denominator && i < found->assumed.count;
       i++)
    say("Warning: the expression (%s) has been assumed to be nonzero when checking a rewriting "
        "rule.\n",
        print_term(memory, found->assumed.items[i]));
  print_enclosures(memory, verdict, settings->precision);
  if (found->status != OUTCOME_PROVED)
    print_failures(memory, found, settings);
  for (size_t i = 0; unconstrained && i < found->assumed.count; i++)
    say("%s  NZR(%s)\n", i ? "" : "Warning: some properties were assumed:\n",
        print_term(memory, found->assumed.items[i]));
}
