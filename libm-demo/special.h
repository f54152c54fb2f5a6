/* The arguments that have no finite, non-zero result. These set errno and raise the exceptions. */
#ifndef DEMO_SPECIAL_H
#define DEMO_SPECIAL_H

/* For a NaN, or an x so large that exp(x) rounds to zero or to infinity. */
#pragma gappa ensures isnan(x) -> isnan(result)
#pragma gappa ensures not isnan(x) -> not signbit(result)
#pragma gappa ensures x > 0 || isinf(x) && not signbit(x) -> isinf(result)
#pragma gappa ensures x < 0 || isinf(x) && signbit(x) -> result = 0
double exp_special(double x);
/* For a NaN, +infinity, or x <= 0. */
#pragma gappa ensures isnan(x) || x <> 0 || isinf(x) && signbit(x) -> isnan(result)
#pragma gappa ensures x = 0 -> isinf(result) && signbit(result)
#pragma gappa ensures isinf(x) && not signbit(x) -> isinf(result) && not signbit(result)
double log_special(double x);
/* For a NaN or an infinity. */
#pragma gappa ensures isnan(result)
double sin_special(double x);

#endif
