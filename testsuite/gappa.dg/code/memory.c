// Loads and stores, with aliasing respected.
struct pair { double high, low; };
void opaque(void);
void fill(double *);
double shared;

double distinct(double *restrict p, double *restrict q)
{
#pragma gappa assume *p in [1, 2]
  *q = 50;
#pragma gappa prove *p in [1, 2]
  return *p;
}

double may_alias(double *p, double *q)
{
#pragma gappa assume *p in [1, 2]
  *q = 50;
#pragma gappa prove *p in [1, 2] // { dg-error "gappa-(false|unproved)" }
  return *p;
}

double bytes_alias(double *p, char *q)
{
#pragma gappa assume *p in [1, 2]
  *q = 50;
#pragma gappa prove *p in [1, 2] // { dg-error "gappa-(false|unproved)" }
  return *p;
}

double across_call(void)
{
#pragma gappa assume shared in [1, 2]
  struct pair kept = {shared, 0};
  opaque();
#pragma gappa prove kept.high in [1, 2]
#pragma gappa prove shared in [1, 2] // { dg-error "gappa-(false|unproved)" }
  return kept.high;
}

double escapes(void)
{
  double slot = 1;
  fill(&slot);
#pragma gappa prove slot = 1 // { dg-error "gappa-(false|unproved)" }
  return slot;
}

void copies(struct pair *restrict out, const struct pair *restrict in)
{
#pragma gappa assume in->high in [1, 2] /\ in->low in [3, 4]
  struct pair cleared[8] = {0};
  cleared[5] = *in;
  *out = cleared[5];
#pragma gappa prove out->low in [3, 4] /\ cleared[4].low = 0
#pragma gappa prove out->high in [3, 4] // { dg-error "gappa-false" }
}

double reads_twice(volatile double *port)
{
  double first = *port, second = *port;
#pragma gappa assume first in [1, 2]
#pragma gappa prove second in [1, 2] // { dg-error "gappa-false" }
  return first + second;
}

// `restrict` holds within one call only.
__attribute__((noinline)) static double exchange(double *restrict from, double *restrict to)
{
  double old = *from;
  *to = 50;
  return old;
}

double two_calls(double *p, double *q, double *r)
{
#pragma gappa assume *r in [1, 2]
  exchange(p, q);
  double late = exchange(r, p);
#pragma gappa prove late in [1, 2] // { dg-error "gappa-(false|unproved)" }
  return late;
}
