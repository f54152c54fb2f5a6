// A parameter is its value on entry, `*p` the value on return, and a `let` is fixed on entry.
struct pair { double high, low; };

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = 4 * x
#pragma gappa ensures result = 2 * x // { dg-error "gappa-false" }
double reassigns(double x)
{
  x *= 2;
  return x * 2;
}

#pragma gappa requires *p in [1, 4]
#pragma gappa let Old = *p
#pragma gappa ensures *p = Old / 2
static void halve(double *p)
{
  *p /= 2;
#pragma gappa prove *p < Old
}

#pragma gappa requires x in [2, 4]
#pragma gappa ensures result = x / 4
#pragma gappa ensures result = x / 2 // { dg-error "gappa-(false|unproved)" }
double twice_halved(double x)
{
  halve(&x);
  halve(&x);
  return x;
}

#pragma gappa requires a.high in [1, 2] /\ a.low in [0, 1]
#pragma gappa ensures result.high = a.low /\ result.low = a.high
struct pair swapped(struct pair a);

struct pair swapped(struct pair other_name)
{
  double high = other_name.high;
  other_name.high = other_name.low;
  other_name.low = high;
  return other_name;
}

#pragma gappa ensures result = 1
#pragma gappa ensures result = 0.5 // { dg-error "gappa-(false|unproved)" }
double uses_struct(void) { return swapped((struct pair){1, 0.5}).low; }

#pragma gappa ensures result in [-1, 1]
#pragma gappa ensures result in [0, 1] // { dg-error "gappa-false" }
int every_return(short n)
{
  if (n > 0)
    return 1;
  if (n < 0)
    return -1;
  return 0;
}

// The result overwrites `*p` only after the call has returned.
#pragma gappa ensures p->high = 1 /\ result.high in [1, 2]
struct pair resets(struct pair *p);

#pragma gappa ensures result in [1, 2]
#pragma gappa ensures result = 1 // { dg-error "gappa-(false|unproved)" }
double overwrites(struct pair s)
{
  s = resets(&s);
  return s.high;
}
