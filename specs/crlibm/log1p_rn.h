/* The returns of the quick phase for |x| < 2^-8, where there is no argument reduction. */
#pragma gappa function log1p_rn in "log1p.c"
#pragma gappa before "return x;"
#pragma gappa prove x = float<ieee_64, ne>(log1p(x))
#pragma gappa before "return logh;"
#pragma gappa prove |x| < 1b-8 -> logh = float<ieee_64, ne>(log1p(x))
#pragma gappa end
