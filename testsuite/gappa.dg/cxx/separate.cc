// Blocks go by qualified names, with parameters and template arguments where those matter.
// { dg-run O2 "-O2" }
#pragma gappa function lib::mixer::mix(double) const
#pragma gappa requires x in [0, 1] /\ level in [0, 1]
#pragma gappa ensures result <= lib::top
#pragma gappa after "part = level * x"
#pragma gappa prove part <= 1
#pragma gappa before "return part"
#pragma gappa prove part <= 0.49 // { dg-error "gappa-false" }
#pragma gappa end

#pragma gappa function lib::twice
#pragma gappa requires x in [0, 1]
#pragma gappa ensures result <= 2
#pragma gappa end

#pragma gappa function lib::twice<float>
#pragma gappa ensures result < 2 // { dg-error "twice<float>.*gappa-false" }
#pragma gappa end

namespace lib {
const int top = 2;
struct guard { ~guard() {} };
struct mixer {
  double level;
  double mix(double x) const;
  float mix(float x) const;
};

double mixer::mix(double x) const
{
  guard held;
  double part = level * x;
  if (part < 0.5)
    return part;
  return 2 * part;
}

float mixer::mix(float x) const { return x * 100; }

template <typename T> T twice(T x) { return x + x; }
template float twice(float);
template double twice(double);
} // namespace lib
