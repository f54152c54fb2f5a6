"""Programs from Csmith, started from a known state."""
import re
import subprocess
import tempfile

from programs import C_ONLY, USUAL, Program, family, hypotheses, parameters
from values import INTEGERS, I64

GLOBAL = re.compile(r"^static (.*?)\b(g_\d+)((?:\[\d+\])*) = (.*);", re.M)
OWN_NAME = re.compile(r"\b((?:g|func)_\d+|[SU]\d+)\b")
WATCHED = 6
HEADERS = """#include <stdint.h>
#include <limits.h>
#include <float.h>
#include <math.h>
#define STATIC static
#define UNDEFINED(value) (value)
#define LOG_INDEX
#define LOG_EXEC
#define FUNC_NAME(name) (safe_##name)
#include <csmith/safe_math.h>"""


def generate(d):
    options = ["--seed", str(d.getrandbits(31)), "--concise", "--no-argc",
               "--max-funcs", str(d.randint(1, 3)), "--max-block-depth", str(d.randint(1, 3)),
               "--max-block-size", "3", "--max-expr-complexity", str(d.randint(2, 6)),
               "--max-array-dim", "2", "--max-array-len-per-dim", "4",
               d.one("--volatiles", "--no-volatiles", "--no-volatiles", "--no-volatiles"),
               "--no-volatile-pointers"]
    # It leaves a file where it runs.
    with tempfile.TemporaryDirectory() as scratch:
        return subprocess.run(["csmith", *options], cwd=scratch, capture_output=True, text=True,
                              check=True).stdout


def scalar_type(declared):
    match = re.fullmatch(r"(u?)int(\d+)_t", declared.strip())
    return match and next(kind for kind in INTEGERS
                          if (kind.bits, kind.signed) == (int(match[2]), not match[1]))


@family([*USUAL, "-O0", "-O1"], size=10, languages=C_ONLY, tool="csmith")
def csmith(d):
    """The function under test gives each global its first value, some of them through parameters so
    that GCC cannot run the program itself. Then it calls func_1 and reads a few globals."""
    text, main = generate(d).replace('#include "csmith.h"', "").split("int main (")
    d.pinned = True
    inputs, resets, sizes = [], [], {}
    for declared, name, shape, start in GLOBAL.findall(text):
        sizes[name] = [int(size) for size in re.findall(r"\d+", shape)]
        kind = not shape and scalar_type(declared)
        if "const" in declared.split("*")[-1]:
            continue
        if kind and len(inputs) < 6:
            value = int(re.sub("[()UL]", "", start), 0)
            inputs.append(d.input(kind, f"x{len(inputs)}",
                                  (value - kind.least) % 2**kind.bits + kind.least))
            resets.append(f"{name} = {inputs[-1].name};")
        else:
            resets.append(f"{{ __typeof__({name}) start = {start}; "
                          f"__builtin_memcpy((void *)&{name}, (void *)&start, sizeof start); }}")

    def some_entry(lvalue):
        shape = iter(sizes.get(re.match(r"g_\d+", lvalue)[0], [1, 1]))
        return re.sub(r"\[[ijk]\]", lambda _: f"[{d.randrange(next(shape))}]", lvalue)

    checked = re.findall(r"transparent_crc\((g_[^,]*),", main)
    reads = [some_entry(item) for item in d.sample(checked, min(WATCHED, len(checked)))]
    returns_number = re.search(r"static (const )?u?int\d+_t +func_1\(", text)
    reads = ["answer"] * bool(returns_number) + reads or ["0"]
    names = [f"v{i}" for i in range(len(reads))]
    head = f"void $f({I64} *out{', ' + parameters(inputs) if inputs else ''})"
    body = [f"#pragma gappa assume {hypotheses(inputs)}", *resets,
            f"{f'{I64} answer = ' * bool(returns_number)}func_1();",
            *(f"{I64} {name} = out[{i}] = {read};"
              for i, (name, read) in enumerate(zip(names, reads))), "#pragma gappa prove CLAIM"]
    code = OWN_NAME.sub(r"$\1", "\n".join([text, head, "{", *body, "}"]))
    run = f"{I64} out[{len(reads)}]; {head};\n" \
        f"$f({', '.join(['out', *(item.argument for item in inputs)])});\n" \
        f"for (int i = 0; i < {len(reads)}; i++) show(out[i]);"
    return Program(code, run, names, "volatile" not in text, shared=HEADERS)
