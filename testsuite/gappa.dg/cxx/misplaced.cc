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

template <typename T> T two() { return 2; }
#pragma gappa ensures result = 1 // { dg-error "just before a function.*gappa-syntax" }
template int two<int>();

struct part { int x; };
struct left : part {};
struct right : part {};
struct whole : left, right {
  void set()
  {
    left::x = 1, right::x = 2;
#pragma gappa prove right::x = 1 // { dg-error "gappa-syntax" }
  }
};

const double last = 1;
#pragma gappa ensures last = 1 // { dg-error "last.*gappa-syntax" }
template <typename... T> void after_pack(T..., double last) {}
template void after_pack<int>(int, double);
