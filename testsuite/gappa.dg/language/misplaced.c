// Pragmas that cannot be honoured are refused rather than dropped.
// { dg-run O2 "-O2" }
volatile double port;

double reads_port(void)
{
#pragma gappa assume port in [0, 1] // { dg-error "volatile.*gappa-unsupported" }
  return port;
}
