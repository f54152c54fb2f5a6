// A contract never slides on to another function, nor a name to another variable.
// { dg-run O2 "-O2 -std=c++20" }
#pragma gappa ensures result = 1 // { dg-error "just before a function.*gappa-syntax" }
struct first { int f() { return 1; } };

template <typename T> struct second {
#pragma gappa ensures result = 1 // { dg-error "just before a function.*gappa-syntax" }
  T field;
  int g() { return 1; }
};

#pragma gappa ensures result = 1 // { dg-error "just before a function.*gappa-syntax" }
int variable = 1;

double hidden = 0;
double uncaptured(double hidden)
{
  auto f = [] {
#pragma gappa prove hidden = 0 // { dg-error "hidden.*gappa-syntax" }
    return 0;
  };
  return f() + hidden;
}

struct owner { double value; ~owner(); };
#pragma gappa ensures result = o.value // { dg-error "value on entry.*gappa-unsupported" }
double changed(owner o) { return o.value = 1; }
