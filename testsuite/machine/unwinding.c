// flags: -O1 -fexceptions
// flags: -O2 -fexceptions

/* A cleanup also runs when a callee unwinds. */
__attribute__((noreturn)) void unwind(void);
void release(int n);
static inline __attribute__((always_inline)) void done(int *p)
{
#pragma gappa prove *p >= T(-5, 0)
  release(*p);
}
__attribute__((noinline)) static void refuse_negative(int n)
{
  if (n < 0)
    unwind();
}
void cleaned_up(int n)
{
#pragma gappa assume n >= -5
  int held __attribute__((cleanup(done))) = n;
  refuse_negative(n);
}
