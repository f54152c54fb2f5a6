# A bound within 0.02% of the maximum, which takes many cases.
@rnd = float<ieee_32, ne>;
x = rnd(x_);
y rnd= x * (1 - x) * (2 - x);
{ x in [0, 1] -> y <= 0.38497 }
y $ x;
