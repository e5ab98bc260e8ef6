/* What the board's logic needs from the hardware. The sketch and the tests each provide it. */
#ifndef RETC_HAL_H
#define RETC_HAL_H

#include <stdbool.h>
#include <stdint.h>

#define HAL_OUTPUTS 2
#define HAL_ANALOG_INPUTS 6
#define HAL_ENCODERS 2

/* At 16 MHz this is a PWM period of 100 us, and a tick is a whole number of those. */
#define HAL_PWM_STEPS 1600
#define HAL_PERIOD_STEP_US 100
#define HAL_CONVERSION_US 112

/* By channel. A negative duty sets the direction pin. */
typedef struct {
  int16_t duty[HAL_OUTPUTS];
  bool armed;
} Outputs;

/* Restarts the ticks with this period, or stops them for 0. */
void hal_set_clock(uint32_t period_us);

/* Sets the outputs now and for the coming ticks. */
void hal_apply(const Outputs *outputs);

/*
 * Sets what the next tick latches, or with `now` the outputs at once as well. Does nothing and
 * returns false if a tick has passed that the board has not been told of.
 */
bool hal_stage(const Outputs *outputs, bool now);

/* Queues a whole frame, or drops it if there is no room. */
void hal_send(const uint8_t *wire, uint8_t length);

#endif
