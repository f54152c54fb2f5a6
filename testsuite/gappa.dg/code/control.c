double by_case(int kind)
{
#pragma gappa assume kind in [-2, 9]
  double y;
  switch (kind) {
  case -2: y = 1; break;
  case 0 ... 3: y = 2; break;
  case 5: y = 3; break;
  case 6: y = 2.5; break;
  case 8: y = 4; break;
  case 77: y = 100; break;
  default: y = 1.5;
  }
#pragma gappa prove y in [1, 4] /\ (kind in [0, 3] -> y = 2)
#pragma gappa prove y in [1.5, 4] // { dg-error "gappa-false" }
  return y;
}

double jumps(double x)
{
#pragma gappa assume x in [-4, 4]
  if (x >= 0)
    goto done;
  x = -x;
done:
#pragma gappa prove x in [0, 4]
#pragma gappa prove x > 0 // { dg-error "gappa-false" }
  return x;
}

float unordered(float x)
{
  float safe = x > 0 && x < 1 ? x : 0.5f, leaky = x <= 0 || x >= 1 ? 0.5f : x;
#pragma gappa prove safe in [0, 1]
#pragma gappa prove leaky in [0, 1] // { dg-error "gappa-false" }
  return safe + leaky;
}

double stops(double x)
{
  if (!(x >= 1 && x <= 2))
    __builtin_abort();
#pragma gappa prove x in [1, 2]
#pragma gappa prove x in [1, 1.5] // { dg-error "gappa-false" }
  return x;
}

double decays(int count)
{
  double y = 1, z = 1;
  for (; count > 0; count--) {
#pragma gappa invariant y in [0, 1]
    y *= 0.75;
    z *= 1.25;
  }
#pragma gappa prove y in [0, 1]
#pragma gappa prove z in [0, 1000] // { dg-error "gappa-(false|unproved)" }
  return y + z;
}
