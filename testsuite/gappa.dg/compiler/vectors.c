// { dg-run sse "-O3" }
// { dg-run avx "-O3 -mavx2 -mfma" }
// { dg-run avx512 "-O3 -march=skylake-avx512 -mprefer-vector-width=512" }
typedef float four_floats __attribute__((vector_size(16)));
typedef int four_ints __attribute__((vector_size(16)));

#pragma gappa requires in[0] in [1, 2] /\ in[1] in [1, 2] /\ in[2] in [1, 2] /\ in[3] in [3, 4]
#pragma gappa ensures out[0] in [2, 4] /\ out[3] in [6, 8]
#pragma gappa ensures out[3] in [2, 4] // { dg-error "gappa-false" }
void widens(double *restrict out, const float *restrict in)
{
  for (int i = 0; i < 4; i++)
    out[i] = 2.0 * in[i];
}

#pragma gappa requires v[0] in [1, 2] /\ v[3] in [-4, -3]
#pragma gappa ensures result[3] = v[0] /\ result[0] = 0
#pragma gappa ensures result[0] = v[3] // { dg-error "gappa-false" }
four_floats reverses_and_masks(four_floats v)
{
  four_floats reversed = __builtin_shuffle(v, (four_ints){3, 2, 1, 0});
  return (four_floats)((four_ints)reversed & (reversed > 0));
}

#pragma gappa requires a[0] in [1, 2] /\ a[1] in [1, 2] /\ b[0] in [1, 2] /\ b[1] in [1, 2]
#pragma gappa ensures out[0] in [-1, 1] /\ out[1] in [2, 4]
#pragma gappa ensures out[1] in [-1, 1] // { dg-error "gappa-false" }
void alternates(double *restrict out, const double *restrict a, const double *restrict b)
{
  out[0] = a[0] - b[0];
  out[1] = a[1] + b[1];
}
