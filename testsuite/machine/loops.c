// flags: -O0
// flags: -O1
// flags: -O2
// flags: -O3 -funroll-loops
void unknown(void);

/* A constant trip count. */
double counted(double x)
{
#pragma gappa assume x in [0, 1]
  double sum = 0;
  for (int i = 0; i < T(40, 41); i++)
    sum += x;
#pragma gappa prove sum in [0, 40]
  return sum;
}

/* A goal in each unrolled iteration. */
double each(double x)
{
#pragma gappa assume x in [0, 1]
  for (int i = 0; i < T(20, 21); i++) {
    x *= 2;
#pragma gappa prove x <= 1b20
  }
  return x;
}

/* An early exit from a counted loop. */
int search(double x)
{
  static const double limits[6] = {1, 2, 4, 8, 16, 32};
#pragma gappa assume x in [0, T(31, 32)]
  int i = 0;
  for (; i < 6; i++)
    if (x < limits[i])
      break;
#pragma gappa prove i in [0, 5]
  return i;
}

/* Nested counted loops over a local array. */
double nested(double x)
{
#pragma gappa assume x in [0, 1]
  double t[3][3], sum = 0;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      t[i][j] = x * (i + j);
  for (int i = 0; i < 3; i++)
    sum += t[i][2];
#pragma gappa prove sum <= T(9, 8.9)
  return sum;
}

/* An invariant must hold on entry. */
double base_case(int n)
{
  double y = T(1, 3);
  for (int i = 0; i < n; i++) {
#pragma gappa invariant y in [0, 2]
    y = y / 2 + 0.5;
  }
  return y;
}

/* An invariant must be kept, however late it would fail. */
double step(int n)
{
  double y = 0;
  for (int i = 0; i < n; i++) {
    y = y * 0.5 + T(1, 1.000001);
#pragma gappa invariant y in [0, 2]
  }
#pragma gappa prove y in [0, 2]
  return y;
}

/* The last iteration goes on past its invariant. */
double last(int n)
{
  double y = 0;
  for (int i = 0; i < n; i++) {
#pragma gappa invariant y in [0, 1]
    y = i == n - 1 ? 5 : 1;
  }
#pragma gappa prove y in [0, T(5, 1)]
  return y;
}

/* An invariant that some iterations skip says nothing of them. */
double skipped(const int *skip, int n)
{
  double y = 0;
  for (int i = 0; i < n; i++) {
    if (T(0, skip[i])) {
      y += 0.125;
      continue;
    }
#pragma gappa invariant y in [0, 1]
    y = y / 2;
  }
  return y;
}

/* What a loop does not write is kept. */
double untouched(double *state, int n)
{
#pragma gappa assume state[0] in [1, 2]
  for (int i = 0; i < n; i++)
    state[T(1, i == 7 ? 0 : 1)] = i;
#pragma gappa prove state[0] in [1, 2]
  return state[0];
}

/* A write that only a late iteration makes. */
double late_write(int n)
{
  double t[2] = {1, 1};
  for (int i = 0; i < n; i++) {
    if (i == 1000)
      t[T(1, 0)] = 5;
    unknown();
  }
#pragma gappa prove t[0] = 1
  return t[0] + t[1];
}

/* An invariant on memory. */
typedef struct {
  float gain, y;
} filter;
void in_memory(filter *restrict f, const float *restrict samples, int n)
{
#pragma gappa assume f->gain in [0, T(0.5, 0.6)] /\ |f->y| <= 2
  for (int i = 0; i < n; i++) {
#pragma gappa invariant |f->y| <= 2
    float x = samples[i];
#pragma gappa assume |x| <= 1
    f->y = f->gain * f->y + x;
  }
}

/* A counter stays within its bounds without an invariant. */
void counter(double *out, int n)
{
  static const double t[40] = {1, 2, 3};
#pragma gappa assume n <= T(40, 41)
  for (int i = 0; i < n; i++) {
    double y = t[i];
#pragma gappa prove y in [0, 3]
    out[i] = y;
  }
}

/* A counter that runs down. */
void countdown(int *out, int n)
{
  for (int i = n; i T(>, >=) 0; i--) {
#pragma gappa prove i >= 1
    out[i] = i;
  }
}

/* A counter that wraps. */
void wrapping(volatile int *go)
{
  for (unsigned char i = 1; *go && T(i < 255, 1); i++) {
#pragma gappa prove i >= 1
  }
}

/* An invariant that relates a sum to its counter. */
int related(int n)
{
#pragma gappa assume n <= 1000
  extern volatile unsigned char port;
  int sum = 0;
  for (int i = 0; i < n; i++) {
#pragma gappa invariant sum >= 0 /\ sum <= T(255, 254) * i
    sum += port;
  }
  return sum;
}

/* A loop that never ends. */
void forever(volatile float *port)
{
  float y = 0;
  for (;;) {
#pragma gappa invariant |y| <= 4
    float x = *port;
#pragma gappa assume |x| <= T(1, 1.01)
    y = 0.75f * y + x;
    *port = y;
  }
}

/* The exit condition holds after a loop. */
double halving(double x)
{
#pragma gappa assume x in [1, 1e300]
  while (x > 2) {
#pragma gappa invariant x in [2, 1e300]
    x /= 2;
  }
#pragma gappa prove x in [1, T(2, 1.99)]
  return x;
}

/* Nested loops with invariants. */
double two_levels(int n, int m)
{
  double y = 0;
  for (int i = 0; i < n; i++) {
#pragma gappa invariant y in [0, 2]
    for (int j = 0; j < m; j++) {
#pragma gappa invariant y in [0, 2]
      y = y / 2 + 1;
    }
    y = y T(/, *) 1.25;
  }
  return y;
}

/* A pointer that moves to another variable. */
double wandering(int n)
{
  double a = 1, b = 1, c = 1, *p = &a;
  for (int i = 0; i < n; i++) {
    *p = 7;
    if (i == 5)
      p = &b;
  }
#pragma gappa prove T(c, b) = 1
  return a + b + c;
}

/* An index that is reset keeps the bound that the loop tests. */
void cyclic(volatile float *port)
{
  static const float wave[5] = {0, 1, 0.5f, -0.5f, -1};
  for (int at = 0;; at = at == T(4, 5) ? 0 : at + 1) {
    float y = wave[at];
#pragma gappa prove |y| <= 1
    *port = y;
  }
}

/* A jump into a loop. */
double side_door(double y, int odd, unsigned n)
{
#pragma gappa assume y in [0, 1]
  if (odd) {
    y = y * T(2, 5);
    goto inside;
  }
  while (n--) {
    y = y + 1;
  inside:
    y = y / 2;
#pragma gappa invariant y in [0, 1]
  }
#pragma gappa prove y in [0, 1]
  return y;
}

/* A counter owes the side goals of every iteration, not only the last. */
int count_invalid(double *out, int n)
{
#pragma gappa assume n in [10, 1000]
  int invalid = 0;
  for (int i = 0; i < n; i++) {
    out[i] = 1 / (i - T(-1.0, 4.0));
    invalid += __builtin_isnan(out[i] * 0) != 0;
  }
#pragma gappa prove invalid = 0
  return invalid;
}

/* A loop that a hypothesis keeps short is unrolled. */
double short_block(const signed char *x, int n)
{
#pragma gappa assume n <= T(12, 13)
  double sum = 0;
  for (int i = 0; i < n; i++)
    sum += x[i] * 0.5;
#pragma gappa prove |sum| <= 12 * 64
  return sum;
}

/* So is one that its data keeps short. */
int bit_length(unsigned char byte)
{
  int length = 0;
  for (unsigned rest = byte; rest; rest >>= 1)
    length++;
#pragma gappa prove length <= T(8, 7)
  return length;
}

/* The trial that counts a loop leaves no store behind. */
int stops_early(unsigned n)
{
#pragma gappa assume n <= 5
  int marks[8] = {0};
  for (unsigned i = 0; i < n; i++)
    marks[i] += (int)i + 1;
#pragma gappa prove marks[4] <= T(5, 4) /\ marks[5] = 0
  return marks[n];
}
