// A mistake in a pragma is an error, even in a function that GCC drops.
// { dg-run O2 "-O2" }
// { dg-run warn "-O2 -fplugin-arg-gappa-warn" }
// { dg-run syntax "-fsyntax-only" }
struct pair { double high, low; };
double writable;

static inline double unused(double value, struct pair s, struct pair *p, double t[2])
{
  double local[2] = {0};
#pragma gappa prove valeu in [0, 1] // { dg-error "unknown name 'valeu'.*gappa-syntax" }
  // { dg-note "did you mean 'value'" "" {} .-1 }
#pragma gappa prove s.hihg in [0, 1] // { dg-error "no member 'hihg'" }
#pragma gappa prove s in [0, 1] // { dg-error "'s' is not a number" }
#pragma gappa prove p in [0, 1] // { dg-error "'p' is a pointer" }
#pragma gappa prove p.high in [0, 1] // { dg-error "use '->'" }
#pragma gappa prove local[2] in [0, 1] // { dg-error "outside the array" }
#pragma gappa prove t[value] in [0, 1] // { dg-error "cannot be an index" }
#pragma gappa prove later in [0, 1] // { dg-error "unknown name 'later'" }
#pragma gappa requires value > 0 // { dg-error "cannot stand in a function's body" }
#pragma gappa // { dg-error "gappa-syntax" }
  double later = local[0];
  {
#pragma gappa let Inner = 1
  }
#pragma gappa prove Inner = 1 // { dg-error "unknown name 'Inner'" }
  // { dg-error "turns into a division" "" {} .+1 }
#pragma gappa prove value >= 0 /\
                    value <= 1
  return later;
}

#pragma gappa prove 1 = 1 // { dg-error "must stand in a function's body" }
#pragma gappa let Now = writable // { dg-error "not constant" }
#pragma gappa end // { dg-error "belongs in a block" }

#pragma gappa requires 1 = 1 // { dg-error "just before a function" }
int not_a_function;

#pragma gappa requires result > 0 // { dg-error "unknown name 'result'" }
double too_early(double a);

#pragma gappa ensures result > 0 // { dg-error "unknown name 'result'" }
void nothing_returned(double a);
