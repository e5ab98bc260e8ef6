/* Checks the board's logic on the host: the dialogue in docs/protocol.md, then a million bad
 * frames. */
#include "../retc_actuator/board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                            \
  do {                                                              \
    if (!(condition)) {                                             \
      fprintf(stderr, "line %d: %s fails\n", __LINE__, #condition); \
      exit(1);                                                      \
    }                                                               \
  } while (0)

static Board board;
static Outputs pins;
static Outputs staged;
static uint8_t sent[FRAME_WIRE_MAX];
static uint8_t sent_length;

void hal_set_clock(uint32_t period_us) { (void)period_us; }

void hal_apply(const Outputs *outputs) { pins = staged = *outputs; }

bool hal_stage(const Outputs *outputs, bool now) {
  staged = *outputs;
  pins = now ? staged : pins;
  return true;
}

void hal_send(const uint8_t *wire, uint8_t length) {
  memcpy(sent, wire, length);
  sent_length = length;
}

static void feed(const uint8_t *bytes, size_t length) {
  for (size_t i = 0; i < length; i++) {
    board_receive(&board, bytes[i]);
  }
}

static void tick(void) {
  static const int32_t readings[BOARD_INPUTS] = {512, -3};
  pins = staged;
  board_tick(&board);
  board_report(&board, readings);
}

static size_t parse_hex(const char *text, uint8_t *bytes) {
  size_t length = 0;
  int used;
  while (length < FRAME_WIRE_MAX && sscanf(text, "%2hhx%n", &bytes[length], &used) == 1) {
    text += used;
    length++;
  }
  return length;
}

/* Leaves the board as the dialogue does: configured, and stopped. */
static void follow_dialogue(const char *path) {
  FILE *file = fopen(path, "r");
  CHECK(file != NULL);
  board_start(&board);
  char line[400];
  int answers = 0;
  while (fgets(line, sizeof line, file) != NULL) {
    uint8_t bytes[FRAME_WIRE_MAX];
    if (strncmp(line, "host  ", 6) == 0) {
      feed(bytes, parse_hex(line + 6, bytes));
    } else if (strcmp(line, "tick\n") == 0) {
      tick();
    } else if (strncmp(line, "board 00", 8) == 0) {
      size_t length = parse_hex(line + 6, bytes);
      CHECK(length == sent_length && memcmp(bytes, sent, length) == 0);
      answers++;
    }
  }
  fclose(file);
  CHECK(answers >= 5);
}

static uint32_t random_below(uint32_t bound) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)(state >> 33) % bound;
}

static uint8_t message_frame(uint8_t type, const void *body, uint8_t length, uint8_t *wire) {
  uint8_t message[FRAME_MESSAGE_MAX] = {type, (uint8_t)(board.heard_sequence + 1)};
  memcpy(message + 2, body, length);
  return frame_write(message, (uint8_t)(length + 2), wire);
}

static uint8_t update_frame(int32_t duty, uint8_t *wire) {
  const uint32_t body[] = {board.tick + 1, (uint32_t)duty};
  return message_frame(4, body, sizeof body, wire);
}

/* Changes, drops or inserts bytes between the delimiters, or replaces the frame by noise. */
static size_t damage(uint8_t *wire, size_t length) {
  size_t at = 1 + random_below((uint32_t)length - 2);
  switch (random_below(5)) {
    case 0:
      wire[at] ^= (uint8_t)(1 << random_below(8));
      return length;
    case 1:
      memmove(wire + at, wire + at + 1, length - at - 1);
      return length - 1;
    case 2:
      memmove(wire + at + 1, wire + at, length - at);
      wire[at] = (uint8_t)(1 + random_below(255));
      return length + 1;
    case 3:
      return at;
    default:
      length = random_below(300);
      for (size_t i = 0; i < length; i++) {
        wire[i] = (uint8_t)random_below(256);
      }
      return length;
  }
}

static void survives_damaged_frames(void) {
  uint8_t wire[300];
  feed(wire, message_frame(3, "", 0, wire));
  for (int32_t i = 0; i < 1000000; i++) {
    do {
      tick();
    } while (board.tokens + board.config.rate < board.config.cost);
    int16_t before = staged.duty[0];
    feed(wire, damage(wire, update_frame(1599, wire)));
    board_receive(&board, 0);
    CHECK(staged.duty[0] == before && !board.updated);
    feed(wire, update_frame(i % 1000, wire));
    CHECK(staged.duty[0] == i % 1000);
  }
  CHECK(board.counters[COUNT_REFUSED] == 0);
}

/* Nonsense behind a valid CRC reaches the handlers, and must keep them within their bounds. */
static void survives_nonsense(void) {
  for (int32_t i = 0; i < 1000000; i++) {
    uint8_t body[FRAME_MESSAGE_MAX - 2] = {0x10, 0x27, 0, 0, 0, 9, 0, 0, 0,
                                           1,    0,    0, 0, 2, 0, 0, 0, 4};
    uint8_t wire[FRAME_WIRE_MAX];
    body[25] = (uint8_t)random_below(4);
    body[26] = (uint8_t)random_below(10);
    uint8_t fitting = (uint8_t)(27 + 6 * body[25] + body[26]);
    for (uint32_t changes = random_below(4); changes > 0; changes--) {
      body[random_below(sizeof body)] = (uint8_t)random_below(256);
    }
    uint8_t length = random_below(2) ? fitting : (uint8_t)random_below(sizeof body + 1);
    feed(wire, message_frame((uint8_t)random_below(9), body, length, wire));
    tick();
    CHECK(abs(pins.duty[0]) < HAL_PWM_STEPS && abs(pins.duty[1]) < HAL_PWM_STEPS);
    CHECK(pins.armed || memcmp(pins.duty, board.config.safe.duty, sizeof pins.duty) == 0);
  }
}

int main(int count, char **arguments) {
  CHECK(count == 2);
  follow_dialogue(arguments[1]);
  survives_damaged_frames();
  survives_nonsense();
  puts("firmware: 3 passed, 0 failed");
  return 0;
}
