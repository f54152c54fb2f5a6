/* A small libm that is proved as it builds. Each claim stands above its function's definition, and
   is about rounding to nearest. Special values, errno and exceptions follow Annex F of C. */
#ifndef DEMO_H
#define DEMO_H

/* An unevaluated sum. */
typedef struct {
  double high, low;
} double_double;

float demo_expf(float x);
float demo_logf(float x);
float demo_sinf(float x);
double demo_exp(double x);
double demo_log(double x);
/* Correctly rounded. */
double demo_exp_rn(double x);
/* The sine of a small double-double yh + yl. */
double_double demo_sine_kernel(double yh, double yl);

#endif
