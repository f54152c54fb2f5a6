/* The arguments that have no finite, non-zero result. These set errno and raise the exceptions. */
#ifndef DEMO_SPECIAL_H
#define DEMO_SPECIAL_H

/* For a NaN, or an x so large that exp(x) rounds to zero or to infinity. */
double exp_special(double x);
/* For a NaN, +infinity, or x <= 0. */
double log_special(double x);
/* For a NaN or an infinity. */
double sin_special(double x);

#endif
