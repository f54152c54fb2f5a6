// A pragma stands behind a label on its statement's line, and `all` finds each `return`.
// { dg-run O2 "-O2" }
// { dg-run preprocessed "-O2 -save-temps" }
#pragma gappa function labelled
#pragma gappa requires x in [0, 1]
#pragma gappa before "case 1: return x * 2;"
#pragma gappa prove x <= 1
#pragma gappa prove x <= 0.99 // { dg-error "gappa-false" }
#pragma gappa end

#pragma gappa function wrapped
#pragma gappa requires x in [0, 2]
#pragma gappa before "return" all
#pragma gappa prove x <= 1.99 // { dg-error "gappa-false" }
#pragma gappa end

double labelled(int kind, double x)
{
  switch (kind) {
  case 0: return 0;
  case 1: return x * 2;
  }
  return 1;
}

double wrapped(double x)
{
  if (x < 1)
    return x;
  return
      x * x;
}
