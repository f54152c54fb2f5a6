/* What the rules share. Private to kernel/, and to coq/, which reads steps as the rules do. */
#ifndef GAPPA_KERNEL_RULE_H
#define GAPPA_KERNEL_RULE_H

#include "kernel/form.h"
#include "kernel/kernel.h"
#include "number/series.h"

struct fact {
  assertion said;
};

struct kernel {
  term_pool *pool;
  arena lasting, scratch;
  const scope *current;
  VECTOR(const scope *) path; /* The current scope's ancestors, by depth. */
  uint32_t scope_count;
  map constants, identities, tables, offers;
  summary unknown;
  form_context forms;
  kernel_counters work;
  sweep_result last_sweep;
  kernel_journal journal;
  kernel_observer *observer;
  void *observer_data;
};

/* A rule fills in `out` and returns true, or returns false if it does not apply. */
#define RULE_DECLARATION(constant, function, upward)                                               \
  bool rule_##function(assertion *out, kernel *k, const step *s);
RULE_LIST(RULE_DECLARATION)

/* The first premise of this kind on these terms, or NULL. */
const fact *premise(const step *s, fact_kind kind, const term *a, const term *b);
/* Never NULL. A constant needs no premise. */
const summary *premise_summary(kernel *k, const step *s, const term *t);
const summary *premise_difference(kernel *k, const step *s, const term *a, const term *b);
/* The whole line would not do as a default: a ratio says that a is zero where b is. */
const interval *premise_ratio(const step *s, const term *a, const term *b);
const interval *premise_relative(kernel *k, const step *s, const term *a, const term *b);
bool premise_holds(const step *s, const prop *p);
/* Also true of a term and itself. */
bool premise_equal(const step *s, const term *a, const term *b);

/* These two also keep what a premise already said of the same terms. */
bool conclude_summary(assertion *out, kernel *k, const step *s, const term *t, summary found);
bool conclude_ratio(assertion *out, const step *s, const term *a, const term *b, interval found);
bool conclude_holds(assertion *out, const prop *p);
bool conclude_equal(assertion *out, const term *a, const term *b);
/* t is a member of the format. */
bool conclude_member(assertion *out, kernel *k, const step *s, const term *t, format grid);

#endif
