// { dg-run O2 "-O2" }
#pragma gappa ensures 1 = 2 // { dg-error "just before a function" }
