# The relative round-off of an even polynomial.
@rnd = float<ieee_64, ne>;
x = rnd(x_);
c4 = rnd(1 / 24);
c6 = rnd(-1 / 720);
c8 = rnd(1 / 40320);
z rnd= x * x;
y rnd= 1 + z * (-0.5 + z * (c4 + z * (c6 + z * c8)));
Z = x * x;
Y = 1 + Z * (-0.5 + Z * (c4 + Z * (c6 + Z * c8)));
{ |x| <= 0.785 -> y -/ Y in ? }
