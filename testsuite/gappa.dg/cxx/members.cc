// Namespaces, overloads, members, bases and references.
// { dg-run O0 "-O0 -Wall -Wextra" }
// { dg-run O2 "-O2 -g -std=c++11" }
namespace plant {
constexpr double limit = 4;
enum class gear { low = 1, high = 3 };

struct tagged { int tag; };
struct stage { double gain; };

class amplifier : public tagged, public stage {
public:
#pragma gappa requires g in [1, 2]
#pragma gappa ensures gain = g /\ offset = 0.5
  explicit amplifier(double g) : offset(0.5) { tag = 0, gain = g; }

#pragma gappa requires gain in [1, 2] /\ this->offset in [0, 1] /\ |x| <= limit
#pragma gappa ensures |result| <= 2 * limit + most
#pragma gappa ensures |result| <= 8.99 // { dg-error "gappa-false" }
  __attribute__((used)) double operator()(double x) const { return gain * x + offset; }

#pragma gappa requires gain in [1, 2]
#pragma gappa ensures gain in [0.5, 1]
  void halve(int &count);

  // `out` may be `gain` itself, which then differs from the input that it was.
#pragma gappa requires gain in [1, 2]
#pragma gappa ensures out = 2 * gain
#pragma gappa ensures out = 2 * this->gain // { dg-error "gappa-(false|unproved)" }
  void double_into(double &out) const;

private:
  static constexpr int most = 1;
  double offset;
};

void amplifier::double_into(double &out) const { out = 2 * gain; }

void amplifier::halve(int &calls)
{
  double was = gain;
#pragma gappa prove was <= 2 * most
  calls = 1;
  gain = was / 2;
}

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result in [0, 2]
double scale(double x) { return 2 * x; }
float scale(float x) { return 1000 * x; }
} // namespace plant

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result <= plant::limit + plant::gear::high + 2
double uses(double x)
{
  double scaled = plant::scale(x);
  return plant::amplifier(1.5)(scaled);
}

#pragma gappa requires x in [0, 1]
#pragma gappa ensures result <= 2 // { dg-error "gappa-false" }
float other_overload(float x) { return plant::scale(x); }

#pragma gappa requires x in [1, 2.01]
double owes(double x) { return plant::amplifier(x).gain; } // { dg-error "requirement.*gappa-false" }

double first(double a, double b);
#pragma gappa requires a in [0, 1] /\ b in [2, 3]
#pragma gappa ensures result = b
#pragma gappa ensures result = a // { dg-error "gappa-false" }
double first(double b, double a);
double first(double p, double) { return p; }
