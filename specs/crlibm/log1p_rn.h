/* The value that the quick phase returns is correctly rounded. The accurate phase is not proved. */
#pragma gappa function log1p_rn in "log1p.c"
#pragma gappa before "return x;"
#pragma gappa prove x = float<ieee_64, ne>(log1p(x))
#pragma gappa before "return logh;"
#pragma gappa prove logh = float<ieee_64, ne>(log1p(x))
#pragma gappa end
