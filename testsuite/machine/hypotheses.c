// flags: -O0
// flags: -O2
#include <stdlib.h>
void unknown(void);

/* A let on paths that the compiler copies. */
double threaded(double x, int c)
{
#pragma gappa assume x in [1, 2]
  double y = c ? x : 3;
#pragma gappa let Y = y
  if (c)
    unknown();
  y = 0;
#pragma gappa prove Y in [1, T(3, 2)]
  return y;
}

/* A let of an infinity is no number. */
void let_special(double x)
{
#pragma gappa let X = x
#pragma gappa assume T(|x| <= 1, 1 = 1)
#pragma gappa prove X = X
}

/* A let in a loop is that of its own iteration. */
double let_in_loop(int n)
{
  double y = 1;
  for (unsigned i = 0; i != n; i++) {
#pragma gappa invariant y in [0, 1]
#pragma gappa let Y = y
    y = y * T(0.5, 1.5);
#pragma gappa prove y <= Y
  }
  return y;
}

/* A later assumption does not serve an earlier goal. */
void order(double x)
{
#pragma gappa assume x in [0, T(1, 2)]
#pragma gappa prove x <= 1
#pragma gappa assume x <= 1
}

/* A goal in one branch is no fact in the other. */
double lemma_path(double x)
{
#pragma gappa assume x in [0, 2]
  double y = x * x;
  if (x <= 1) {
#pragma gappa prove y <= 1
    unknown();
  }
#pragma gappa prove y <= T(4, 1)
  return y;
}

/* Side goals that one branch proved are owed again after it. */
double discharged_path(double x)
{
#pragma gappa assume x in [0, T(1e100, 1e200)]
  double y = x * x;
  if (x <= 1) {
#pragma gappa prove y >= 0
    unknown();
  }
#pragma gappa prove y >= 0
  return y;
}

/* Side goals under an antecedent are owed again without it. */
double discharged_antecedent(double x)
{
#pragma gappa assume x in [0, T(1e100, 1e200)]
  double y = x * x;
#pragma gappa prove x <= 1 -> y >= 0
#pragma gappa prove y >= 0
  return y;
}

/* A hypothesis does not prove its own side goals. */
int circular(int n)
{
#pragma gappa assume n <= T(1000, 2147483647)
  int m = n + 1;
#pragma gappa assume m <= 1001
#pragma gappa prove n <= 1000
  return m;
}

/* Nor does a branch. */
double circular_branch(double x)
{
#pragma gappa assume x in [1, T(1e100, 1e200)]
  double y = 1 / (x * x);
  if (y > 0)
    return 0;
#pragma gappa prove x <= 0
  return x;
}

/* Nor does an antecedent. */
double circular_antecedent(double x)
{
#pragma gappa assume x in [1e10, T(1e100, 1e200)]
  double y = 1 / (x * x);
#pragma gappa prove y = 0 -> x <= 0
  return y;
}

/* A disjunction on an overflowed value. */
double disjunction(double x)
{
#pragma gappa assume x in [0, 1e200]
  double y = x * x;
#pragma gappa prove y >= 0 \/ x >= T(1e100, 1e190)
  return y;
}

/* A second inlined call does not inherit the first one's assumption. */
static inline __attribute__((always_inline)) double careful(double x, int first)
{
  if (first) {
#pragma gappa assume x in [0, 1]
  }
#pragma gappa prove T(first <> 0, 1 = 1) -> x in [0, 1]
  return x;
}
double twice(double x)
{
  return careful(x, 1) + careful(x, 0);
}

/* A postcondition does not hold of a call that nobody checked. */
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 1]
static inline double identity(double x) { return x; }
static inline double wrapper(double x) { return identity(x); }
double unchecked(double x)
{
#pragma gappa assume x in [0, T(1, 2)]
  double y = wrapper(x);
#pragma gappa prove y in [0, 1]
  return y;
}

/* A noreturn block shared by a caller and its inlined callee. */
static inline double guarded(double x)
{
  if (!(x >= 0))
    abort();
#pragma gappa prove x >= 0 \/ not x = x
  return x;
}
double shared_abort(double x)
{
  if (!(x <= T(1, 2)))
    abort();
  x = guarded(x);
#pragma gappa prove x in [0, 1]
  return x;
}

/* A bound on a relative error allows both sides to be zero. */
double both_zero(double a, double b)
{
#pragma gappa assume |a -/ b| < 0.5 /\ a >= T(1, 0)
#pragma gappa prove b <> 0
  return a;
}

/* A select in a pragma tests its condition. */
double selected(double x)
{
#pragma gappa assume x in [0, T(1, 2)]
#pragma gappa prove select(x <= 1, 3, 4) = 3
  return x;
}

/* A named proposition needs finite values and owes side goals. */
double named_proposition(double x)
{
#pragma gappa assume |x| <= T(1e100, 1e200)
  double y = x * x;
#pragma gappa @positive = { y >= 0 }
#pragma gappa prove positive
  return y;
}

/* It is that of its own path, where the compiler copies it. */
void one_way(void), other_way(void);
void named_on_paths(int c)
{
  double x = c ? T(1, 5) : 0;
#pragma gappa @small = { x <= 1 }
  if (c)
    one_way();
  else
    other_way();
#pragma gappa prove small
}

/* A let that a jump skips does not hide those before it. */
int skips_let(double x, int c)
{
#pragma gappa let pi = T(4, 3)
  if (c)
    goto out;
#pragma gappa let X = x
  one_way();
  return 1;
out:
#pragma gappa prove pi > 3.1
  return 0;
}

/* A claim behind a call that may not return is not refuted. */
double behind_call(double x)
{
#pragma gappa assume x in [T(0, -1), 1]
  if (x < 0)
    one_way();
#pragma gappa prove x >= 0
  return x;
}

/* A claim behind a division that traps is not refuted. */
void behind_division(int a, int b, volatile int *out)
{
#pragma gappa assume b in [T(1, 0), 9]
  *out = a / b;
#pragma gappa prove b <> 0
}
