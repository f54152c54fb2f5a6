/* The sine kernel by the paper's method: the sine is an unknown real, the polynomial's relative
   error is assumed (3.593e-22 is its true value), and hints split the error into its layers. */
static const double s3 = -0x1.5555555555555p-3, s5 = 0x1.1111111111111p-7,
                    s7 = -0x1.a01a01a01a01ap-13;

void sine(double yh, double yl, double *high, double *low)
{
#pragma gappa let S3 = -0x1.5555555555555p-3
#pragma gappa let y = yh + yl
#pragma gappa let ts_y = y * y * (S3 + y * y * (s5 + y * y * s7))
#pragma gappa let polynomial = y + y * ts_y
#pragma gappa let sine_y
#pragma gappa assume |y| in [1b-200, 6.29e-3] /\ |yl / yh| <= 1b-53
#pragma gappa assume |polynomial -/ sine_y| <= 3.6e-22
  double yh2 = yh * yh;
  double ts = yh2 * (s3 + yh2 * (s5 + yh2 * s7));
  double tail = yl + yh * ts;
  double sh = yh + tail;
  double sl = tail - (sh - yh);
#pragma gappa let round_off = (sh + sl - polynomial) / polynomial
#pragma gappa let approximation = (polynomial - sine_y) / sine_y
#pragma gappa hint (sh + sl - sine_y) / sine_y -> round_off + approximation + round_off * approximation
#pragma gappa hint polynomial / y -> 1 + ts_y
#pragma gappa prove |(sh + sl) -/ sine_y| <= 1b-67
  *high = sh;
  *low = sl;
}
