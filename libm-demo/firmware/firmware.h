/* The contracts stand in the header, so each caller must meet them and may rely on them. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include <stdint.h>

/* A Pt100 from 0 to 400 degrees, read by a 15-bit converter against 400 ohms. */
#define CODE_AT_0_C 8192
#define CODE_AT_400_C 20240

/* Within 5 mK of the Callendar-Van Dusen equation, R = 100 (1 + A t + B t^2). */
#pragma gappa requires code in [CODE_AT_0_C, CODE_AT_400_C]
#pragma gappa let A = 3.9083e-3
#pragma gappa let B = -5.775e-7
#pragma gappa let ohms = code * 400 / 32768
#pragma gappa let t = (sqrt(A * A - 4 * B * (1 - ohms / 100)) - A) / (2 * B)
#pragma gappa ensures |result - t| <= 0.005 /\ result in [-0.01, 400]
float celsius(uint16_t code);

/* A low-pass filter over the temperatures of a burst of readings. It cannot drift out of range. */
#pragma gappa ensures result in [-0.02, 400.01]
float smoothed_celsius(const uint16_t *codes, int count);

/* atan(slope) / pi, both in Q15, within 1.75 steps. */
#pragma gappa requires slope >= 0
#pragma gappa ensures |result - 32768 * atan(slope / 32768) / pi| <= 1.75
int16_t q15_atan(int16_t slope);

#endif
