/* No positive finite input takes a special return, and the value that the quick phase returns is
   correctly rounded. The accurate phase is not proved. */
#pragma gappa function log2_rn in "log2-td.c"
#pragma gappa before "return -1.0/0.0;"
#pragma gappa prove x = 0
#pragma gappa before "return (x-x)/0;"
#pragma gappa prove not x > 0
#pragma gappa before "return x+x;"
#pragma gappa prove not |x| < 1b1024
#pragma gappa before "return logb2h;"
#pragma gappa prove logb2h = float<ieee_64, ne>(log2(x))
#pragma gappa end

#pragma gappa function log2_rn in "log.c"
#pragma gappa before "return -1.0/0.0;"
#pragma gappa prove x = 0
#pragma gappa before "return (x-x)/0;"
#pragma gappa prove not x > 0
#pragma gappa before "return x+x;"
#pragma gappa prove not |x| < 1b1024
#pragma gappa before "return logh;"
#pragma gappa prove logh = float<ieee_64, ne>(log2(x))
#pragma gappa end
