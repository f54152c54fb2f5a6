// flags: -O0 -DINLINE=
// flags: -O2 -DINLINE=__attribute__((noinline))
// flags: -O2 -DINLINE=__attribute__((always_inline))inline

/* A call without a contract is followed. */
INLINE static double twice(double x)
{
  return x > 0 ? x + x : 0;
}
double followed(double x)
{
#pragma gappa assume x in [-1, 2]
  double y = twice(twice(x));
#pragma gappa prove y in [0, T(8, 7.9)]
  return y;
}

/* A followed call writes through its arguments. */
INLINE static void split(double x, double *high, double *low)
{
  *high = (float)x;
  *low = x - *high;
}
double through_pointers(double x)
{
#pragma gappa assume x in [1, 2]
  double high, low;
  split(x, &high, T(&low, (low = 0, &high)));
#pragma gappa prove high + low = x
  return high + low;
}

/* A function that another may replace is not followed. */
T(static, __attribute__((weak))) double one(void)
{
  return 1;
}
double interposed(void)
{
  double y = one();
#pragma gappa prove y = 1
  return y;
}

/* A callee's assumption does not serve its caller. */
INLINE static double trusting(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x * x;
#pragma gappa prove y in [1, 4]
  return y;
}
double after_assumption(double x)
{
#pragma gappa assume x in [1, T(2, 1e200)]
  double y = trusting(x);
#pragma gappa prove y >= 1
  return y;
}

/* Nor does it make a value finite for its caller. */
double after_finiteness(double x)
{
  double y = trusting(x);
  if (T(!(x >= 0 && x <= 5), x < 0 || x > 5))
    return y;
#pragma gappa prove x in [0, 5]
  return x;
}

/* A declared contract is trusted, and its precondition is owed. */
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 2]
double declared(double x);
double by_contract(double x)
{
#pragma gappa assume x in [0, T(2, 2.1)]
  double y = declared(x / 2);
#pragma gappa prove y <= 2
  return y;
}

/* A contract says nothing of a call that was not made. */
#pragma gappa ensures x in [0, 1]
void insist(double x);
void on_one_path(double x, int c)
{
  if (T(1, c))
    insist(x);
#pragma gappa prove x in [0, 1]
}

/* A contract on memory. */
#pragma gappa requires *p in [0, 1]
#pragma gappa let Before = *p
#pragma gappa ensures *p = 2 * Before
INLINE static void double_it(double *p)
{
  *p *= 2;
}
double in_place(double x)
{
#pragma gappa assume x in [0, 1]
  double y = x;
  double_it(&y);
#pragma gappa prove y in [0, T(2, 1)]
  return y;
}

/* A postcondition that rests on the callee's assumptions and invariant. */
#pragma gappa ensures |result| <= 2
INLINE static float smooth(const float *samples, int n)
{
  float y = 0;
  for (int i = 0; i < n; i++) {
#pragma gappa invariant |y| <= 2
    float x = samples[i];
#pragma gappa assume |x| <= 1
    y = y / 2 + x;
  }
  return y;
}
float smoothed(const float *samples, int n)
{
  float y = 3 * smooth(samples, n);
#pragma gappa prove |y| <= T(6, 5.9)
  return y;
}

/* An inlined copy answers for nothing that goes wrong in a caller without pragmas. */
#pragma gappa requires x in [0, 1] /\ n in [0, 3]
INLINE static double offset(double x, int n)
{
  double y = x + n;
#pragma gappa prove y in [0, T(4, 3.9)]
  return y;
}
double careless(double a, double b, int n)
{
  double sum = 0;
  for (int i = 0; i <= n; i++)
    if (a * b > sum)
      sum += offset(a / b, n * i);
  return sum;
}

/* A recursive function relies on its own contract. */
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 2]
double recursive(double x, unsigned n)
{
  return n ? recursive(x, n - 1) / 2 + x * T(1, 1.01) : x;
}

/* A call that does not return ends its path. */
INLINE static void check(int ok)
{
  if (!ok)
    T(__builtin_abort(), (void)0);
}
double checked(double x)
{
  check(x >= 0 && x <= 1);
#pragma gappa prove x in [0, 1]
  return x;
}

/* An unreachable point is no hypothesis. */
double unreachable(double x)
{
#pragma gappa assume x in [0, T(1, 2)]
  if (x > 1)
    __builtin_unreachable();
#pragma gappa prove x in [0, 1]
  return x;
}

/* exact starts from the parameters of its own function. */
INLINE static double third(double x)
{
#pragma gappa assume x in [1, 2]
  double y = x / 3;
#pragma gappa prove |y -/ exact(y)| <= T(1b-53, 1b-55)
  return y;
}
double of_float(double x)
{
  return third((float)x);
}

/* Ten branches in a row. */
#define MAYBE(bit) if (c >> (bit) & 1) { x = x + 1; unknown(); }
void unknown(void);
double branches(double x, unsigned c)
{
#pragma gappa assume x in [0, 1]
  MAYBE(0) MAYBE(1) MAYBE(2) MAYBE(3) MAYBE(4) MAYBE(5) MAYBE(6) MAYBE(7) MAYBE(8) MAYBE(9)
#pragma gappa prove x in [0, T(11, 10.9)]
  return x;
}

/* A call that has no effect does not take its callee's goals away. */
#pragma gappa ensures *p <= 1
INLINE static void clamp(double *p)
{
  double v = *p < 1 && *p > 0 ? *p : 1;
  T(*p = v, (void)v);
}
double clamped(double x)
{
  clamp(&x);
#pragma gappa prove x <= 1
  return x;
}

/* Nor if it is declared const. */
#pragma gappa requires n <= 9
#pragma gappa ensures n <= T(9, 8)
INLINE __attribute__((const)) static int vetted(int n)
{
  return 0;
}
int after_check(int n)
{
#pragma gappa assume n <= 9
  vetted(n);
  return n;
}

/* Nor if all it does is to state a goal. */
INLINE static void states(int n)
{
#pragma gappa prove T(n - n, n) <= 1
}
void stated(int n)
{
  states(n);
}

/* A callee's exact result is not its result. */
#pragma gappa requires x in [1, 2]
#pragma gappa ensures exact(result) = x * x
#pragma gappa ensures |result - exact(result)| <= 1b-51
__attribute__((noinline)) static double squared(double x)
{
  return x * x;
}
double of_square(double x)
{
#pragma gappa assume x in [1, 2]
  double y = squared(x);
#pragma gappa prove |y - x * x| <= T(1b-51, 0)
  return y;
}

/* A callee's exact parameter is the argument as it was rounded. */
#pragma gappa requires |exact(x)| <= T(1b-19, 0)
INLINE static double tiny(double x)
{
  return x;
}
double of_residue(double x)
{
#pragma gappa assume x in [1, 2]
  return tiny((x + 1e10) - 1e10 - x);
}

/* A helper without pragmas owes a requires, and passes on an ensures. */
#pragma gappa requires v in [0, 4]
#pragma gappa ensures result in [0, 2]
double root_elsewhere(double v);
INLINE static double helper(double v) { return root_elsewhere(v) + 1; }
double through_helper(double x)
{
#pragma gappa assume x in [0, T(4, 5)]
  double y = helper(x);
#pragma gappa prove y in [1, 3]
  return y;
}

/* A goal does not pay for a long call beside it, or after it. */
#define TEN(f) __attribute__((noinline)) static double f##0(double x) \
  { return f(f(f(f(f(f(f(f(f(f(x)))))))))); }
__attribute__((noinline)) static double halve1(double x) { return x / 2 + 1; }
TEN(halve1) TEN(halve10) TEN(halve100) TEN(halve1000) TEN(halve10000) TEN(halve100000)
double beside_long_call(double x, int slowly)
{
#pragma gappa assume x in [0, 1]
  double y = slowly ? halve1000000(x) : x;
#pragma gappa prove slowly = 0 -> y <= T(1, 0.5)
  return halve1000000(y);
}
