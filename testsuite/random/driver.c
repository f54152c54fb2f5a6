/* Runs compiled kernels. It copies each line of its input, "KERNEL MODE FLUSH A B C N", and adds
   the two results. Floats are bytes in hexadecimal, in the order of memory. */
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLOT = 16, FIELDS = 7 };

typedef union {
  unsigned char bytes[2 * SLOT];
  long double alignment;
} __attribute__((aligned(SLOT))) slot;

/* Each entry unpacks its arguments and calls one kernel. */
typedef struct {
  size_t size;
  void (*call)(const void *a, const void *b, const void *c, int n, void *out);
} entry;

extern const entry entries[];

static void set_flush_to_zero(int on)
{
#if defined __aarch64__
  const unsigned flush = 1U << 24;
  __builtin_aarch64_set_fpcr(on ? __builtin_aarch64_get_fpcr() | flush
                                : __builtin_aarch64_get_fpcr() & ~flush);
#else
  const unsigned operands_and_results = 0x8040;
  unsigned control = 0;
  __asm__ volatile("stmxcsr %0" : "=m"(control));
  control = on ? control | operands_and_results : control & ~operands_and_results;
  __asm__ volatile("ldmxcsr %0" : : "m"(control));
#endif
}

static slot read_slot(const char *text)
{
  slot value = {{0}};
  for (size_t i = 0; i < SLOT && text[2 * i]; i++)
    value.bytes[i] = (unsigned char)strtoul((char[]){text[2 * i], text[2 * i + 1], 0}, NULL, 16);
  return value;
}

int main(void)
{
  static const int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD};
  char line[256];
  while (fgets(line, sizeof line, stdin)) {
    const char *field[FIELDS];
    for (int i = 0; i < FIELDS; i++)
      printf("%s ", field[i] = strtok(i ? NULL : line, " \n"));
    const entry *kernel = &entries[strtol(field[0], NULL, 10)];
    slot a = read_slot(field[3]), b = read_slot(field[4]), c = read_slot(field[5]), out = {{0}};
    (void)fesetround(modes[strtol(field[1], NULL, 10)]);
    set_flush_to_zero(*field[2] == '1');
    kernel->call(&a, &b, &c, (int)strtol(field[6], NULL, 10), &out);
    (void)fesetround(FE_TONEAREST);
    for (size_t i = 0; i < 2 * kernel->size; i++)
      printf("%s%02x", i == kernel->size ? " " : "", out.bytes[i]);
    putchar('\n');
  }
  return 0;
}
