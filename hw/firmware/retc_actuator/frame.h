/* Frames: COBS around a message and its CRC-32, between zero bytes. No hardware calls. */
#ifndef RETC_FRAME_H
#define RETC_FRAME_H

#include <stdbool.h>
#include <stdint.h>

/* The longest message of this board. Being under 250, it never needs a full COBS block. */
#define FRAME_MESSAGE_MAX 64
#define FRAME_CRC_BYTES 4
#define FRAME_WIRE_MAX (FRAME_MESSAGE_MAX + FRAME_CRC_BYTES + 3)

typedef enum { FRAME_PENDING, FRAME_GOOD, FRAME_DAMAGED } FrameResult;

/* Zero-initialise it. */
typedef struct {
  uint8_t bytes[FRAME_MESSAGE_MAX + FRAME_CRC_BYTES];
  uint8_t length;
  uint8_t block_left; /* data bytes before the next COBS code */
  bool started;
  bool overflowed;
  uint8_t message_length; /* of the last good frame, whose message is in bytes */
} FrameReader;

/* Takes one byte. A zero always ends a frame, so the reader recovers from anything. */
FrameResult frame_read(FrameReader *reader, uint8_t byte);

/* Writes a message as a frame of at most FRAME_WIRE_MAX bytes, and returns its length. */
uint8_t frame_write(const uint8_t *message, uint8_t length, uint8_t *wire);

#endif
