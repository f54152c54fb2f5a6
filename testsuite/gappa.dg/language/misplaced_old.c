// { dg-run O2 "-O2" }
#pragma gappa requires old(x) = 1 // { dg-error "only in an 'ensures'.*gappa-syntax" }
#pragma gappa ensures old(result) = 1 // { dg-error "no value on entry.*gappa-syntax" }
int same(int x) { return x; }
