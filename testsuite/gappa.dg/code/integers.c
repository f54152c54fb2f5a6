#include <stdint.h>

int32_t high_product(int32_t a, int32_t b)
{
#pragma gappa assume a in [0, 1b30] /\ b in [0, 1b30]
  int32_t p = (int64_t)a * b >> 31;
#pragma gappa prove p - a * b / 1b31 in [-1, 0]
#pragma gappa prove p - a * b / 1b31 in [-0.5, 0] // { dg-error "gappa-false" }
  return p;
}

uint8_t wraps(uint8_t a)
{
#pragma gappa assume a >= 200
  uint8_t sum = a + 100;
#pragma gappa prove sum = a - 156
#pragma gappa prove sum = a + 100 // { dg-error "gappa-false" }
  return sum;
}

int overflows(int a, int b)
{
#pragma gappa assume a in [0, 1b30] /\ b in [0, 1b30]
  int sum = a + b;
#pragma gappa prove sum <= 1b31 // { dg-error "gappa-false" }
  return sum;
}

int checked(int a, int b)
{
#pragma gappa assume a in [0, 1b30] /\ b in [0, 1b30]
  int sum;
  if (__builtin_add_overflow(a, b, &sum))
    sum = 0;
#pragma gappa prove sum >= 0
#pragma gappa prove sum = a + b // { dg-error "gappa-false" }
  return sum;
}

int divides(int a)
{
#pragma gappa assume a in [-100, 100]
  int quotient = a / 7, remainder = a % 7;
#pragma gappa prove quotient in [-14, 14] /\ |remainder| <= 6
#pragma gappa prove remainder >= 0 // { dg-error "gappa-false" }
  return quotient + remainder;
}

int truncates(double x)
{
#pragma gappa assume x in [0, 1b31]
  int n = x;
#pragma gappa prove n <= 1b31 // { dg-error "gappa-false" }
  return n;
}
