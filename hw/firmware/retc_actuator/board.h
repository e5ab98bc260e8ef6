/* The board's side of docs/protocol.md. It reaches the hardware only through hal.h. */
#ifndef RETC_BOARD_H
#define RETC_BOARD_H

#include "frame.h"
#include "hal.h"

#define BOARD_INPUTS (HAL_ANALOG_INPUTS + HAL_ENCODERS)

/* A power of two, so that a wrapping tick keeps its place among the kept updates. */
#define BOARD_LONGEST_DELAY 16

/* Marks an input channel as an encoder. */
#define BOARD_ENCODER 0x80

typedef enum { BOARD_IDLE, BOARD_READY, BOARD_ARMING, BOARD_ARMED } BoardState;

typedef enum {
  COUNT_LATE,
  COUNT_REFUSED,
  COUNT_DAMAGED,
  COUNT_REPEATED,
  COUNT_EXPIRED,
  COUNTERS
} Counter;

typedef struct {
  uint32_t period_us;
  bool immediate;
  uint8_t delay; /* how many ticks ahead an update may name in tick mode */
  uint32_t lifetime;
  uint32_t rate, cost, size, tokens;
  uint8_t output_count, input_count;
  uint8_t output_channels[HAL_OUTPUTS];
  bool has_direction[HAL_OUTPUTS];
  uint8_t input_channels[BOARD_INPUTS];
  Outputs safe;
} Configuration;

typedef struct {
  FrameReader reader;
  BoardState state;
  Configuration config;
  Outputs held;
  Outputs staged;
  /* The updates that name a later tick than the next. An entry is in use if it is armed. */
  Outputs kept[BOARD_LONGEST_DELAY];
  uint32_t tick;
  uint32_t tokens;
  uint32_t age; /* ticks for which the held update has been in force */
  bool updated; /* whether an update has been taken since the last tick */
  uint8_t sent_sequence;
  uint8_t heard_sequence;
  uint16_t counters[COUNTERS];
} Board;

/* Sets the outputs to zero and announces the board. */
void board_start(Board *board);

void board_receive(Board *board, uint8_t byte);

/* To be called after each tick, once the hardware has latched what was staged. */
void board_tick(Board *board);

/* Sends the last tick's sample, with one reading for each configured input. */
void board_report(Board *board, const int32_t *readings);

#endif
