/* The value that the quick phase returns is correctly rounded. Results that may be subnormal go to
   the accurate phase, which is not proved. */
#pragma gappa function exp_rn in "exp-td.c"
#pragma gappa before "return polyTblhdb.d;"
#pragma gappa prove polyTblhdb.d = float<ieee_64, ne>(exp(x))
#pragma gappa end
