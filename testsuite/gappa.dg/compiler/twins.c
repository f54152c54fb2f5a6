// Vectorised, this would keep a fused scalar sum alive for the marker, and store an unfused lane.
// { dg-run twins "-O3 -mfma" }
// { dg-run alike "-O3" }
struct quad { float lane[4]; };

void calibrate(struct quad *restrict levels, struct quad *restrict scaled, const struct quad *raw,
               const struct quad *gain, const struct quad *bias)
{
  struct quad r = *raw, g = *gain, b = *bias;
#pragma gappa assume r.lane[0] in [1, 2] /\ g.lane[0] in [1, 2] /\ b.lane[0] in [0, 1]
  float first = r.lane[0] * g.lane[0], level = first + b.lane[0];
#pragma gappa prove level in [1, 5]
#pragma gappa prove |level -/ (r.lane[0] * g.lane[0] + b.lane[0])| <= 1b-24 // { dg-error "gappa-" }
#define SCALED(i) (r.lane[i] * g.lane[i])
  float others[] = {SCALED(1), SCALED(2), SCALED(3)};
  *scaled = (struct quad){{first, others[0], others[1], others[2]}};
  *levels = (struct quad){
      {level, others[0] + b.lane[1], others[1] + b.lane[2], others[2] + b.lane[3]}};
}

// The low parts are all zero over the reals, but no copies of each other.
void low_parts(double *restrict high, double *restrict low, double a, double b)
{
#pragma gappa assume a in [2, 3] /\ b in [1, 2]
  double s = a + b, d = a - b;
  double e = b - (s - a), f = -b - (d - a);
  high[0] = s, high[1] = d, low[0] = e, low[1] = f;
#pragma gappa prove s + e = a + b /\ d + f = a - b
}
