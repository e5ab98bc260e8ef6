/* The rest of the hardware, which only the sketch's main loop uses. Nothing here waits. */
#ifndef RETC_AVR_HAL_H
#define RETC_AVR_HAL_H

#include "hal.h"

void avr_start(void);

/* Returns whether a tick has passed, each one once, with the encoders' counts at the latest. */
bool avr_take_tick(int32_t *encoders);

/* Returns the next byte received, or -1. */
int16_t avr_receive(void);

/* Passes a queued byte to the UART if it has room. */
void avr_transmit(void);

void avr_start_conversion(uint8_t channel);

/* Returns the conversion's result, or -1 while it runs. */
int16_t avr_conversion(void);

#endif
