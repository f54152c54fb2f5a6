/* The values of symbolic execution, and what every operation on them needs to know. */
#ifndef GAPPA_PROGRAM_VALUES_VALUE_H
#define GAPPA_PROGRAM_VALUES_VALUE_H

#include "program/paths/dependency.h"
#include "program/values/fold.h"

typedef struct object object;
typedef struct definition definition;
typedef struct recipe recipe;
typedef struct spoiling spoiling;
typedef struct value value;

/* How the sign of a float follows from `parent`, if the float is zero. */
typedef enum { ZERO_UNKNOWN, ZERO_SAME, ZERO_OPPOSITE } zero_rule;

/* A value of type GAPPA_OPAQUE is a real number, such as a `let`'s. */
struct value {
  gappa_type type;
  /* An integer's is congruent to it modulo 2^bits, so that a chain of operations wraps once. An
     address's is its offset in `base`. A float's encodes infinities and NaNs as goal.h says. */
  const term *number;
  const dependency *needs;

  /* The value is `then` where `choice` holds. Kept for floats, and for addresses in different
     objects, which have no number. */
  const condition *choice;
  const value *then, *otherwise;

  /* Floats and reals. */
  const prop *finite, *nan;
  const term *real; /* Equal to `number` if that is finite, and often simpler. */
  bool excess;      /* It may not have been rounded to its type yet. */
  bool strict;      /* If anything that it needs went wrong, the machine's value is not finite. */
  spoiling *spoils; /* If not NULL, it was computed from inputs that may not be finite. */
  const recipe *made_by; /* Only where special values are followed. */
  zero_rule zero;
  const value *parent;

  /* Integers. */
  const term *low, *high; /* Constants that enclose `number`. */
  const term *ones;       /* A constant that has every bit that the value may have. */
  const condition *truth; /* If not NULL, the value is 1 where this holds and 0 elsewhere. */
  const value *source;    /* If not NULL, these are its bits from `shift` up. */
  int shift;
  object *base;
  bool from_address; /* An address went into it, so it may carry one into another object. */

  /* Filled in on first use. */
  const term *zero_sign; /* 0 or 1. */
  const value *normal, *followed;
  const value *seen;   /* What pragmas see of it. */
  const term *spelled; /* What stands for it in a pragma. */
};

typedef struct {
  goal_set *set;
  const gappa_unit *unit;
  term_pool *pool;
  arena *memory;
  logic logic;
  const condition *path;
  const origin *here;
  uint32_t flags, semantics;  /* Of the instruction and its function. */
  bool keeps_roundings;       /* Even those of constants, for `exact` to remove. */
  map finite;                 /* The path on which a hypothesis makes a `finite` true. */
  map bounded;                /* Each `finite` that some hypothesis speaks of. */
  map pointees, progressions; /* By term. */
  map homes;                  /* The region of each variable that is memory on entry. */
  uint32_t objects;

  /* For rounding_mode.c. */
  const definition *modes; /* NULL for rounding to nearest. */
  bool mode_may_lag; /* The program sets it, and the compiler may move arithmetic across that. */
  bool mode_was_read;

  /* For float_follow.c. If not NULL, it guesses whether nothing in `needs` goes wrong on the path.
   */
  bool (*goes_right)(void *data, const dependency *needs);
  void *goes_right_data;

  VECTOR(const object *) escapes; /* Those that were private, in the order of their escape. */
} machine;

#define TYPE_REAL ((gappa_type){.kind = GAPPA_OPAQUE})

static inline gappa_type type_unsigned(int bits)
{
  return (gappa_type){.kind = GAPPA_INTEGER, .bits = (uint16_t)bits};
}

static inline gappa_type type_signed(int bits)
{
  return (gappa_type){.kind = GAPPA_INTEGER, .bits = (uint16_t)bits, .is_signed = true};
}

static inline bool type_is_integer(gappa_type type)
{
  return type.kind == GAPPA_INTEGER || type.kind == GAPPA_POINTER;
}

static inline bool type_equal(gappa_type a, gappa_type b)
{
  return a.kind == b.kind && a.bits == b.bits && a.is_signed == b.is_signed &&
         a.precision == b.precision && a.exponent_bits == b.exponent_bits;
}

static inline const term *number_of(machine *m, long n)
{
  return term_integer(m->pool, n);
}

static inline const prop *as_prop(machine *m, const condition *c)
{
  return condition_formula(&m->logic, c);
}

static inline const dependency *needs_of(machine *m, const value *a, const value *b)
{
  return dependency_join(&m->logic, a->needs, b->needs);
}

/* A copy that may be changed, without what was filled in on first use. */
value *value_copy(machine *m, const value *model);
const value *value_needing(machine *m, const value *v, const dependency *needs);
/* `needs`, and a side goal of the current instruction. */
const dependency *value_check(machine *m, const dependency *needs, side_kind kind,
                              const term *subject, const prop *claim);

/* A new variable on the grid, described by `model`, whose `least` and `largest` give its range. */
goal_unknown *value_variable(machine *m, goal_unknown model, const char *name, format grid);
/* Any value of the type. The name may be NULL. */
const value *value_unknown(machine *m, gappa_type type, unknown_kind kind, const char *name,
                           const char *reason);
/* Of what value_unknown returned. */
goal_unknown *value_description(machine *m, const value *unknown);
const value *value_unsupported(machine *m, gappa_type type, const char *reason);
/* An answer that the model does not predict. */
const condition *value_either_way(machine *m, unknown_kind kind, const char *reason);
const value *value_real(machine *m, const term *number, const prop *finite,
                        const dependency *needs);

const value *value_select(machine *m, const condition *choice, const value *then,
                          const value *otherwise);
/* The same bits, in another type of the same width. */
const value *value_reinterpret(machine *m, const value *v, gappa_type type);
/* The bits of v from `shift` up, as many as the type has. */
const value *value_extract(machine *m, const value *v, int shift, gappa_type type);
/* The unsigned integer that has the bits of both. */
const value *value_concatenate(machine *m, const value *low, const value *high);

#endif
