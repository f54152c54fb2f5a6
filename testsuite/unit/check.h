/* The whole harness of a unit test: named results for DejaGnu, and seeded random numbers.

     static void sums_commute(void)
     {
       int64_t a = random_between(-9, 9), b = random_between(-9, 9);
       CHECK(a + b == b + a);
     }

     CHECK_MAIN(TEST(sums_commute))

   Each test starts from the same seed, GAPPA_SEED if that is set, so it can be replayed alone by
   giving its name as the program's argument. */
#ifndef GAPPA_TESTSUITE_CHECK_H
#define GAPPA_TESTSUITE_CHECK_H

#include "base/deep_call.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *name;
  void (*run)(void);
} check_test;

static struct {
  uint64_t random;
  unsigned long checks, failures, reports;
  bool any_failed;
} check_state;

/* SplitMix64. */
static inline uint64_t random_bits(void)
{
  uint64_t z = check_state.random += 0x9e3779b97f4a7c15U;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

/* Both ends included. */
static inline int64_t random_between(int64_t low, int64_t high)
{
  uint64_t count = (uint64_t)high - (uint64_t)low + 1;
  return (int64_t)((uint64_t)low + (count ? random_bits() % count : random_bits()));
}

static inline bool random_bool(void)
{
  return random_bits() & 1;
}

/* In [0, 1). */
static inline double random_fraction(void)
{
  return (double)(random_bits() >> 11) * 0x1p-53;
}

/* A result of its own, for tests that walk through a table of cases. */
__attribute__((format(printf, 2, 3))) static inline bool check_report(bool ok, const char *name,
                                                                      ...)
{
  va_list arguments;
  va_start(arguments, name);
  printf(ok ? "PASS: " : "FAIL: ");
  vprintf(name, arguments);
  putchar('\n');
  va_end(arguments);
  check_state.reports++;
  check_state.any_failed |= !ok;
  return ok;
}

__attribute__((format(printf, 4, 5))) static inline bool check_at(bool ok, const char *file,
                                                                  int line, const char *why, ...)
{
  enum { FAILURES_SHOWN = 5 };
  check_state.checks++;
  if (ok || ++check_state.failures > FAILURES_SHOWN)
    return ok;
  va_list arguments;
  va_start(arguments, why);
  printf("%s:%d: ", file, line);
  vprintf(why, arguments);
  putchar('\n');
  va_end(arguments);
  return false;
}

/* Both fail the current test, let it go on, and return the condition. */
#define CHECK(...) check_at((__VA_ARGS__), __FILE__, __LINE__, "%s", #__VA_ARGS__)
#define CHECK_THAT(condition, ...) check_at((condition), __FILE__, __LINE__, __VA_ARGS__)

/* A test that checks nothing fails. */
static inline void check_run(void *opaque)
{
  const check_test *test = opaque;
  const char *seed = getenv("GAPPA_SEED");
  check_state.random = seed ? strtoull(seed, NULL, 0) : 1;
  check_state.checks = check_state.failures = check_state.reports = 0;
  test->run();
  if (check_state.checks || !check_state.reports)
    check_report(check_state.checks && !check_state.failures, "%s", test->name);
}

static inline int check_main(check_test *tests, size_t count, const char *only)
{
  (void)setvbuf(stdout, NULL, _IOLBF, 0);
  for (size_t i = 0; i < count; i++)
    if ((!only || strcmp(only, tests[i].name) == 0) && !deep_call(check_run, &tests[i]))
      check_report(false, "%s: no thread to run in", tests[i].name);
  return check_state.any_failed;
}

// clang-format off
#define TEST(function) {#function, function}
// clang-format on
#define CHECK_MAIN(...)                                                                            \
  int main(int argc, char **argv)                                                                  \
  {                                                                                                \
    check_test tests[] = {__VA_ARGS__};                                                            \
    return check_main(tests, sizeof tests / sizeof *tests, argc > 1 ? argv[1] : NULL);             \
  }

#endif
