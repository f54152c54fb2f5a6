// GCC leaves large copies to whatever has the symbol `memcpy`.
// { dg-run O0 "-O0 -ffreestanding" }
// { dg-run O2 "-O2 -ffreestanding" }
__attribute__((noipa)) void *memcpy(void *to, const void *from, __SIZE_TYPE__ size) { return to; }

struct large { int items[4000]; };
struct small { int item; };

__attribute__((noipa)) static void assign(struct large *to, struct large *from) { *to = *from; }

void copies(struct large *restrict a, struct large *restrict b, struct small *restrict c)
{
  struct small one = {1};
  *c = one;
  int small = c->item;
#pragma gappa prove small = 1
  b->items[0] = 1;
  assign(a, b);
  int large = a->items[0];
#pragma gappa prove large = 1 // { dg-error "gappa-(unproved|false)" }
}
