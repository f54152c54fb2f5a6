"""Hypotheses, each with calls that meet it and calls that nearly do, and the program that makes
those calls. It needs no C library, and its status is 0 or the number of the first wrong call."""

PRELUDE = """
#ifdef __cplusplus
extern "C"
#endif
void gappa_on_violation(const char *, unsigned, const char *, const char *);
#define INF __builtin_inf()
#define NOT_A_NUMBER __builtin_nan("")
static volatile unsigned alarms, last_line;
void gappa_on_violation(const char *file, unsigned line, const char *function, const char *text)
{
  alarms += *file && *function && *text;
  last_line = line;
}
struct node { struct node *next; float x; int count; unsigned small : 3; short at[3]; };
static struct node leaf = {0, 0.5f, 1, 5, {7, 8, 9}}, root = {&leaf, 3, 2, 6, {1, 2, 3}};
static struct node spare;
static float samples[] = {0.25f, 2};
enum { LIMIT = 5 };
"""

# Parameters, the hypothesis, arguments that meet it, and arguments that do not.
TWINS = [
    ("double x", "x in [1, 2]", ["1", "2"],
     ["0x1.fffffffffffffp-1", "0x1.0000000000001p1", "-1.5", "INF", "NOT_A_NUMBER"]),
    ("float x", "x <= 0.1", ["0x1.999998p-4f", "-0x1.fffffep127f"], ["0.1f", "-INF"]),
    ("float x", "x <= 0.1f", ["0x1.99999ap-4f"], ["0x1.99999cp-4f"]),
    ("float x", "not x >= 1", ["0", "NOT_A_NUMBER", "INF"], ["1"]),
    ("float x", "x > 0", ["0x1p-149f"], ["0", "-0.0f", "-0x1p-149f"]),
    ("double x", "x <> 0", ["0x1p-1074", "-1"], ["0", "-0.0", "NOT_A_NUMBER"]),
    ("double x", "x = 0", ["0", "-0.0"], ["-0x1p-1074"]),
    ("double x", "|x| in [1b-1074, 1e400]", ["-0x1p-1074", "0x1.fffffffffffffp1023"], ["0", "INF"]),
    ("double x", "-|x| < -3", ["-4", "4"], ["3", "-3", "0"]),
    ("double x", "|x| <= pi / 4", ["-0x1.921fb54442d18p-1"], ["0x1.921fb54442d19p-1"]),
    ("double x", "x < 0.1 * 10", ["0.5"], ["1"]),
    ("long double x", "x in [-1, 0.5]", ["-1", "0.5"], ["0.5 + __LDBL_EPSILON__ / 2", "INF"]),
    ("int n", "n in [-2.5, LIMIT]", ["-2", "5"], ["-3", "6"]),
    ("signed char n", "|n| <= 127", ["-127"], ["-128"]),
    ("unsigned n", "n > -1 && n < 4294967295", ["0", "4294967294u"], ["4294967295u"]),
    ("long long n", "n < 9007199254740993", ["9007199254740992", "-9223372036854775807 - 1"],
     ["9007199254740993"]),
    ("unsigned long long a, long long b", "a + b = 9223372036854775807",
     ["18446744073709551615u, -9223372036854775807 - 1"], ["18446744073709551615u, -1"]),
    ("double x, float y", "x < y", ["0.1, 0.1f"], ["1, 1", "0, NOT_A_NUMBER", "0, INF"]),
    ("double h, double l", "|l| <= 1b-53 * |h|", ["-3, 0x3p-53", "0, 0"],
     ["3, 0x1.8000000000001p-52"]),
    ("double h, double l", "float<ieee_64, ne>(h + l) = h", ["1, 0x1p-53", "1, 0x1p-900"],
     ["0x1.0000000000001p0, 0x1p-53", "1, -0x1p-53"]),
    ("double a, double b", "a * b <= 1e300", ["1e200, -1e200", "1e-300, 1e-300"], ["1e200, 1e200"]),
    ("double a, double b", "a / b <= 1", ["1, 1", "1, 3"], ["3, 2", "0, 0"]),
    ("double x", "sqrt(x) <= 3", ["9", "0"], ["0x1.2000000000001p3", "-1"]),
    ("double a, double b", "|a -/ b| <= 1b-10", ["0, 0", "-1025, -1024"], ["1, 0", "1026, 1024"]),
    ("double a, double b", "a -/ b in [0.25, 0.5]", ["5, 4", "-6, -4"], ["0, 0", "4, 4", "-7, -4"]),
    ("double x", "@FIX(x, -2)", ["0", "-0.75", "1e300"], ["0.125", "0x1p-1074", "INF"]),
    ("double x", "@FLT(x, 3)", ["0", "-7", "0x7p-1074"], ["9", "NOT_A_NUMBER"]),
    ("double x, int n", "int<dn>(x) = n", ["-0.5, -1", "2, 2"], ["-0.5, 0"]),
    ("double y, double x", "|y - exp(x)| <= 0.5 * ulp<ieee_64>(exp(x))",
     ["0x1.5bf0a8b145769p1, 1", "1, 0", "0, -800"],
     ["0x1.5bf0a8b14576ap1, 1", "0x1.0000000000001p0, 0"]),
    ("double h, double l", "|h + l - log(3)| <= 1b-105",
     ["0x1.193ea7aad030bp0, -0x1.a256f99caabebp-54"],
     ["0x1.193ea7aad030bp0, -0x1.a256f99caabp-54"]),
    ("double x", "log(x) <= 1", ["2.7"], ["2.8", "0", "-1"]),
    ("double x, double y", "pow(x, y) <= 8.5", ["2, 3"], ["3, 2", "-2, 2"]),
    ("double x", "select(x > 0, x, -2 * x) <= 4", ["4", "-2"], ["5", "-3"]),
    ("float x", "isnan(x) || signbit(x)", ["NOT_A_NUMBER", "-0.0f", "-INF"], ["0", "INF"]),
    ("long double x", "isinf(x) || not isfinite(x) && signbit(x)", ["INF", "-NOT_A_NUMBER"],
     ["1", "-1", "NOT_A_NUMBER"]),
    ("double x, double y", "atan2pi(y, x) in [0.7, 0.8] && acosh(-x) < 1", ["-1, 1"],
     ["-1, -1", "-2, 2", "-0.5, 0.5"]),
    ("int n, double x", "n = 1 -> x > 0 || x < -5", ["0, NOT_A_NUMBER", "1, 1", "1, -6"],
     ["1, -1"]),
    ("int n, float *x", "n > 0 -> x[n - 1] in [0, 1]", ["0, 0", "1, samples"], ["2, samples"]),
    ("int n, float *x", "x[0] > 1 || n = 0", ["0, 0", "1, samples + 1"], ["1, samples"]),
    ("int n, float *x", "n > 0 && x[0] < 1", ["1, samples"], ["0, 0"]),
    ("struct node *p", "p->count > 1 -> p->next->x < p->x", ["&leaf", "&root"], []),
    ("struct node *p", "p->at[p->count] + p->small = 9", ["&root"], ["&leaf"]),
]

# A whole function `f`, with its calls as above.
FUNCTIONS = [
    ("""#pragma gappa let scale = 4
static int f(int a, int b) {
#pragma gappa let start = a * scale
  a += 100;
  for (int i = 0; i < b; i++) {
#pragma gappa let next = start + i
#pragma gappa assume next <> 10
    a += i;
  }
  return a;
}""", ["2, 2", "3, 9"], ["2, 3", "1, 9"]),
    ("""static int f(int n, float *x) {
#pragma gappa let first = x[0]
#pragma gappa assume n > 0 -> first <= 1
  return n;
}""", ["0, 0", "1, samples"], ["1, samples + 1"]),
    ("""#pragma gappa requires by >= 0
#pragma gappa let before = *p
#pragma gappa ensures *p = before + 1 && result = before
__attribute__((weak)) int bump(int *p, int by);
static int f(int by) {
#pragma gappa assume by in [0, 9]
  int count = 7;
  return bump(&count, by);
}""", ["1"], ["2"]),
    ("""#pragma gappa ensures *p = old(*p) + 1
__attribute__((weak)) int step(int *p, int by);
static int f(int by, struct node *n) {
#pragma gappa assume by in [0, 9]
  int count = 7;
  return step(n ? &n->count : &count, by);
}""", ["1, 0", "1, &spare"], ["2, &spare", "0, 0"]),
    ("""#pragma gappa requires y >= 0
#pragma gappa let twice = 2 * y
#pragma gappa requires twice < 100
static inline __attribute__((always_inline)) int inner(int y) { return y + 1; }
static int f(int x) {
#pragma gappa let twice = 2 * x
#pragma gappa assume x in [-9, 9]
  int r = inner(0);
#pragma gappa assume twice >= 0
  return r;
}""", ["0", "3"], ["-1"]),
    ("""#pragma gappa requires x <= 1
__attribute__((noinline)) static int pure(int x) { return x + 1; }
static int f(int x) { pure(x); return 0; }""", ["1"], ["2"]),
]

OTHER_UNIT = "int bump(int *p, int by) { *p += by; return *p - by; }\n"
OTHER_UNIT += OTHER_UNIT.replace("bump", "step")


def program():
    """The source, and a description of each call."""
    parts, calls, told = [PRELUDE], [], []
    cases = [(f"#pragma gappa requires {hypothesis}\nstatic int f({parameters}) {{ return 0; }}",
              good, bad) for parameters, hypothesis, good, bad in TWINS] + FUNCTIONS
    for number, (text, good, bad) in enumerate(cases):
        parts.append(text.replace("static int f(", f"__attribute__((noipa)) int f{number}("))
        for arguments in good + bad:
            told.append(f"{text}\nf({arguments})")
            calls.append(f"alarms = 0; f{number}({arguments}); "
                         f"if (alarms != {int(arguments in bad)}) return {len(told)};")
    return "\n".join(parts) + "\nint calls(void) {\n" + "\n".join(calls) + "\nreturn 0; }\n", told
