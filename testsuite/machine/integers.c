// flags: -O0
// flags: -O2
// flags: arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mbig-endian
#include <stdint.h>

typedef union {
  double value;
  uint64_t bits;
  int32_t words[2];
} double_bits;
enum { HIGH = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, LOW = !HIGH };

/* Signed overflow is a side goal. */
int successor(int n)
{
#pragma gappa assume n <= T(2147483646, 2147483647)
  int m = n + 1;
#pragma gappa prove m > n
  return m;
}

/* Unsigned arithmetic wraps. */
unsigned predecessor(unsigned n)
{
#pragma gappa assume n >= T(1, 0)
  unsigned m = n - 1;
#pragma gappa prove m < n
  return m;
}

/* Conversions wrap. */
int narrowed(int n)
{
#pragma gappa assume n in [128, T(383, 384)]
  int8_t m = n;
#pragma gappa prove m = n - 256
  return m;
}

/* Division truncates, and a shift takes the floor. */
int halved(int n)
{
#pragma gappa assume n in [-99, 0]
  int m = T(n / 2, n >> 1);
#pragma gappa prove 2 * m >= n
  return m;
}

/* A remainder has the sign of its dividend. */
int remainder_of(int n)
{
#pragma gappa assume n >= T(0, -1)
  int m = n % 7;
#pragma gappa prove m in [0, 6]
  return m;
}

/* The least integer has no opposite. */
int divided(int a, int b)
{
#pragma gappa assume a >= T(-2147483647, -2147483648) /\ b in [-5, -1]
  int q = a / b;
#pragma gappa prove |q| <= 1b31
  return q;
}

/* A shift count stays below the width. */
uint32_t shifted(int n)
{
#pragma gappa assume n in [0, T(31, 32)]
  uint32_t m = 0x80000000U >> n;
#pragma gappa prove m <= 1b31
  return m;
}

/* A conversion from floating point must fit. */
int32_t truncated(double x)
{
#pragma gappa assume x in [0, T(2147483647.9, 2147483648)]
  int32_t n = x;
#pragma gappa prove x - n in [0, 1]
  return n;
}

/* A conversion to floating point rounds. */
float widened(int32_t n)
{
#pragma gappa assume |n| <= T(16777216, 16777217)
  float x = n;
#pragma gappa prove x = n
  return x;
}

/* A fixed-point product. */
int32_t q31_product(int32_t a, int32_t b)
{
#pragma gappa assume a >= T(-2147483647, -2147483648)
  int32_t p = (int32_t)((int64_t)a * b >> 31);
#pragma gappa prove a * b / 1b31 - p in [0, 1]
  return p;
}

/* Masks. */
uint32_t masked(uint32_t n)
{
  uint32_t m = (n & 0xf0) | 0x101;
#pragma gappa prove m in [0x101, T(0x1f1, 0x1f0)]
  return m;
}

/* An unsigned range check. */
int in_range(int n)
{
  if ((unsigned)n - 10 > T(5, 6))
    return 0;
#pragma gappa prove n in [10, 15]
  return n;
}

/* Leading zeros. */
int leading(uint32_t n)
{
#pragma gappa assume n in [T(1, 0), 65535]
  int zeros = __builtin_clz(n);
#pragma gappa prove zeros in [16, 32]
  return zeros;
}

/* A switch. */
int chosen(int n, int m)
{
  switch (n) {
  case -3 ... -1: m = -n; break;
  case 5:
  case T(6, 7): m = n; break;
  case 100: m = n - 99; break;
  default: m = 2;
  }
#pragma gappa prove m in [1, 6]
  return m;
}

/* A guard on the bits keeps out infinities and NaNs. */
float finite_only(float x)
{
  uint32_t bits;
  __builtin_memcpy(&bits, &x, sizeof bits);
  if ((bits & 0x7fffffff) >= T(0x7f800000, 0x7f800001))
    return 0;
#pragma gappa prove |x| <= 1b129
  return x;
}

/* A guard that wraps selects the positive normal numbers. */
float normal_only(float x)
{
  uint32_t bits;
  __builtin_memcpy(&bits, &x, sizeof bits);
  if (bits - T(0x00800000, 0x007fffff) >= 0x7f000000)
    return 0;
#pragma gappa prove x >= 1b-126
  return x;
}

/* The sign bit of a zero is not known. */
int sign_bit(double x)
{
#pragma gappa assume x in [T(1b-1074, 0), 1]
  int sign = (double_bits){x}.bits >> 63;
#pragma gappa prove sign = 0
  return sign;
}

/* A guard on the high word. */
double small_only(double x)
{
  double_bits u = {x};
  if ((u.words[HIGH] & 0x7fffffff) >= T(0x3fe00000, 0x3fe00001))
    return 0;
#pragma gappa prove |x| < 0.5
  return x;
}

/* Replacing the exponent in the high word. */
double significand(double x)
{
#pragma gappa assume x in [T(4, 3.9), 7.9]
  double_bits u = {x};
  u.words[HIGH] = (u.words[HIGH] & 0xfffff) | 0x3ff00000;
#pragma gappa prove u.value = x / 4
  return u.value;
}

/* Clearing the low word. */
double head(double x)
{
#pragma gappa assume x in [1, 2]
  double_bits u = {x};
  u.words[LOW] = 0;
#pragma gappa prove x - u.value in [0, T(1b-20, 1b-21)]
  return u.value;
}

/* Scaling by an integer add fails on zero. */
double doubled(double x)
{
#pragma gappa assume x in [T(1b-1022, 0), 1]
  double_bits u = {x};
  u.bits += (uint64_t)1 << 52;
#pragma gappa prove u.value = 2 * x
  return u.value;
}

/* Reading an integer out of a shifter. */
int nearest(double x)
{
#pragma gappa assume |x| <= T(2147483647, 2147483648)
  double_bits u = {x + 0x1.8p52};
  int n = u.words[LOW];
#pragma gappa prove |n - x| <= 0.5
  return n;
}

/* Flipping the sign bit. */
double flipped(double x)
{
#pragma gappa assume x in [-3, 2]
  double_bits u = {x};
  u.bits ^= (uint64_t)1 << T(63, 62);
#pragma gappa prove u.value = -x
  return u.value;
}
