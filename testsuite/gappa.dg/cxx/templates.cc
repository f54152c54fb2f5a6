// Each instance has its own verdict.
// { dg-run O0 "-O0 -std=c++20 -Wall -Wextra" }
// { dg-run O2 "-O2 -std=c++20" }
#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstdint>

#pragma gappa let Tiny = 1b-30
#pragma gappa requires x in [1, 2]
#pragma gappa ensures |result -/ x / N| <= Tiny // { dg-error "divided<float, 3>.*gappa-false" }
template <typename T, int N> constexpr T divided(T x) { return x / N; }
#pragma gappa let Tiny = 1

template double divided<double, 3>(double);
template float divided<float, 4>(float);
template float divided<float, 3>(float);
static_assert(divided<double, 2>(1.0) == 0.5);

template <typename T, int Taps> struct filter {
  static constexpr std::array<T, 2> weights{T(1) / Taps, T(1) / 4};
  T state;

#pragma gappa requires |state| <= 1 /\ |x| <= 1
#pragma gappa ensures |state| <= weights[0] + weights[1]
  void step(T x)
  {
    T only_named = x;
    state = weights[0] * x + weights[1] * state;
    if constexpr (Taps == 2) {
#pragma gappa prove |state| <= 0.25 + |only_named| / Taps + 1b-20
    } else {
#pragma gappa prove |state| <= 0.49 + 0 * only_named // { dg-error "filter<double, 4>::step.*gappa-false" }
    }
  }
};
template struct filter<float, 2>;
template struct filter<double, 4>;

constexpr double cube(double x)
{
#pragma gappa assume x in [0, 2]
  double y = x * x * x;
#pragma gappa prove y <= 8 + DBL_EPSILON
  return y;
}
static_assert(cube(2) == 8);

#pragma gappa requires |x| in [1, 2]
#pragma gappa ensures result = sqrt(16) * |x|
#pragma gappa ensures result = 4 * x // { dg-error "gappa-false" }
float quadrupled(float x)
{
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(std::abs(x)) + (2u << 23));
}
