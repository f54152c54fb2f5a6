/* The macro DoSinZero, at its four uses. The reduction ahead of it is not proved accurate. */
#pragma gappa function ComputeTrigWithArgred in "trigo_fast.c"
#pragma gappa requires |rri->x| < 1b1024 && (rri->absxhi < XMAX_DDRR -> |rri->x| <= 1b40)

/* The longest reduction uses the multiple-precision numbers of another unit. */
#pragma gappa before "k= rem_pio256_scs(Y, X);" all
#pragma gappa assume X[0].index in [0, 34] && X[0].exception.d = 1
#pragma gappa after "k= rem_pio256_scs(Y, X);" all
#pragma gappa assume Y[0].index in [-30, 0] && Y[0].sign in [-1, 1]

#pragma gappa after "DoSinZero(&rri->rh, &rri->rl);" all
#pragma gappa prove |yh| in [1b-200, 6.29e-3] && |yl| <= 1b-53 * |yh| \
  -> |rri->rh + rri->rl -/ sin(yh + yl)| <= 1b-67
#pragma gappa after "DoSinZero(&ch, &cl);"
#pragma gappa prove |yh| in [1b-200, 6.29e-3] && |yl| <= 1b-53 * |yh| \
  -> |ch + cl -/ sin(yh + yl)| <= 1b-67
#pragma gappa after "DoSinZero(&sh, &sl);"
#pragma gappa prove |yh| in [1b-200, 6.29e-3] && |yl| <= 1b-53 * |yh| \
  -> |sh + sl -/ sin(yh + yl)| <= 1b-67
#pragma gappa end
