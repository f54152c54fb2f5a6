// However a function is declared, its contract is checked, with the names that it was written in.
// { dg-run O2 "-O2 -std=c++17" }
const int N = 100;

template <int A, int B> struct pair { static int first(); };
#pragma gappa ensures result = B
#pragma gappa ensures result = A // { dg-error "gappa-false" }
template <int B, int A> int pair<B, A>::first() { return B; }
template struct pair<1, 2>;

template <typename T, int N> struct sized;
template <int M> struct sized<float, M> {
#pragma gappa ensures result = M /\ N = 100
  static int count()
  {
    return [](auto zero) {
#pragma gappa prove M = 3
      return M + zero;
    }(0);
  }
};
template struct sized<float, 3>;

template <typename T> T unit();
#pragma gappa ensures result = 1 // { dg-error "gappa-false" }
template <> float unit<float>() { return 2; }

#pragma gappa ensures result = 1 // { dg-error "gappa-false" }
template <typename T> T early(T);
double use_early() { return early(1.0); }
template <typename T> __attribute__((noinline)) T early(T) { return 2; }

template <typename T> T late(T);
double use_late() { return late(1.0); }
#pragma gappa ensures result = 1 // { dg-error "gappa-false" }
template <typename T> __attribute__((noinline)) T late(T) { return 2; }

struct metres {
  double value;
#pragma gappa requires a.value in [0, 1]
#pragma gappa ensures result.value <= 1.99 // { dg-error "gappa-false" }
  friend __attribute__((used)) metres operator+(metres a) { return {a.value + 1}; }
#pragma gappa requires value in [0, 1]
#pragma gappa ensures result <= 0.99 // { dg-error "gappa-false" }
  __attribute__((used)) operator double() const { return value; }
};

struct root { int depth; };
struct branch : virtual root {
  double size;
#pragma gappa requires s in [1, 2]
#pragma gappa ensures size = s
#pragma gappa ensures size < 2 // { dg-error "gappa-false" }
  branch(double s);
};
branch::branch(double s) : size(s) {}

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result = x
double grown(double x) { return branch(x).size; }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures result < 4 // { dg-error "gappa-false" }
auto deduced(double x) { return 2 * x; }

namespace one {
#pragma gappa ensures result = 1 // { dg-error "gappa-false" }
extern "C" int shared_symbol();
}
extern "C" int shared_symbol() { return 2; }
