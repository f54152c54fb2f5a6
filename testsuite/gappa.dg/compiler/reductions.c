// Loops that the vectoriser turns into sums across lanes, masks and high products.
// { dg-run sse "-O3" }
// { dg-run fast "-O3 -ffast-math" }
// { dg-run avx512 "-Ofast -march=skylake-avx512" }
// { dg-run a64 "aarch64-linux-gnu-gcc-12 -O3" }
// { dg-run a64fast "aarch64-linux-gnu-gcc-12 -Ofast" }
// { dg-run neon "arm-none-eabi-gcc -Ofast -mcpu=cortex-a9 -mfpu=neon -mfloat-abi=hard" }
#define FOUR(i) v[i] in [0, 1] && v[i + 1] in [0, 1] && v[i + 2] in [0, 1] && v[i + 3] in [0, 1]
#define UNIT FOUR(0) && FOUR(4) && FOUR(8) && FOUR(12)
static const float weights[16] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
static const short taps[16] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};

#pragma gappa requires UNIT
#pragma gappa ensures |result - exact(result)| <= 1e-4 && result in [0, 136]
#pragma gappa ensures result <= 135.5 // { dg-error "gappa-(false|unproved)" }
float dot(const float *v)
{
  float sum = 0;
  for (int i = 0; i < 16; i++)
    sum += v[i] * weights[i];
  return sum;
}

#pragma gappa ensures result >= -136 * 32768
#pragma gappa ensures result > -136 * 32768 // { dg-error "gappa-(false|unproved)" }
int filter(const short *v)
{
  int sum = 0;
  for (int i = 0; i < 16; i++)
    sum += v[i] * taps[i];
  return sum;
}

#pragma gappa requires v[3] in [0, 1] && v[4] in [-1, 0]
#pragma gappa ensures out[3] in [0, 1] && out[4] = 0
#pragma gappa ensures out[3] = 0 // { dg-error "gappa-(false|unproved)" }
void rectifies(float *restrict out, const float *v)
{
  for (int i = 0; i < 16; i++)
    out[i] = v[i] > 0 ? v[i] * v[i] : 0;
}

#pragma gappa ensures out[5] - v[5] * 30000 / 65536 in [-1, 0]
#pragma gappa ensures out[5] >= -14999 // { dg-error "gappa-(false|unproved)" }
void attenuates(short *restrict out, const short *v)
{
  for (int i = 0; i < 16; i++)
    out[i] = v[i] * 30000 >> 16;
}

#pragma gappa ensures out[6] = v[7] + 3 * v[6] && out[7] = v[6] - v[7]
#pragma gappa ensures out[7] = v[7] - v[6] // { dg-error "gappa-(false|unproved)" }
void interleaves(int *restrict out, const short *v)
{
  for (int i = 0; i < 16; i++) {
    out[2 * i] = v[2 * i + 1] + 3 * v[2 * i];
    out[2 * i + 1] = v[2 * i] - v[2 * i + 1];
  }
}
