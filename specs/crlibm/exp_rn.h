/* The value that the quick phase returns is correctly rounded. Results that may be subnormal go to
   the accurate phase, which is not proved. */
#pragma gappa function exp_rn in "exp-td.c"
#pragma gappa before "return 1.0;"
#pragma gappa prove 1 = float<ieee_64, ne>(exp(x))
#pragma gappa before "return LARGEST * LARGEST;"
#pragma gappa prove x > 1024 * log(2)
#pragma gappa before "return SMALLEST * SMALLEST;"
#pragma gappa prove x < -1075 * log(2)
#pragma gappa before "mightBeDenorm = 1;"
#pragma gappa prove x < -708.396418532264
#pragma gappa before "return polyTblhdb.d;"
#pragma gappa prove polyTblhdb.d = float<ieee_64, ne>(exp(x))
#pragma gappa end
