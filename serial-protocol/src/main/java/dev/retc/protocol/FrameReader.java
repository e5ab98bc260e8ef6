package dev.retc.protocol;

/**
 * Finds messages in a stream, a byte at a time. A zero always ends a frame, whatever came before.
 */
final class FrameReader {
  private static final int FULL_BLOCK = 0xFF;

  /** Frames that were not whole or failed their CRC. */
  long damaged;

  private final byte[] bytes = new byte[Wire.LONGEST_MESSAGE + Wire.CRC_BYTES];
  private int length;
  private boolean overflowed;

  /**
   * The COBS code of the present block, 0 before the first, and the data bytes that it has left.
   */
  private int code;

  private int blockLeft;

  private int position;
  private int end;

  /**
   * Returns true if the byte completes a message, which can be read until the next byte is taken.
   */
  boolean accept(byte next) {
    if (next == 0) {
      return finish();
    }
    if (blockLeft > 0) {
      append(next);
      blockLeft--;
    } else {
      if (code != 0 && code != FULL_BLOCK) {
        append((byte) 0);
      }
      code = next & 0xFF;
      blockLeft = code - 1;
    }
    return false;
  }

  private void append(byte next) {
    if (length < bytes.length) {
      bytes[length++] = next;
    } else {
      overflowed = true;
    }
  }

  private boolean finish() {
    int messageLength = length - Wire.CRC_BYTES;
    boolean good = !overflowed && blockLeft == 0 && messageLength >= Wire.HEADER_BYTES;
    if (good) {
      position = messageLength;
      end = length;
      good = signed(Wire.CRC_BYTES) == Wire.crc(bytes, messageLength);
    }
    damaged += good || code == 0 ? 0 : 1;
    position = Wire.HEADER_BYTES;
    end = messageLength;
    length = 0;
    overflowed = false;
    code = 0;
    blockLeft = 0;
    return good;
  }

  int type() {
    return bytes[0] & 0xFF;
  }

  int sequence() {
    return bytes[1] & 0xFF;
  }

  /** The bytes of the body that have not been read; negative after reading past its end. */
  int remaining() {
    return end - position;
  }

  /** Reads the body's next number. Past the end it reads zeros. */
  long unsigned(int count) {
    long value = 0;
    for (int i = 0; i < count; i++, position++) {
      value |= position < end ? (bytes[position] & 0xFFL) << (8 * i) : 0;
    }
    return value;
  }

  long signed(int count) {
    int unused = Long.SIZE - 8 * count;
    return (unsigned(count) << unused) >> unused;
  }
}
