// A contract cannot be checked where the function returns without a `return`.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2" }
#pragma gappa ensures result = 0
int unwinds(long offset, void *handler) // { dg-error "__builtin_eh_return.*gappa-unsupported" }
{
  if (offset)
    __builtin_eh_return(offset, handler);
  return 0;
}

#pragma gappa ensures result = 0
__attribute__((naked)) int bare(void) // { dg-error "naked.*gappa-unsupported" }
{
  __asm__("ret");
  for (;;)
    ;
}
