// `old` is a value on entry, in the function and at its calls.
struct meter { int slots[4], count; double total; };

#pragma gappa requires m->total in [0, 100] /\ m->count in [0, 3] /\ x in [0, 1]
#pragma gappa ensures |m->total - old(m->total + x)| <= 1b-47 /\ m->count = old(m->count) + 1
#pragma gappa ensures m->slots[old(m->count)] = 7
void add(struct meter *m, double x)
{
  m->total += x;
  m->slots[m->count++] = 7;
}

#pragma gappa requires m->total = 1 /\ m->count = 0
#pragma gappa ensures m->count = 2 /\ m->total <= 2.0001
#pragma gappa ensures m->count = old(m->count) + 1 // { dg-error "gappa-(false|unproved)" }
void twice(struct meter *m)
{
  add(m, 0.5);
  add(m, 0.5);
}

int old = 0;

#pragma gappa requires old in [0, 9]
#pragma gappa ensures old = old(old) + 1
#pragma gappa ensures old = old(old) // { dg-error "gappa-false" }
void count(void) { old++; }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures *result = 2 * x /\ result = 0
#pragma gappa ensures *result < 4 // { dg-error "gappa-false" }
int doubled(float x, float *result)
{
  *result = 2 * x;
  return 0;
}
