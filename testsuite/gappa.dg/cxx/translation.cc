// What g++ makes of classes, as the engine must see it when it follows calls.
// { dg-run O0 "-O0" }
// { dg-run O2 "-O2 -fPIC -fno-semantic-interposition" }
#define APART __attribute__((noipa))

// Such a class is passed and returned through hidden pointers.
struct handle {
  const int *target;
  APART handle(const int *p) noexcept : target(p) {}
  APART handle(const handle &other) noexcept : target(other.target + 1) {}
};

inline constexpr int steps[] = {3, 5, 8};
APART static handle first() noexcept { return handle(steps); }
APART static int through(handle h) noexcept { return *h.target; }

void hidden_pointers()
{
  handle h = first();
  int direct = *h.target, copied = through(h);
#pragma gappa prove direct = 3 /\ copied = 5
#pragma gappa prove copied = 3 // { dg-error "gappa-false" }
}

// The derived class keeps a member in its base's tail padding.
struct tag {};
struct base : tag {
  base() = default;
  base(int w, char n) : wide(w), narrow(n) {}
  int wide = 0;
  char narrow = 0;
};
struct derived : base { char tail = 9; };

APART static void assign(base &to, const base &from, tag) noexcept { to = from; }

void tail_padding()
{
  derived d;
  assign(d, base(1, 2), tag());
  int narrow = d.narrow, tail = d.tail;
#pragma gappa prove narrow = 2 /\ tail = 9
#pragma gappa prove tail = 0 // { dg-error "gappa-false" }
}

struct left { virtual int value() noexcept { return 1; } };
struct right { virtual int other() noexcept { return 2; } };
struct both : left, right { int other() noexcept override { return 3; } };

void dispatch(right &r)
{
  int n = r.other();
#pragma gappa prove n in [2, 3] // { dg-error "gappa-(unproved|false)" }
}

APART static void may_throw(int &stage, int n)
{
  stage = 1;
  if (n)
    throw n;
  stage = 2;
}

int unwinding(int n)
{
  int stage = 0;
  try {
    may_throw(stage, n);
  } catch (int) {
  }
  int seen = stage;
#pragma gappa prove seen = 2 // { dg-error "gappa-" }
  return seen;
}
