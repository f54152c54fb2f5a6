/* Runs compiled kernels on the records of its input. It makes Linux's system calls itself where
   there is no C library, so that qemu-user can run code for bare-metal targets. */
#include <stddef.h>

#include "record.h"

extern void (*const kernels[])(void *, void *, void *, void *);

#if __STDC_HOSTED__
#include <unistd.h>
#else
static long system_call(long number, long first, const void *second, size_t third)
{
#if defined __riscv
  register long n __asm__("a7") = number, a __asm__("a0") = first;
  register const void *b __asm__("a1") = second;
  register size_t c __asm__("a2") = third;
  __asm__ volatile("ecall" : "+r"(a) : "r"(n), "r"(b), "r"(c) : "memory");
#elif defined __aarch64__
  register long n __asm__("x8") = number, a __asm__("x0") = first;
  register const void *b __asm__("x1") = second;
  register size_t c __asm__("x2") = third;
  __asm__ volatile("svc 0" : "+r"(a) : "r"(n), "r"(b), "r"(c) : "memory");
#else
  register long n __asm__("r7") = number, a __asm__("r0") = first;
  register const void *b __asm__("r1") = second;
  register size_t c __asm__("r2") = third;
  __asm__ volatile("svc 0" : "+r"(a) : "r"(n), "r"(b), "r"(c) : "memory");
#endif
  return a;
}

#if defined __arm__
enum { READ = 3, WRITE = 4, EXIT = 1 };
#else
enum { READ = 63, WRITE = 64, EXIT = 93 };
#endif
#define read(...) system_call(READ, __VA_ARGS__)
#define write(...) system_call(WRITE, __VA_ARGS__)

void *memmove(void *to, const void *from, size_t size)
{
  for (size_t i = 0; i < size; i++) {
    size_t at = to < from ? i : size - 1 - i;
    ((volatile char *)to)[at] = ((const char *)from)[at];
  }
  return to;
}

void *memcpy(void *to, const void *from, size_t size) __attribute__((alias("memmove")));

void *memset(void *to, int byte, size_t size)
{
  while (size--)
    ((volatile char *)to)[size] = (char)byte;
  return to;
}

int main(void);

void _start(void)
{
  system_call(EXIT, main(), NULL, 0);
}
#endif

/* Under -fsanitize, a kernel that overflows goes on. */
#define IGNORE(operation)                                                                          \
  void __ubsan_handle_##operation##_overflow(void) __attribute__((alias("ignore")))
static void ignore(void)
{
}
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
IGNORE(add);
IGNORE(sub);
IGNORE(mul);
IGNORE(negate);
IGNORE(divrem);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void set_environment(unsigned mode, unsigned flushes)
{
#if defined __x86_64__ || defined __i386__
  unsigned field = (unsigned[]){0, 3, 1, 2}[mode], sse = 0x1f80 | field << 13 | flushes * 0x8040;
  unsigned short x87 = (unsigned short)(0x37f | field << 10);
  __asm__ volatile("ldmxcsr %0; fldcw %1" : : "m"(sse), "m"(x87) : "memory");
#elif defined __ARM_FP
  unsigned long control = (unsigned[]){0, 3, 2, 1}[mode] << 22 | flushes << 24;
#if defined __aarch64__
  __asm__ volatile("msr fpcr, %0" : : "r"(control) : "memory");
#elif defined __ARM_FEATURE_MVE
  /* The last field keeps tail predication off. */
  __asm__ volatile("vmsr fpscr, %0" : : "r"(control | 4 << 16) : "memory");
#else
  __asm__ volatile("vmsr fpscr, %0" : : "r"(control) : "memory");
#endif
#elif defined __riscv_flen
  __asm__ volatile("fsrm %0" : : "r"(mode) : "memory");
#endif
  (void)mode, (void)flushes;
}

static unsigned char input[1 << 16], output[1 << 16];
static size_t taken, available, pending;

static void flush(void)
{
  for (long done = 0, sent = 0; (size_t)done < pending && sent >= 0; done += sent)
    sent = write(1, output + done, pending - done);
  pending = 0;
}

static void put(const unsigned char *bytes, size_t size)
{
  if (pending + size > sizeof output)
    flush();
  for (size_t i = 0; i < size; i++)
    output[pending++] = bytes[i];
}

static int copy(unsigned char *bytes, size_t size)
{
  for (size_t i = 0; i < size; i++) {
    if (taken == available) {
      long count = read(0, input, sizeof input);
      if (count <= 0)
        return 0;
      taken = 0, available = count;
    }
    bytes[i] = input[taken++];
  }
  put(bytes, size);
  return 1;
}

int main(void)
{
  static unsigned char buffers[BUFFERS][BUFFER_SIZE] __attribute__((aligned(64)));
  record run;
  while (copy((unsigned char *)&run, sizeof run)) {
    for (int i = 0; i < INPUTS; i++)
      copy(buffers[i], record_number(run.sizes[i]));
    for (unsigned i = 0; i < record_number(run.sizes[INPUTS]); i++)
      buffers[INPUTS][i] = UNWRITTEN;
    set_environment(run.mode, run.flushes);
    kernels[record_number(run.kernel)](buffers[0], buffers[1], buffers[2], buffers[INPUTS]);
    put(buffers[INPUTS], record_number(run.sizes[INPUTS]));
  }
  flush();
  return 0;
}
