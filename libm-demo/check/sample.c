/* Usage: sample COUNT [FUNCTION]
   Prints a line a function: name, claim, worst error seen, unit, argument. Exits with 1 if a claim
   is broken. The arguments are the same in every run. */
#include "../bits.h"
#include "subject.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double between(unsigned short state[3], double low, double high)
{
  double t = erand48(state) + erand48(state) * 0x1p-48;
  return low * (1 - t) + high * t;
}

/* Equally likely in each binade below 2^exponent, and of either sign. */
static double any_size(unsigned short state[3], int binades, int exponent)
{
  double size = ldexp(between(state, 0.5, 1), exponent - (int)(nrand48(state) % binades));
  return nrand48(state) & 1024 ? size : -size;
}

/* May lie outside the function's range. */
static double candidate(const subject *function, unsigned short state[3], long turn)
{
  double low = function->lowest, high = function->highest;
  int precision = function->binary32 ? 24 : 53;
  switch (turn % 7) {
  case 0: return between(state, low, high);
  case 1: return between(state, fmax(low, -2), fmin(high, 2));
  case 2: return any_size(state, function->binary32 ? 278 : 2099, function->binary32 ? 128 : 1024);
  case 3: return any_size(state, 80, 16);
  case 4: return 1 + any_size(state, precision, 0);
  case 5:
    return (nrand48(state) & 1024 ? low : high) * (1 - fabs(any_size(state, precision + 2, 0)));
  default: {
    double multiple = rint(any_size(state, 18, 18)) * function->period;
    return multiple * (1 + any_size(state, precision, -8));
  }
  }
}

static bool holds(const subject *function, long count)
{
  unsigned short state[3] = {1, 2, 3};
  double worst = 0, worst_argument = 0;
  for (long turn = 0, done = 0; done < count; turn++) {
    double x = candidate(function, state, turn);
    x = function->binary32 ? (float)x : x;
    if (x < function->lowest || x > function->highest)
      continue;
    done++;
    double error = function->error(x);
    if (error > worst) {
      worst = error;
      worst_argument = x;
    }
  }
  printf("%s %.17g %.17g %s %a\n", function->name, function->claim, worst, function->unit,
         worst_argument);
  return worst <= function->claim;
}

int main(int argc, char **argv)
{
  long count = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
  const subject *only = argc > 2 ? subject_named(argv[2]) : NULL;
  if (count <= 0 || (argc > 2 && !only)) {
    (void)fputs("usage: sample COUNT [FUNCTION]\n", stderr);
    return 2;
  }
  bool all_hold = true;
  for (size_t i = 0; i < subject_count; i++)
    if (!only || only == &subjects[i])
      all_hold &= holds(&subjects[i], count);
  return !all_hold;
}
