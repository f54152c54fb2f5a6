// flags: -O0
// flags: -Os
// flags: -O3 -mfma -mavx2
#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* Buffers that swap roles around a restrict function. */
static inline void shift(double *restrict to, const double *restrict from) { *to = *from + 1; }
double ping_pong(double *a, double *b)
{
#pragma gappa assume *a in [0, 1]
  for (int i = 0; i < 3; i++) {
    shift(b, a);
    double *t = a;
    a = b, b = t;
  }
#pragma gappa prove *a in [3, T(4, 3.5)]
  return *a;
}

/* An address that goes through an integer. */
double laundered(uintptr_t key)
{
  double a = 1, b = 1;
  *(double *)(((uintptr_t)&a ^ key) ^ key) = 2;
#pragma gappa prove T(b, a) = 1
  return a + b;
}

/* Bit-fields. */
struct packed { unsigned low : 3; int middle : 5; unsigned high : 9; };
int fields(struct packed *p)
{
#pragma gappa assume p->low <= 2
  p->middle = -3;
  int sum = p->low + p->middle;
#pragma gappa prove sum in [-3, T(-1, -2)]
  return sum;
}

/* A struct returned by value. */
typedef struct { double high, low; } pair;
__attribute__((noinline)) static pair two_sum(double a, double b)
{
  double s = a + b;
  return (pair){s, b - (s - a)};
}
double by_value(double a, double b)
{
#pragma gappa assume a in [T(1, 0), 2] /\ b in [0, 1]
  pair p = two_sum(a, b);
#pragma gappa prove p.high + p.low = a + b
  return p.low;
}

/* A vectorised loop before a goal. */
float vectorised(float x)
{
#pragma gappa assume x in [0, 1]
  float t[32], sum = 0;
  for (int i = 0; i < 32; i++)
    t[i] = x * i;
  for (int i = 0; i < 32; i++)
    sum += t[i];
#pragma gappa prove sum in [0, T(496, 495)]
  return sum;
}

/* An unrelated loop before a goal. */
double after_loop(double x, float *out, const float *in, int n)
{
#pragma gappa assume x in [0, 1]
  for (int i = 0; i < n; i++)
    out[i] = 2 * in[i] + 1;
  double y = x * x;
#pragma gappa prove y in [0, T(1, 0.9)]
  return y;
}

/* A loop on a size_t. */
float sized(const float *in, size_t n)
{
  float y = 0;
  for (size_t i = 0; i < n; i++) {
#pragma gappa invariant |y| <= 2
    float x = in[i];
#pragma gappa assume |x| <= 1
    y = y / 2 + x * T(1, 1.01f);
  }
#pragma gappa prove |y| <= 2
  return y;
}

/* A loop on a pointer. */
float walked(const float *in, const float *end)
{
  float y = 0;
  while (in < end) {
#pragma gappa invariant |y| <= 2
    float x = *in++;
#pragma gappa assume |x| <= 1
    y = y / 2 + x * T(1, 1.01f);
  }
#pragma gappa prove |y| <= 2
  return y;
}

/* Normalising a subnormal by a loop. */
uint32_t normalised(uint32_t m)
{
#pragma gappa assume m in [1, 0xffffff]
  while (m < 0x800000) {
#pragma gappa invariant m in [1, 0x7fffff]
    m <<= T(1, 2);
  }
#pragma gappa prove m in [0x800000, 0xffffff]
  return m;
}

/* A circular buffer. */
float ring(const float *in, unsigned n)
{
  float history[8] = {0};
  unsigned at = 0;
  for (unsigned i = 0; i < n; i++) {
#pragma gappa invariant at <= 7
    history[at] = in[i];
    at = at == T(7, 8) ? 0 : at + 1;
  }
  return history[0];
}

/* A 128-bit product. */
uint64_t high_product(uint64_t a, uint64_t b)
{
#pragma gappa assume a <= 1b40 /\ b <= 1b40
  uint64_t h = (unsigned __int128)a * b >> 64;
#pragma gappa prove h <= T(1b16, 65535)
  return h;
}

/* Saturation with a built-in. */
int saturated(int a, int b)
{
  int sum;
  if (__builtin_add_overflow(a, b, &sum) && T(1, a < 0))
    return 0;
#pragma gappa prove sum = a + b
  return sum;
}

/* isnan and isfinite. */
double classified(double x)
{
  if (T(!isfinite(x), isnan(x)))
    return 0;
#pragma gappa prove x = x
  return x;
}

/* A chain of goals. */
#define STEP y = y * 0.5 + x * 0.25; _Pragma("gappa prove y in [0, 0.5]")
#define TIMES4(s) s s s s
double chain(double x)
{
#pragma gappa assume x in [0, 1]
  double y = 0;
  TIMES4(TIMES4(TIMES4(STEP STEP)))
#pragma gappa prove y in [0, T(0.5, 0.49)]
  return y;
}
