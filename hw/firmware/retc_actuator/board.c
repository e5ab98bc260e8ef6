#include "board.h"

#include <string.h>

/* VERSION is the oldest that is served. Version 2 only adds DELAY and DELAYED. */
enum { VERSION = 1, VALUE_BYTES = 4, SHORTEST_PERIOD_US = 1000, CONFIGURE_FIXED_BYTES = 27 };

/* Checking and building a sample and an update, at the most. */
enum { FRAME_WORK_US = 600 };

enum { HELLO = 1, CONFIGURE, ARM, UPDATE, STOP, PING, DELAY };
enum { ABILITIES = 0x81, CONFIGURED, SAMPLE, PONG, DELAYED };
enum { ACCEPTED, BAD_FORM, BAD_PERIOD, BAD_BUCKET, BAD_CHANNEL, BAD_SAFE_VALUE };

typedef struct {
  uint8_t bytes[FRAME_MESSAGE_MAX];
  uint8_t length;
} Message;

static void put(Message *message, uint32_t value, uint8_t bytes) {
  for (; bytes > 0; bytes--, value >>= 8) {
    message->bytes[message->length++] = (uint8_t)value;
  }
}

static uint32_t take(const uint8_t **at, uint8_t bytes) {
  uint32_t value = 0;
  for (uint8_t i = bytes; i > 0; i--) {
    value = value << 8 | (*at)[i - 1];
  }
  *at += bytes;
  return value;
}

static void begin(Board *board, Message *message, uint8_t type) {
  message->length = 0;
  put(message, type, 1);
  put(message, board->sent_sequence++, 1);
}

static void send(const Message *message) {
  uint8_t wire[FRAME_WIRE_MAX];
  hal_send(wire, frame_write(message->bytes, message->length, wire));
}

static void go_safe(Board *board, BoardState state) {
  board->state = state;
  board->held = board->config.safe;
  board->staged = board->config.safe;
  board->updated = false;
  memset(board->kept, 0, sizeof board->kept);
  hal_apply(&board->held);
}

static void greet(Board *board) {
  hal_set_clock(0);
  go_safe(board, BOARD_IDLE);
  Message message;
  begin(board, &message, ABILITIES);
  put(&message, VERSION, 1);
  put(&message, VALUE_BYTES, 1);
  put(&message, HAL_OUTPUTS, 1);
  put(&message, HAL_ANALOG_INPUTS, 1);
  put(&message, HAL_ENCODERS, 1);
  put(&message, HAL_PWM_STEPS, VALUE_BYTES);
  put(&message, SHORTEST_PERIOD_US, 4);
  put(&message, HAL_PERIOD_STEP_US, 4);
  send(&message);
}

void board_start(Board *board) {
  memset(board, 0, sizeof *board);
  greet(board);
}

static bool in_range(int32_t duty, bool has_direction) {
  return duty < HAL_PWM_STEPS && duty >= (has_direction ? 1 - HAL_PWM_STEPS : 0);
}

static uint8_t read_channels(Configuration *config, const uint8_t *at) {
  for (uint8_t i = 0; i < config->output_count; i++) {
    uint8_t channel = *at++;
    if (channel >= HAL_OUTPUTS || memchr(config->output_channels, channel, i) != NULL) {
      return BAD_CHANNEL;
    }
    config->output_channels[i] = channel;
    config->has_direction[i] = *at++ != 0;
    int32_t safe = (int32_t)take(&at, VALUE_BYTES);
    if (!in_range(safe, config->has_direction[i])) {
      return BAD_SAFE_VALUE;
    }
    config->safe.duty[channel] = (int16_t)safe;
  }
  for (uint8_t i = 0; i < config->input_count; i++) {
    uint8_t channel = *at++;
    if (channel >= ((channel & BOARD_ENCODER) ? BOARD_ENCODER + HAL_ENCODERS : HAL_ANALOG_INPUTS)) {
      return BAD_CHANNEL;
    }
    config->input_channels[i] = channel;
  }
  return ACCEPTED;
}

static uint8_t read_configuration(Configuration *config, const uint8_t *at, uint8_t length) {
  if (length < CONFIGURE_FIXED_BYTES) {
    return BAD_FORM;
  }
  config->period_us = take(&at, 4);
  config->immediate = *at++ != 0;
  config->delay = 1;
  config->lifetime = take(&at, 4);
  config->rate = take(&at, 4);
  config->cost = take(&at, 4);
  config->size = take(&at, 4);
  config->tokens = take(&at, 4);
  config->output_count = *at++;
  config->input_count = *at++;
  if (config->lifetime == 0 || length != CONFIGURE_FIXED_BYTES +
                                             config->output_count * (2 + VALUE_BYTES) +
                                             config->input_count) {
    return BAD_FORM;
  }
  if (config->period_us < SHORTEST_PERIOD_US || config->period_us % HAL_PERIOD_STEP_US != 0 ||
      config->period_us / HAL_PERIOD_STEP_US > UINT16_MAX) {
    return BAD_PERIOD;
  }
  if (config->rate == 0 || config->cost < config->rate || config->size < config->cost ||
      config->size > INT32_MAX || config->tokens > config->size) {
    return BAD_BUCKET;
  }
  if (config->output_count > HAL_OUTPUTS || config->input_count > BOARD_INPUTS) {
    return BAD_CHANNEL;
  }
  return read_channels(config, at);
}

static void configure(Board *board, const uint8_t *body, uint8_t length) {
  Configuration config = {0};
  uint8_t answer = read_configuration(&config, body, length);
  uint16_t delay_us = FRAME_WORK_US;
  if (answer == ACCEPTED) {
    board->config = config;
    board->tick = 0;
    board->tokens = config.tokens;
    memset(board->counters, 0, sizeof board->counters);
    for (uint8_t i = 0; i < config.input_count; i++) {
      delay_us = (uint16_t)(delay_us +
                            ((config.input_channels[i] & BOARD_ENCODER) ? 0 : HAL_CONVERSION_US));
    }
  }
  hal_set_clock(answer == ACCEPTED ? config.period_us : 0);
  go_safe(board, answer == ACCEPTED ? BOARD_READY : BOARD_IDLE);
  Message message;
  begin(board, &message, CONFIGURED);
  put(&message, answer, 1);
  put(&message, delay_us, 2);
  send(&message);
}

static void set_delay(Board *board, const uint8_t *body, uint8_t length) {
  Configuration *config = &board->config;
  if (board->state == BOARD_READY && !config->immediate && length == 1 && body[0] >= 1 &&
      body[0] <= BOARD_LONGEST_DELAY) {
    config->delay = body[0];
  }
  Message message;
  begin(board, &message, DELAYED);
  put(&message, config->immediate ? 0 : config->delay, 1);
  put(&message, BOARD_LONGEST_DELAY, 1);
  send(&message);
}

/* Takes an update whose turn has come, if the bucket can pay for it. */
static Counter stage(Board *board, const Outputs *outputs) {
  const Configuration *config = &board->config;
  if (board->updated || board->tokens + config->rate < config->cost) {
    return COUNT_REFUSED;
  }
  if (!hal_stage(outputs, config->immediate)) {
    return COUNT_LATE;
  }
  board->staged = *outputs;
  board->updated = true;
  if (config->immediate) {
    board->held = *outputs;
  }
  return COUNTERS;
}

static Counter take_update(Board *board, const uint8_t *at, uint8_t length) {
  const Configuration *config = &board->config;
  if (board->state != BOARD_ARMED || length != 4 + config->output_count * VALUE_BYTES) {
    return COUNT_REFUSED;
  }
  uint32_t named = take(&at, 4);
  uint32_t later = named - board->tick - (config->immediate ? 0 : 1);
  if (later >= config->delay) {
    return COUNT_LATE;
  }
  Outputs outputs = board->held;
  for (uint8_t i = 0; i < config->output_count; i++) {
    int32_t duty = (int32_t)take(&at, VALUE_BYTES);
    if (!in_range(duty, config->has_direction[i])) {
      return COUNT_REFUSED;
    }
    outputs.duty[config->output_channels[i]] = (int16_t)duty;
  }
  if (later == 0) {
    return stage(board, &outputs);
  }
  Outputs *kept = &board->kept[named % BOARD_LONGEST_DELAY];
  if (kept->armed) {
    return COUNT_REFUSED;
  }
  *kept = outputs;
  return COUNTERS;
}

static void count(Board *board, Counter counter) {
  if (counter != COUNTERS) {
    board->counters[counter]++;
  }
}

static void arm(Board *board) {
  if (board->state == BOARD_READY) {
    board->state = BOARD_ARMING;
    board->staged.armed = true;
    hal_stage(&board->staged, false);
  }
}

static void handle(Board *board, const uint8_t *bytes, uint8_t length) {
  uint8_t type = bytes[0];
  if (type != HELLO && bytes[1] == board->heard_sequence) {
    count(board, COUNT_REPEATED);
    return;
  }
  board->heard_sequence = bytes[1];
  if (type == HELLO) {
    greet(board);
  } else if (type == CONFIGURE) {
    configure(board, bytes + 2, (uint8_t)(length - 2));
  } else if (type == DELAY) {
    set_delay(board, bytes + 2, (uint8_t)(length - 2));
  } else if (type == ARM) {
    arm(board);
  } else if (type == UPDATE) {
    count(board, take_update(board, bytes + 2, (uint8_t)(length - 2)));
  } else if (type == STOP) {
    go_safe(board, board->state == BOARD_IDLE ? BOARD_IDLE : BOARD_READY);
  } else if (type == PING) {
    Message message;
    begin(board, &message, PONG);
    send(&message);
  }
}

void board_receive(Board *board, uint8_t byte) {
  FrameResult result = frame_read(&board->reader, byte);
  if (result == FRAME_GOOD && board->reader.message_length >= 2) {
    handle(board, board->reader.bytes, board->reader.message_length);
  } else if (result != FRAME_PENDING) {
    count(board, COUNT_DAMAGED);
  }
}

static void advance(Board *board) {
  const Configuration *config = &board->config;
  uint32_t level = board->tokens + config->rate - (board->updated ? config->cost : 0);
  board->tokens = level < config->size ? level : config->size;
  if (board->updated) {
    board->age = 0;
  } else if (board->age < config->lifetime && ++board->age == config->lifetime) {
    count(board, COUNT_EXPIRED);
  }
}

void board_tick(Board *board) {
  board->tick++;
  board->held = board->staged;
  if (board->state == BOARD_ARMED) {
    advance(board);
  } else if (board->state == BOARD_ARMING) {
    board->state = BOARD_ARMED;
    board->tick = 0;
    board->age = 0;
  }
  board->updated = false;
  if (board->state == BOARD_ARMED && board->age + 1 >= board->config.lifetime) {
    memcpy(board->staged.duty, board->config.safe.duty, sizeof board->staged.duty);
  }
  Outputs *kept = &board->kept[(board->tick + 1) % BOARD_LONGEST_DELAY];
  if (kept->armed) {
    count(board, stage(board, kept));
    kept->armed = false;
  }
  /* Staged again at every tick, so one that came too early to be staged for is made good. */
  hal_stage(&board->staged, false);
}

void board_report(Board *board, const int32_t *readings) {
  const Configuration *config = &board->config;
  Message message;
  begin(board, &message, SAMPLE);
  put(&message, board->state == BOARD_ARMED, 1);
  put(&message, board->tick, 4);
  put(&message, board->heard_sequence, 1);
  put(&message, board->tokens, 4);
  for (uint8_t i = 0; i < COUNTERS; i++) {
    put(&message, board->counters[i], 2);
  }
  for (uint8_t i = 0; i < config->output_count; i++) {
    put(&message, (uint32_t)(int32_t)board->held.duty[config->output_channels[i]], VALUE_BYTES);
  }
  for (uint8_t i = 0; i < config->input_count; i++) {
    put(&message, (uint32_t)readings[i], VALUE_BYTES);
  }
  send(&message);
}
