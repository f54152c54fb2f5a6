/* Both returns of the path without argument reduction, for |x| below about pi / 256. */
#pragma gappa function sin_rn in "trigo_fast.c"
#pragma gappa before "return x;"
#pragma gappa prove x = float<ieee_64, ne>(sin(x))
#pragma gappa before "return rri.rh;"
#pragma gappa prove rri.rh = float<ieee_64, ne>(sin(x))
#pragma gappa end
