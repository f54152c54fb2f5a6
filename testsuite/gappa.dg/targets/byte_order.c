// { dg-run little "arm-none-eabi-gcc -O2 -mcpu=cortex-m3" }
// { dg-run big "arm-none-eabi-gcc -O2 -mcpu=cortex-m3 -mbig-endian" }
// { dg-run big0 "arm-none-eabi-gcc -O0 -mcpu=cortex-m3 -mbig-endian" }
// { dg-run big64 "aarch64-linux-gnu-gcc-12 -O2 -mbig-endian" }
typedef union { double number; unsigned words[2]; } overlay;
static const overlay table[2] = {{.words = {0x3ff00000, 0}}, {.words = {0x40000000, 0}}};
static const struct { unsigned low : 3, middle : 9; } fields[2] = {{1, 300}, {2, 400}};

#pragma gappa requires x in [1, 1.5]
#pragma gappa ensures result in [0x3ff00000, 0x3ff80000] // { dg-error "gappa-false" "" { target little } }
unsigned first_word(double x) { return (overlay){x}.words[0]; }

#pragma gappa requires x in [1, 1.5]
#pragma gappa ensures result in [1, 1.5] // { dg-error "gappa-false" "" { target little } }
double cleared(double x)
{
  overlay u = {x};
  u.words[1] = 0;
  return u.number;
}

#pragma gappa requires i in [0, 1]
#pragma gappa ensures result = i + 1 // { dg-error "gappa-false" "" { target little } }
double from_words(int i) { return table[i].number; }

#pragma gappa requires i in [0, 1]
#pragma gappa ensures result = 301 + 101 * i
int from_fields(int i) { return fields[i].low + fields[i].middle; }
