// { dg-run m0 "arm-none-eabi-gcc -O2 -mcpu=cortex-m0 -mthumb" }
// { dg-run m4 "arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16" }
// { dg-run m7 "arm-none-eabi-gcc -O2 -mcpu=cortex-m7 -mfloat-abi=hard -mfpu=fpv5-d16" }
// { dg-run rv32 "riscv64-unknown-elf-gcc -O2 -march=rv32imac -mabi=ilp32" }
// { dg-run rv64 "riscv64-unknown-elf-gcc -O2 -march=rv64gc -mabi=lp64d" }
// { dg-run a64 "aarch64-linux-gnu-gcc-12 -O2" }
#pragma gappa requires a in [1, 2] /\ b in [1, 2]
#pragma gappa ensures result = float<ieee_32, ne>(a * b - 1) // { dg-error "gappa-false" "" { target m0 rv32 } }
float single(float a, float b) { return a * b - 1; }

#pragma gappa requires a in [1, 2] /\ b in [1, 2]
#pragma gappa ensures result = float<ieee_64, ne>(a * b - 1) // { dg-error "gappa-false" "" { target m0 m4 rv32 } }
double twofold(double a, double b) { return a * b - 1; }

// Where this is a call, it goes to a library that is not trusted.
#pragma gappa requires a in [1, 2] /\ b in [1, 2]
#pragma gappa ensures result = float<ieee_64, ne>(a * b - 1) // { dg-error "gappa-unsupported" "" { target m0 m4 rv32 } }
double written(double a, double b) { return __builtin_fma(a, b, -1); }

#pragma gappa requires x in [0, 1e30]
#pragma gappa ensures result = float<ieee_32, ne>(sqrt(x))
float sqrtf(float x);

#pragma gappa requires x in [1, 4]
#pragma gappa ensures result in [1, 2]
float by_contract(float x) { return sqrtf(x); }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures |result -/ x / 3| <= 1b-113 // { dg-error "gappa-false" "" { target m0 m4 m7 } }
long double longest(long double x) { return x / 3; }
