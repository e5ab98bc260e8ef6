// The retc actuator for an Arduino Uno or Mega 2560. pins.h has the wiring, and docs/protocol.md
// the protocol. It uses no heap and never waits: each pass of loop() does one small thing.

#include <avr/wdt.h>

extern "C" {
#include "avr_hal.h"
#include "board.h"
}

static Board board;
static int32_t encoders[HAL_ENCODERS];
static int32_t readings[BOARD_INPUTS];

// The input being read for the last tick's sample, if sampling.
static bool sampling;
static bool converting;
static uint8_t next_input;

static void sample() {
  if (next_input >= board.config.input_count) {
    board_report(&board, readings);
    sampling = false;
    return;
  }
  uint8_t channel = board.config.input_channels[next_input];
  if (channel & BOARD_ENCODER) {
    readings[next_input++] = encoders[channel & ~BOARD_ENCODER];
  } else if (!converting) {
    avr_start_conversion(channel);
    converting = true;
  } else {
    int16_t result = avr_conversion();
    if (result >= 0) {
      readings[next_input++] = result;
      converting = false;
    }
  }
}

void setup() {
  avr_start();
  board_start(&board);
}

void loop() {
  wdt_reset();
  avr_transmit();
  // A sample is finished before the next tick or message can change what it reports.
  if (sampling) {
    sample();
  } else if (avr_take_tick(encoders)) {
    board_tick(&board);
    sampling = true;
    next_input = 0;
  } else {
    int16_t byte = avr_receive();
    if (byte >= 0) {
      board_receive(&board, (uint8_t)byte);
    }
  }
}
