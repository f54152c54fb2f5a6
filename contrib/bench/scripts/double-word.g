# A polynomial in double-word arithmetic, each operation known by its relative error.
p4 = add_rel<102>(0x1.5555555555555p-5, mul_rel<100>(x, 0x1.1111111111111p-7));
p3 = add_rel<102>(0x1.55555555555555555555555555p-3, mul_rel<100>(x, p4));
p2 = add_rel<102>(0.5, mul_rel<100>(x, p3));
p1 = add_rel<102>(1, mul_rel<100>(x, p2));
p0 = mul_rel<100>(x, p1);
P4 = 0x1.5555555555555p-5 + x * 0x1.1111111111111p-7;
P0 = x * (1 + x * (0.5 + x * (0x1.55555555555555555555555555p-3 + x * P4)));
{ |x| in [1b-200, 1b-9] -> p0 -/ P0 in ? }
