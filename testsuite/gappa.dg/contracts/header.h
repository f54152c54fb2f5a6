#pragma gappa ensures result in [0, 1]
double fraction(double x);
