/* The returns of the quick phase for |x| < 1/4. */
#pragma gappa function expm1_rn in "expm1.c"
#pragma gappa after "xdb.d = x;"
#pragma gappa let Argument = x
#pragma gappa before "return x;"
#pragma gappa prove x = float<ieee_64, ne>(expm1(x))
#pragma gappa before "return expm1h;" 1
#pragma gappa prove expm1h = float<ieee_64, ne>(expm1(Argument))
#pragma gappa end
