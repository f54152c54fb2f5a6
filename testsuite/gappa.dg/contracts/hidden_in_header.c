// Only the unit that defines a function has its block, or the contract on its definition.
// { dg-run O2 "-O2" }
#line 4 "hidden_in_header.h/hidden_in_header.c"
#pragma gappa ensures result <= 1
double in_block(double x);
#pragma gappa function in_block
#pragma gappa requires x <= 1 // { dg-error "other units.*gappa-unsupported" }
#pragma gappa end
double in_block(double x) { return x; }

#pragma gappa requires x <= 1
#pragma gappa ensures result <= 1
double swapped(double x, double y);
#pragma gappa requires x <= 1 // { dg-error "other units.*gappa-unsupported" }
double swapped(double y, double x) { return x; }

#pragma gappa requires x <= 1
#pragma gappa ensures result <= 1
double repeated(double x);
#pragma gappa requires x <= 1
double repeated(double x) { return x; }
