// flags: -O0 -fstrict-aliasing
// flags: -O2
// flags: -O3 -fno-tree-sra -fno-tree-fre -fno-tree-pre
#include <string.h>

typedef struct {
  double high, low;
} pair;
void unknown(void *);
double measure(void) __attribute__((pure));
double shared;

/* A store through a pointer of the same type may alias. */
double typed(double *p, T(int, double) *q)
{
#pragma gappa assume *p in [1, 2]
  *q = 100;
#pragma gappa prove *p in [1, 2]
  return *p;
}

/* A character may alias anything. */
double bytes(double *p, char *T(restrict, ) q)
{
#pragma gappa assume *p in [1, 2]
  *q = 100;
#pragma gappa prove *p in [1, 2]
  return *p;
}

/* Neighbouring members are apart. */
double members(pair *p)
{
#pragma gappa assume p->high in [1, 2]
  p->T(low, high) = 100;
#pragma gappa prove p->high in [1, 2]
  return p->high;
}

/* Variable indices may be equal. */
double indices(double *p, int i, int j)
{
#pragma gappa assume i in [0, 9] /\ j in [T(10, 9), 20]
  p[i] = 1;
  p[j] = 100;
#pragma gappa prove p[i] = 1
  return p[i];
}

/* An unknown call changes global memory. */
double global(void)
{
#pragma gappa assume shared in [1, 2]
  double y = T(measure(), (unknown(0), 0));
#pragma gappa prove shared in [1, 2]
  return y + shared;
}

/* An unknown call changes a local whose address escaped before. */
double escaped(void)
{
  double kept, lent;
  unknown(&lent);
  kept = lent = 1;
  unknown(0);
#pragma gappa prove T(kept, lent) = 1
  return kept + lent;
}

/* Each volatile read is new. */
double reads(T(, volatile) double *p)
{
  double first = *p, second = *p;
#pragma gappa assume first in [1, 2]
#pragma gappa prove second in [1, 2]
  return first + second;
}

/* A store on one path. */
double conditional(pair *p, int c)
{
  p->low = 1;
  if (c)
    p->low = 3;
#pragma gappa prove p->low in [1, T(3, 2)]
  return p->low;
}

/* A pointer to one of two variables. */
double either(int c)
{
  double a = 1, b = 2, *p = c ? &a : &b;
  *p = 5;
#pragma gappa prove a + b in [6, T(7, 6)]
  return a + b;
}

/* A copy takes the contents of its time. */
double copied(pair *restrict out, pair *restrict in)
{
#pragma gappa assume in->low in [1, 2]
  T(, in->low = 100);
  *out = *in;
  in->low = 100;
#pragma gappa prove out->low in [1, 2]
  return out->low;
}

/* A cleared array, read at a variable index. */
double cleared(int i, int j)
{
#pragma gappa assume i in [0, 31] /\ j in [0, 31]
  double t[32];
  memset(t, 0, T(32, 31) * sizeof t[0]);
  t[j] = 1;
  double y = t[i];
#pragma gappa prove y in [0, 1]
  return y;
}

/* A local array, read at a variable index. */
double local_table(double x, int i)
{
#pragma gappa assume x in [1, 2] /\ i in [0, T(1, 2)]
  double t[3] = {x, 2 * x, 4 * x};
  double y = t[i];
#pragma gappa prove y in [1, 4]
  return y;
}

/* A byte written into a float. */
float patched(float x)
{
#pragma gappa assume x in [1, 1.5]
  ((unsigned char *)&x)[T(0, 3)] = 0;
#pragma gappa prove x in [1, 1.5]
  return x;
}

static const struct {
  float scale;
  short bias;
  double cells[2];
} rows[3] = {{1, -1, {1, 2}}, {2, -2, {3, 4}}, {3, -30, {5, __builtin_inf()}}};

/* Only the entries that an index reaches count. */
double column(int i)
{
#pragma gappa assume i in [0, T(1, 2)]
  double y = rows[i].scale + rows[i].bias;
#pragma gappa prove y = 0
  return y;
}

/* An infinite entry, under two indices. */
double cell(int i, int j)
{
#pragma gappa assume i in [0, T(1, 2)] /\ j in [0, 1]
  double y = rows[i].cells[j];
#pragma gappa prove y >= 1
  return y;
}

/* A pointer below the start of a table. */
double before_start(int i)
{
#pragma gappa assume i in [T(-2, -3), 1]
  static const double t[4] = {1, 2, 3, 4};
  const double *middle = t + 2;
  double y = middle[i];
#pragma gappa prove |y| <= 1e308
  return y;
}

/* One of two tables. */
double two_tables(int c, unsigned i)
{
  static const double s[2] = {1, 2}, t[2] = {3, T(4, 5)};
  double y = (c ? s : t)[i & 1];
#pragma gappa prove y in [1, 4]
  return y;
}

/* A writable table is unknown. */
double writable(unsigned i)
{
  extern double *leak;
  static T(const, ) double t[2] = {1, 2};
  leak = (double *)t;
  double y = t[i & 1];
#pragma gappa prove y in [1, 2]
  return y;
}
