/* Writes the steps behind the facts that are kept, as bytes that kernel/replay.h checks again. */
#ifndef GAPPA_SEARCH_RECORD_H
#define GAPPA_SEARCH_RECORD_H

#include "kernel/kernel.h"

typedef struct recorder recorder;

/* Follows the kernel from its first step. It must outlive the kernel's work. */
recorder *recorder_new(kernel *k, const prop *formula);
void recorder_free(recorder *log);
/* The proof so far. NULL if it grew too large to store. */
const unsigned char *recorder_proof(const recorder *log, size_t *size);

#endif
