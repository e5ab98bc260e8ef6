/* One direction of a serial radio: each frame is late by 20 to 40 ms, or lost in an outage. */
#ifndef RIG_RADIO_H
#define RIG_RADIO_H

#include <stdbool.h>
#include <stdint.h>

enum { RADIO_BYTES = 1 << 14 };

/* Zero-initialise it, and give it a seed. */
typedef struct {
  unsigned seed;
  uint8_t bytes[RADIO_BYTES];
  uint64_t due_us[RADIO_BYTES];
  unsigned taken, whole, put; /* counts of bytes: passed on, in whole frames, and in all */
  uint8_t last;
  bool fading;
  uint64_t changes_us; /* when the outage begins or ends */
} Radio;

void radio_put(Radio *radio, uint8_t byte, uint64_t now_us);

/* Returns the next byte that has arrived, or -1. */
int radio_take(Radio *radio, uint64_t now_us);

#endif
