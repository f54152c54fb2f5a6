// Lambdas, structured bindings, blocks, _Pragma, and objects that have destructors.
// { dg-run O0 "-O0 -std=c++17" }
// { dg-run O2 "-O2 -std=c++17" }
#define SAY(text) _Pragma(#text)
#define BOTH(a, b) SAY(gappa prove a) SAY(gappa prove b)
double gain = 0;

#pragma gappa requires x in [1, 2] /\ gain in [2, 3]
double lambdas(double x, double gain)
{
#pragma gappa requires v in [1, 2] /\ gain in [2, 3]
#pragma gappa ensures result in [2, 6]
  auto scaled = [gain](double v) { return gain * v; };
  auto generic = [x](auto v) {
#pragma gappa assume v in [1, 2] /\ x in [1, 2]
    auto sum = v + x;
#pragma gappa prove sum <= 4
#pragma gappa prove sum < 4 // { dg-error "gappa-false" }
    return sum;
  };
  double fine = scaled(x) + generic(float(gain - 1));
  return fine + scaled(2 * x); // { dg-error "requirement.*gappa-(false|unproved)" }
}

struct pair { double high, low; };

double bindings(pair p)
{
#pragma gappa assume p.high in [1, 2] /\ p.low in [3, 4]
#pragma gappa let Limit = 4
  auto [gain, low] = p;
  if (gain > 1) {
#pragma gappa let Limit = 5
#pragma gappa prove Limit = 5
  }
  {
    BOTH(gain <= 2 /\ low <= Limit, Limit = 4)
    SAY(gappa prove gain <= 1b0) // { dg-error "gappa-false" }
  }
  return gain;
}

struct owner {
  double value;
  ~owner() { value = 0; }
};

#pragma gappa requires from.value in [1, 2]
#pragma gappa let Was = from.value
#pragma gappa ensures result.value = 2 * Was
owner doubled(owner from)
{
  owner made{2 * from.value};
#pragma gappa prove made.value = 2 * Was
  return made;
}

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result <= 4
#pragma gappa ensures result <= 3.99 // { dg-error "gappa-(false|unproved)" }
double through_objects(double x) { return doubled(owner{x}).value; }
