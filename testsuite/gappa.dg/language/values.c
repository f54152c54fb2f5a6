// Every kind of C value that a pragma may name.
struct pair { double high, low; };
struct mixed { int tag : 3; unsigned wide : 11; union { float number; unsigned bits; }; };
enum { SCALE = 4 };
static const double steps[3] = {0.5, 0.25, 0.125};
typedef double two_doubles __attribute__((vector_size(16)));

double members(struct pair s, const struct pair *p)
{
#pragma gappa assume s.high in [1, 2] /\ p->low in [3, 4] /\ p[1].high in [0, 1]
  double sum = s.high + p->low + p[1].high;
#pragma gappa prove sum in [4, 7]
#pragma gappa prove sum <= 6.99 // { dg-error "gappa-false" }
  return sum;
}

double elements(const double *v, int i)
{
#pragma gappa assume i in [0, 1] /\ *v in [1, 2]
  double y = *v * steps[i + 1] * SCALE;
#pragma gappa prove y = v[0] * steps[i + 1] * SCALE
#pragma gappa prove y = v[0] * steps[i] * SCALE // { dg-error "gappa-false" }
  return y;
}

int bit_fields(struct mixed *m)
{
  m->tag = -3;
  m->wide = 2047;
  m->number = 1;
#pragma gappa prove m->tag = -3 /\ m->wide = 2047 /\ m->bits = 0x3f800000
#pragma gappa prove m->tag = 5 // { dg-error "gappa-false" }
  return m->tag;
}

two_doubles lanes(two_doubles v)
{
#pragma gappa assume v[0] in [1, 2] /\ v[1] in [3, 4]
  two_doubles w = v + v;
#pragma gappa prove w[0] = 2 * v[0] /\ w[1] in [6, 8]
#pragma gappa prove w[0] in [6, 8] // { dg-error "gappa-false" }
  return w;
}

int truth(_Bool flag, unsigned char byte)
{
  int sum = flag + byte;
#pragma gappa prove sum in [0, 256]
#pragma gappa prove sum in [0, 255] // { dg-error "gappa-false" }
  return sum;
}
