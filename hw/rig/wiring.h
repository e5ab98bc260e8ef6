/* Connects a plant to the pins of a simulated Uno or Mega, and times the output latch. */
#ifndef RIG_WIRING_H
#define RIG_WIRING_H

#include <sim_avr.h>

#include "plant.h"

enum { CYCLES_PER_US = 16 };

/* Makes the board. Returns NULL if the name or the firmware is wrong. */
avr_t *wiring_create(const char *board, const char *firmware, Plant *plant);

/* To be called after every instruction or so; it restarts what a reset has stopped. */
void wiring_tend(void);

/* The signed duty on a PWM channel, in steps. */
int wiring_duty(int channel);

bool wiring_is_armed(void);

/* The most cycles seen from the timer's overflow to the outputs being written at a tick. */
unsigned wiring_worst_latch(void);

/* Turns both encoders as fast as the rig can, to load the board. */
void wiring_spin_encoders(void);

#endif
