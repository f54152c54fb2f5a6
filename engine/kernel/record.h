/* Writes the steps behind the facts that are kept, as bytes that kernel/replay.h checks again.
   Nothing here is trusted. */
#ifndef GAPPA_KERNEL_RECORD_H
#define GAPPA_KERNEL_RECORD_H

#include "kernel/kernel.h"

/* Changes whenever a rule or the byte format does. Other versions are refused, and proved anew. */
enum { PROOF_FORMAT_VERSION = 1 };

/* A proof is a sequence of these, each followed by its fields as variable-length integers. Terms,
   propositions, scopes and facts are each numbered from 1 as they appear, and 0 is none. A premise
   is named by its distance from the newest fact, and a table by the first term that reads it. */
typedef enum {
  RECORD_TERM,
  RECORD_PROP,
  RECORD_SCOPE,
  RECORD_KEEP,
  RECORD_RELEASE,
  RECORD_STEP, /* Plus the rule. */
} record_kind;

enum {
  FIELD_SCOPE,
  FIELD_A,
  FIELD_B,
  FIELD_C,
  FIELD_P,
  FIELD_NUMBERS,
  FIELD_DATA_SIZE = FIELD_NUMBERS + STEP_NUMBERS,
  STEP_FIELDS
};

typedef struct recorder recorder;

recorder *recorder_new(arena *memory);
/* The number of the lasting copy. */
uint32_t recorder_keep(recorder *log, const fact *derived);
void recorder_release(recorder *log);

/* Numbers the formula's own terms, which a proof names and does not spell out. Call it first. */
void kernel_record_formula(kernel *k, const prop *formula);
/* The proof so far, whose conclusion is the last fact kept. NULL if it grew too large to store. */
const unsigned char *kernel_recorded(const kernel *k, size_t *size);

#endif
