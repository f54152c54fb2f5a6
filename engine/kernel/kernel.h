/* The proof kernel. A fact exists only because a rule derived it here from other facts, so search
   can be as wrong as it likes. A proof is the graph of the steps behind a fact. */
#ifndef GAPPA_KERNEL_KERNEL_H
#define GAPPA_KERNEL_KERNEL_H

#include "evaluate/sweep.h"
#include "kernel/step.h"
#include "number/summary.h"

typedef struct kernel kernel;
typedef struct form form;
struct form_context;

/* A stack of assumptions. A fact holds for all values of the variables that satisfy its scope's. */
typedef struct scope {
  const struct scope *parent;
  const prop *assumption; /* NULL at the root. */
  uint32_t depth, id;
} scope;

typedef enum {
  FACT_FALSE,
  FACT_HOLDS,   /* `holds` is true. */
  FACT_SUMMARY, /* `summary` is true of a: BND, ABS, NZR, FIX and FLT. */
  FACT_RATIO,   /* a = b * r for some r in `ratio`. With a = x - b, it is REL(x, b). */
  FACT_SCALED,  /* `summary` is true of a / b where b is not zero; see scaled.h. */
  FACT_EQUAL,   /* a = b: EQL. */
  FACT_FORM,    /* `form` is an error form of a. */
} fact_kind;

/* What a fact says, and where. Anyone may write one of these, but no rule takes it as a premise. */
typedef struct {
  fact_kind kind;
  bool lasting;    /* The fact is a copy from kernel_keep. */
  bool vanishes;   /* Of a scaled summary: a is zero where b is. */
  uint64_t serial; /* The number of the inference that made it. */
  const scope *scope;
  const term *a, *b;
  union {
    const prop *holds;
    summary summary;
    interval ratio;
    const form *form;
  };
} assertion;

/* A fact starts with its assertion. */
static inline const assertion *said(const fact *given)
{
  return (const assertion *)(const void *)given;
}

/* False for NULL. */
static inline bool fact_is(const fact *given, fact_kind kind)
{
  return given && said(given)->kind == kind;
}

#define INFER(checker, ...) kernel_infer(checker, &(step){.rule = __VA_ARGS__})

kernel *kernel_new(term_pool *pool);
void kernel_free(kernel *k);

const scope *kernel_scope(const kernel *k);
/* A new scope under `parent`. It lasts as long as the kernel. */
const scope *kernel_open(kernel *k, const scope *parent, const prop *assumption);
void kernel_enter(kernel *k, const scope *where);

/* The step's conclusion in the current scope, or NULL if the rule does not apply. It lives until
   kernel_release. A summary that no number fits comes back as FACT_FALSE. */
const fact *kernel_infer(kernel *k, const step *s);
/* A copy that lasts as long as the kernel. Not for forms. */
const fact *kernel_keep(kernel *k, const fact *derived);
void kernel_release(kernel *k);

typedef struct {
  uint64_t steps; /* Work, in units of about one product of two coefficients. */
  uint64_t inferences, evaluations;
} kernel_counters;

kernel_counters *kernel_work(kernel *k);
/* The bytes that its facts and its terms hold. */
size_t kernel_memory(const kernel *k);
/* How the latest RULE_EVALUATION ended, for search to learn from. */
const sweep_result *kernel_last_sweep(const kernel *k);
/* The symbols of the forms that are alive. */
const struct form_context *kernel_forms(const kernel *k);

/* Tests use this to see every conclusion. */
typedef void kernel_observer(void *data, kernel *k, const step *application,
                             const fact *conclusion);
void kernel_observe(kernel *k, kernel_observer *observer, void *data);

/* Hears of all that a replay would have to do again. */
typedef struct {
  void *data;
  void (*inferred)(void *data, const step *application, const fact *conclusion);
  void (*kept)(void *data, const fact *original, const fact *copy);
  void (*offered)(void *data, const prop *claim, const fact *kept);
  void (*released)(void *data);
} kernel_journal;

void kernel_set_journal(kernel *k, kernel_journal journal);
const char *rule_name(rule which);

#endif
