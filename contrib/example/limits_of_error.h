#define GAIN_ERROR 1.2e-5
