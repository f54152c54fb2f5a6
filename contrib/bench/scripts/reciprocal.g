# Two Newton steps from an 8-bit estimate of 1 / d, with hints.
@rnd = float<ieee_32, ne>;
d = rnd(d_);
r0 = rnd(r0_);
R = 1 / d;
r1 rnd= r0 * (2 - d * r0);
r2 rnd= r1 * (2 - d * r1);
R1 = r0 * (2 - d * r0);
R2 = r1 * (2 - d * r1);
{ d in [1, 2] /\ |r0 - R| <= 1b-8 -> |r2 - R| <= 1b-21 }
R1 - R -> (r0 - R) * (r0 - R) * (-d) { d <> 0 };
R2 - R -> (r1 - R) * (r1 - R) * (-d) { d <> 0 };
r1 ~ R1;
r2 ~ R2;
