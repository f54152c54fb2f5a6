/* A bare Cortex-M4F image. A port replaces the device below with its own registers. */
#include "firmware.h"

enum { BURST = 16 };

/* memory.ld places these. */
extern volatile uint32_t coprocessor_access;
extern volatile struct {
  uint16_t sensor_code, slope;
  float temperature;
  int16_t angle;
} device;

__attribute__((noinline)) static void poll(void)
{
  uint16_t codes[BURST];
  for (int i = 0; i < BURST; i++)
    codes[i] = device.sensor_code;
  float temperature = smoothed_celsius(codes, BURST);
  /* This pragma also makes the call of q15_atan owe its precondition. */
#pragma gappa prove temperature < 401
  device.temperature = temperature;
  device.angle = q15_atan((int16_t)(device.slope & 0x7fff));
}

void reset(void)
{
  coprocessor_access |= 0xf << 20; /* Turns the floating-point unit on. */
  __asm__ volatile("dsb\n\tisb");
  for (;;)
    poll();
}
