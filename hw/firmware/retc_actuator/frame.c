#include "frame.h"

/* The CRC-32 of zip and Ethernet, four bits at a time: a full table would take half an Uno's RAM.
 */
static uint32_t crc32(const uint8_t *bytes, uint8_t length) {
  static const uint32_t table[16] = {0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC,
                                     0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
                                     0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C,
                                     0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};
  uint32_t crc = 0xFFFFFFFF;
  for (uint8_t i = 0; i < length; i++) {
    crc ^= bytes[i];
    crc = (crc >> 4) ^ table[crc & 15];
    crc = (crc >> 4) ^ table[crc & 15];
  }
  return ~crc;
}

static void append(FrameReader *reader, uint8_t byte) {
  if (reader->length < sizeof reader->bytes) {
    reader->bytes[reader->length++] = byte;
  } else {
    reader->overflowed = true;
  }
}

static bool is_whole(const FrameReader *reader) {
  if (reader->overflowed || reader->block_left != 0 || reader->length <= FRAME_CRC_BYTES) {
    return false;
  }
  uint8_t length = (uint8_t)(reader->length - FRAME_CRC_BYTES);
  uint32_t crc = crc32(reader->bytes, length);
  for (uint8_t i = 0; i < FRAME_CRC_BYTES; i++, crc >>= 8) {
    if (reader->bytes[length + i] != (uint8_t)crc) {
      return false;
    }
  }
  return true;
}

static FrameResult finish(FrameReader *reader) {
  FrameResult result = !reader->started   ? FRAME_PENDING
                       : is_whole(reader) ? FRAME_GOOD
                                          : FRAME_DAMAGED;
  reader->message_length = result == FRAME_GOOD ? (uint8_t)(reader->length - FRAME_CRC_BYTES) : 0;
  reader->length = 0;
  reader->block_left = 0;
  reader->started = false;
  reader->overflowed = false;
  return result;
}

FrameResult frame_read(FrameReader *reader, uint8_t byte) {
  if (byte == 0) {
    return finish(reader);
  }
  if (reader->block_left > 0) {
    append(reader, byte);
    reader->block_left--;
  } else {
    if (reader->started) {
      append(reader, 0);
    }
    reader->started = true;
    reader->block_left = (uint8_t)(byte - 1);
  }
  return FRAME_PENDING;
}

uint8_t frame_write(const uint8_t *message, uint8_t length, uint8_t *wire) {
  uint32_t crc = crc32(message, length);
  uint8_t code_at = 1;
  uint8_t end = 2;
  wire[0] = 0;
  for (uint8_t i = 0; i < length + FRAME_CRC_BYTES; i++) {
    uint8_t byte = i < length ? message[i] : (uint8_t)crc;
    if (i >= length) {
      crc >>= 8;
    }
    if (byte == 0) {
      wire[code_at] = (uint8_t)(end - code_at);
      code_at = end++;
    } else {
      wire[end++] = byte;
    }
  }
  wire[code_at] = (uint8_t)(end - code_at);
  wire[end++] = 0;
  return end;
}
