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

/* An element at a variable index is one of those at constant indices. */
double one_of_three(const double *a, unsigned i)
{
#pragma gappa assume a[0] in [0, 1] /\ a[1] in [0, 1] /\ a[2] in [0, 1] /\ i <= T(2, 3)
  double y = a[i];
#pragma gappa prove y in [0, 1]
  return y;
}

/* And the other way round. */
int same_index(const int *a, int i, int j)
{
#pragma gappa assume a[i] in [0, 9] /\ i in [0, 99] /\ j = T(i, i + 1)
  int y = a[j];
#pragma gappa prove y in [0, 9]
  return y;
}

/* A word holds the bytes that were read before it. */
unsigned word_after_bytes(const unsigned char *p)
{
#pragma gappa assume p[0] = 0 /\ p[1] = 0 /\ p[2] = 0 /\ p[T(3, 4)] = 0
  unsigned word;
  __builtin_memcpy(&word, p, sizeof word);
#pragma gappa prove word = 0
  return word;
}

/* A claim on reads of two sizes at a variable index is not refuted. */
unsigned byte_of_word(const unsigned *p, unsigned i)
{
#pragma gappa assume *p = 0 /\ i <= 3
  unsigned byte = ((const unsigned char *)p)[i];
#pragma gappa prove byte <= T(255, 0)
  return byte;
}

/* Equal pointers read equal values. */
int through_equal_pointers(const int *p, const int *q)
{
  int a = *p, b = *q;
  if (p == T(q, q + 1)) {
#pragma gappa prove a = b
  }
  return a + b;
}

/* A loop that fills one member leaves the others alone. */
struct channel {
  int samples[8], gain;
};
int fill_member(struct channel *c, unsigned n)
{
#pragma gappa assume n <= T(8, 9)
  c->gain = 3;
  for (unsigned i = 0; i < n; i++)
    c->samples[i] = (int)(i * i);
#pragma gappa prove c->gain = 3
  return c->gain;
}

/* A volatile variable is an ordinary one if its address never leaves. */
void take_volatile(volatile int *p);
int own_volatile(void)
{
  volatile int flag = 4;
  T(, take_volatile(&flag); flag = 4);
  int y = flag;
#pragma gappa prove y = 4
  return y;
}

/* restrict speaks for a pragma's load only if the program makes it too. */
double level;
#pragma gappa requires level in [0, 1]
#pragma gappa ensures level in [0, 1]
double set_level(double *restrict p)
{
  *p = 5;
  return T(level, 0);
}

/* The program may make it on fewer paths. */
#pragma gappa requires *x in [0, 1]
#pragma gappa ensures *x in [0, 1]
double on_some_paths(double *restrict out, const double *restrict x, int wanted)
{
  *out = 5;
  return T(1, wanted) ? *x : 0;
}

/* restrict does not part a pointer from an address that it was found equal to. */
#pragma gappa ensures *p = 0
void found_equal(double *restrict p)
{
  *p = 0;
  if (T(0, p == &level))
    *p = 1;
}
