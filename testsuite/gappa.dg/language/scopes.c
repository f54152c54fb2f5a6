// Names and lets follow C's scopes.
#pragma gappa let Third = 1 / 3
#pragma gappa let Ninth = Third * Third
#pragma gappa let Unused = 7
#pragma gappa @single = float<ieee_32, ne>
#define LIMIT 2
#define CHECK(claim) _Pragma(#claim)
double x;

float file_scope(float x)
{
#pragma gappa assume x in [1, LIMIT]
  float y = x / 9;
#pragma gappa prove y = single(x * Ninth)
  CHECK(gappa prove y <= LIMIT * Third)
#pragma gappa prove y = single(x * Third) // { dg-error "gappa-false" }
  return y;
}

double shadows(double x)
{
#pragma gappa assume x in [1, 2]
#pragma gappa let Old = x
  {
#pragma gappa let Old = 5
#pragma gappa prove Old = 5
  }
  {
#pragma gappa prove x in [1, 2]
    double x = 100, Old = 200;
#pragma gappa prove x = 100 /\ Old = 200
    (void)x, (void)Old;
  }
  x = -x;
#pragma gappa prove Old in [1, 2] /\ x = -Old
#pragma gappa prove x = Old // { dg-error "gappa-false" }
  return x;
}

double variables_win(double pi, int exp)
{
#pragma gappa assume pi in [1, 2] /\ exp in [0, 1]
#pragma gappa prove pi + exp <= 3
#pragma gappa prove pi >= 3 // { dg-error "gappa-false" }
  return pi + exp;
}

double in_statement_expression(double a)
{
  return ({
#pragma gappa assume a in [1, 2]
    double b = a + a;
#pragma gappa prove b in [2, 4]
#pragma gappa prove b in [2, 3] // { dg-error "gappa-false" }
    b;
  });
}

double in_loop(void)
{
  double sum = 0;
  for (int i = 0; i < 4; i++) {
#pragma gappa let Before = sum
    sum += i;
#pragma gappa prove sum = Before + i
  }
#pragma gappa prove sum = 7 // { dg-error "gappa-false" }
  return sum;
}

enum { CEILING = 1 };

void before_enumerator(int n)
{
#pragma gappa assume n <= 10
#pragma gappa prove n <= CEILING // { dg-error "gappa-false" }
  enum { CEILING = 100 };
#pragma gappa prove n + 90 <= CEILING
}
