#include "radio.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_DELAY_US = 20000, JITTER_US = 20000 };

/* The mean times of an outage and between two, so that a tenth of the frames is lost. */
enum { OUTAGE_US = 50000, CLEAR_US = 9 * OUTAGE_US };

static double uniform(Radio *radio) { return (rand_r(&radio->seed) + 0.5) / (RAND_MAX + 1.0); }

static bool is_fading(Radio *radio, uint64_t now_us) {
  while (radio->changes_us <= now_us) {
    radio->fading = !radio->fading && radio->changes_us > 0;
    radio->changes_us +=
        1 + (uint64_t)(-log(uniform(radio)) * (radio->fading ? OUTAGE_US : CLEAR_US));
  }
  return radio->fading;
}

void radio_put(Radio *radio, uint8_t byte, uint64_t now_us) {
  bool ends_frame = byte == 0 && radio->last != 0;
  radio->last = byte;
  if (radio->put - radio->taken < RADIO_BYTES) {
    radio->bytes[radio->put++ % RADIO_BYTES] = byte;
  }
  if (ends_frame && is_fading(radio, now_us)) {
    radio->put = radio->whole;
  } else if (ends_frame) {
    uint64_t due_us = now_us + LEAST_DELAY_US + (uint64_t)(JITTER_US * uniform(radio));
    while (radio->whole != radio->put) {
      radio->due_us[radio->whole++ % RADIO_BYTES] = due_us;
    }
  }
}

int radio_take(Radio *radio, uint64_t now_us) {
  bool arrived =
      radio->taken != radio->whole && radio->due_us[radio->taken % RADIO_BYTES] <= now_us;
  return arrived ? radio->bytes[radio->taken++ % RADIO_BYTES] : -1;
}
