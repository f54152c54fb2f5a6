// { dg-run ieee "arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mfp16-format=ieee" }
// { dg-run other "arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mfp16-format=alternative" }
// { dg-run fast "arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mfp16-format=ieee -ffast-math" }
#pragma gappa requires x in [1, 2]
#pragma gappa ensures *out = float<ieee_16, ne>(x) // { dg-error "gappa-unsupported" "" { target other fast } }
void from_double(double x, __fp16 *out) { *out = x; }

#pragma gappa requires x in [1, 2]
#pragma gappa ensures |*out -/ x| <= 1b-11 // { dg-error "gappa-unsupported" "" { target other } }
void narrows(float x, __fp16 *out) { *out = x; }
