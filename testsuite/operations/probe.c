/* Stands in for gappa_verify in a test build of the plugin. It lists the kernels that are refused,
   and leaves a child behind with the translation. Once the object has been linked and run, the
   child reads the driver's output, and holds each run against the interpreter. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/deep_call.h"
#include "interpreter/interpret.h"
#include "record.h"
#include "wording/messages.h"

/* In plugin/translate/listing.cc. */
void gappa_list_operations(FILE *out);

enum { MOST_KERNELS = 4096, MOST_CHOICES = 400 };

typedef struct {
  const gappa_function *function;
  unsigned long compared;
  bool faulty;
} kernel;

typedef struct {
  const gappa_unit *unit;
  kernel kernels[MOST_KERNELS];
  record header;
  uint8_t buffers[BUFFERS][BUFFER_SIZE], model[BUFFER_SIZE], unknown[BUFFER_SIZE];
} probe;

static const char *refusal(const gappa_unit *unit, const gappa_function *function)
{
  for (uint32_t i = 0; i < function->instruction_count; i++) {
    const gappa_instruction *step = &function->instructions[i];
    const char *why = NULL;
    if (step->opcode == GAPPA_OP_CALL && step->index != GAPPA_NONE)
      why = refusal(unit, &unit->functions[step->index]);
    else if (step->opcode == GAPPA_OP_CALL || step->opcode == GAPPA_OP_UNSUPPORTED)
      why = step->text ? step->text : "an operation";
    if (why)
      return why;
  }
  return NULL;
}

/* The model leaves a NaN's sign and payload open. */
static bool is_nan(const probe *p, const uint8_t *bytes)
{
  unsigned precision = p->header.precision, size = p->header.element_size;
  unsigned exponent_at = precision == 64 ? 64 : precision - 1;
  unsigned sign_at = precision == 64 ? 79 : 8 * size - 1;
  bool has_fraction = false, has_top_exponent = precision;
  for (unsigned i = 0; precision && i < sign_at; i++) {
    bool bit = bytes[p->unit->target.big_endian ? size - 1 - i / 8 : i / 8] >> i % 8 & 1;
    has_fraction |= bit && i < precision - 1;
    has_top_exponent &= bit || i < exponent_at;
  }
  return has_fraction && has_top_exponent;
}

static void print_bytes(const probe *p, const char *label, const uint8_t *bytes, size_t size)
{
  printf(" %s=", label);
  for (size_t i = 0; i < size; i++)
    printf("%02x", bytes[p->unit->target.big_endian ? i : size - 1 - i]);
}

static void report_fault(const probe *p, size_t at)
{
  printf("FAULT %u mode=%d flushes=%d byte=%zu", record_number(p->header.kernel), p->header.mode,
         p->header.flushes, at);
  print_bytes(p, "machine", p->buffers[INPUTS] + at, p->header.element_size);
  print_bytes(p, "model", p->model + at, p->header.element_size);
  for (int i = 0; i < INPUTS; i++)
    print_bytes(p, (char[]){(char)('a' + i), 0}, p->buffers[i], record_number(p->header.sizes[i]));
  putchar('\n');
}

static bool run_model(probe *p, const kernel *k, uint64_t seed)
{
  static const direction modes[] = {ROUND_NE, ROUND_ZR, ROUND_DN, ROUND_UP};
  interpret_scalar arguments[BUFFERS], unused;
  for (int i = 0; i < BUFFERS; i++)
    arguments[i] = (interpret_scalar){.buffer = i < INPUTS ? p->buffers[i] : p->model,
                                      .size = record_number(p->header.sizes[i])};
  arguments[INPUTS].unknown = p->unknown;
  memset(p->model, UNWRITTEN, arguments[INPUTS].size);
  /* The program says where a subnormal may be flushed, so this allows no more than it does. */
  interpret_machine machine = {modes[p->header.mode], true, seed, .guesses = true};
  return interpret(&unused, p->unit, k->function, arguments, BUFFERS, machine) ==
         INTERPRET_RETURNED;
}

/* Each element must be the model's for some choice of what the model leaves open, or one of which
   it claims nothing. */
static void check_run(probe *p, kernel *k)
{
  size_t size = record_number(p->header.sizes[INPUTS]), step = p->header.element_size;
  bool settled[BUFFER_SIZE] = {0};
  size_t open = 0;
  for (uint64_t seed = 0; seed < MOST_CHOICES && open < size; seed++) {
    if (!run_model(p, k, seed))
      return;
    for (size_t at = open; at < size; at += step) {
      bool same = true, known = false;
      for (size_t i = at; i < at + step; i++) {
        same &= p->unknown[i] || p->model[i] == p->buffers[INPUTS][i];
        known |= !p->unknown[i];
      }
      if (!settled[at] &&
          (same || (is_nan(p, p->model + at) && is_nan(p, p->buffers[INPUTS] + at)))) {
        settled[at] = true;
        k->compared += known;
      }
    }
    while (open < size && settled[open])
      open += step;
  }
  k->faulty = open < size;
  if (k->faulty && run_model(p, k, 0))
    report_fault(p, open);
}

static void check_runs(void *data)
{
  probe *p = data;
  while (fread(&p->header, sizeof p->header, 1, stdin)) {
    for (int i = 0; i < BUFFERS; i++)
      if (!fread(p->buffers[i], record_number(p->header.sizes[i]), 1, stdin))
        return;
    kernel *k = &p->kernels[record_number(p->header.kernel)];
    if (!k->faulty)
      check_run(p, k);
  }
  for (int i = 0; i < MOST_KERNELS; i++)
    if (p->kernels[i].function)
      printf("%s %d %lu\n", p->kernels[i].faulty ? "WRONG" : "COMPARED", i, p->kernels[i].compared);
  puts("DONE");
}

/* The linker's --wrap fixes the name. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
gappa_result *__wrap_gappa_verify(const gappa_unit *unit, const gappa_options *options)
{
  (void)options;
  static probe p;
  p.unit = unit;
  for (uint32_t i = 0; i < unit->function_count; i++) {
    const gappa_function *function = &unit->functions[i];
    if (strncmp(function->symbol, "kernel_", strlen("kernel_")) != 0)
      continue;
    long number = strtol(function->symbol + strlen("kernel_"), NULL, 10);
    const char *why = refusal(unit, function);
    if (why)
      printf("REFUSED %ld %s\n", number, why);
    else
      p.kernels[number].function = function;
  }
  gappa_list_operations(stdout);
  puts("READY");
  (void)fflush(NULL);
  if (!fork()) {
    (void)deep_call(check_runs, &p);
    (void)fflush(stdout);
    _exit(0);
  }
  return messages_finish(messages_new(false), true);
}
