#pragma gappa requires large in [1, 2] /\ small in [0, 1b-10]
double sum(double large, double small)
{
  double s = large + (small + small);
#pragma gappa prove |s - (large + small + small)| <= 1b-40
  return s;
}
