// What a name stands for is decided by its symbol.
// { dg-run O0 "-O0" }
// { dg-run Os "-Os" }
// { dg-run O2 "-O2" }
double trunc_elsewhere(double) __asm__("trunc");
double roundevenf(double) __asm__("roundevenf"); // { dg-warning "conflicting types" }

void assembler_names(double x)
{
#pragma gappa assume x in [1, 1.25]
  double known = trunc_elsewhere(x), mistyped = roundevenf(x);
#pragma gappa prove known = 1
#pragma gappa prove mistyped = 1 // { dg-error "gappa-(unproved|false)" }
}

// Neither level has an instruction for it.
__attribute__((noipa)) double round(double x) { return 7; }

void own_definition(double x)
{
#pragma gappa assume x in [1, 1.25]
  double y = __builtin_round(x);
#pragma gappa prove y = 1 // { dg-error "gappa-(unproved|false)" }
}

static const int fallback[2] = {3, 4};
extern const int fixed[2] __attribute__((alias("fallback")));
extern const int replaceable[2] __attribute__((weak, alias("fallback")));
const int weak_table[2] __attribute__((weak)) = {3, 4};

void tables(unsigned i)
{
  int a = fixed[i & 1], b = replaceable[i & 1], c = weak_table[i & 1];
#pragma gappa prove a in [3, 4]
#pragma gappa prove b in [3, 4] // { dg-error "gappa-(unproved|false)" }
#pragma gappa prove c in [3, 4] // { dg-error "gappa-(unproved|false)" }
}

int counter;
extern int same_counter __asm__("counter");
extern int maybe_counter __attribute__((weak, alias("counter")));

__attribute__((noipa)) static void set_same(int n) { same_counter = n; }
__attribute__((noipa)) static void set_maybe(int n) { maybe_counter = n; }

void variables(void)
{
  counter = 1;
  set_same(2);
  int first = counter;
#pragma gappa prove first = 2
  set_maybe(3);
  int second = counter;
#pragma gappa prove second = 2 // { dg-error "gappa-(unproved|false)" }
#pragma gappa prove second = 3 // { dg-error "gappa-(unproved|false)" }
}

int one(void), other(void);
__attribute__((noipa)) static int is_one(int (*function)(void)) { return function == one; }

void addresses(void)
{
  int same = is_one(one), alias = is_one(other);
#pragma gappa prove same = 1
#pragma gappa prove alias = 0 // { dg-error "gappa-(unproved|false)" }
}
