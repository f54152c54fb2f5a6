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
