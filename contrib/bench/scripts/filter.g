# Four steps of a second-order filter in fixed point.
@q = fixed<-15, dn>;
y1 q= 0.25 * u1;
y2 q= 0.25 * u2 + 1.125 * y1;
y3 q= 0.25 * u3 + 1.125 * y2 - 0.375 * y1;
y4 q= 0.25 * u4 + 1.125 * y3 - 0.375 * y2;
Y1 = 0.25 * u1;
Y2 = 0.25 * u2 + 1.125 * Y1;
Y3 = 0.25 * u3 + 1.125 * Y2 - 0.375 * Y1;
Y4 = 0.25 * u4 + 1.125 * Y3 - 0.375 * Y2;
{ |u1| <= 1 /\ |u2| <= 1 /\ |u3| <= 1 /\ |u4| <= 1 -> y4 in ? /\ y4 - Y4 in ? }
