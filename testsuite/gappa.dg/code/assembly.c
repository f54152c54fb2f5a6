// What is not modelled spoils only the goals that depend on it.
int beside(int a, int *p)
{
#pragma gappa assume a in [1, 2] /\ *p in [1, 2]
  int made, passed = a;
  __asm__("" : "+r"(passed));
  __asm__ volatile("/* unknown */" : "=r"(made) : : "memory");
#pragma gappa prove passed in [1, 2]
#pragma gappa prove made in [1, 2] // { dg-error "gappa-unsupported" }
#pragma gappa prove *p in [1, 2] // { dg-error "gappa-(false|unproved|unsupported)" }
  return made + passed;
}

// A `restrict` pointer that an asm statement is given is no longer private.
int through(int *restrict p, int *restrict q)
{
  *p = *q = 1;
  int *same;
  __asm__ volatile("/* stores */" : : "r"(p) : "memory");
#pragma gappa prove *q = 1
#pragma gappa prove *p = 1 // { dg-error "gappa-(false|unproved|unsupported)" }
  __asm__("/* copies */" : "=r"(same) : "r"(q));
  *same = 2;
#pragma gappa prove *q = 1 // { dg-error "gappa-(false|unproved|unsupported)" }
  return *p + *q;
}
