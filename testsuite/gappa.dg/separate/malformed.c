// { dg-run O2 "-O2" }
#pragma gappa function target
#pragma gappa prove x = 1 // { dg-error "needs a place" }
#pragma gappa before "y = x / 2;" // { dg-error "no statement of 'target' contains" }
#pragma gappa before "y =" // { dg-error "2 statements of 'target' contain" }
#pragma gappa before "y =" 3 // { dg-error "2 statements" }
#pragma gappa after "return y;" // { dg-error "never gets past" }
#pragma gappa before "" // { dg-error "cannot be empty" }
#pragma gappa before "return y;" first // { dg-error "expected 'before" }
#pragma gappa proof y = 1 // { dg-error "expected 'requires'" }
#pragma gappa before "double y;"
#pragma gappa prove y = 1 // { dg-error "unknown name 'y'" }
#pragma gappa end

double target(double x)
{
  double y;
  y = x + 1; // { dg-note "match 1" }
  y = y + 1; // { dg-note "match 2" }
  return y;
}

#pragma gappa function target // { dg-error "before the definition" }
#pragma gappa end
#pragma gappa function 42 // { dg-error "expected 'function NAME'" }
#pragma gappa end

#pragma gappa function unreadable
#pragma gappa before "return" // { dg-error "cannot read 'missing.c'" }
#pragma gappa end

#pragma gappa function unfinished // { dg-error "has no 'end'" }
int next_declaration;

#line 1 "missing.c"
int unreadable(void) { return 0; }
