package dev.retc.protocol;

/** Builds one numbered message after another, and frames it. */
final class FrameWriter {
  private static final int FULL_BLOCK = 0xFF;

  /** The frame that {@link #finish} made. */
  final byte[] wire = new byte[Wire.frameBytes(Wire.LONGEST_MESSAGE)];

  private final byte[] message = new byte[Wire.LONGEST_MESSAGE + Wire.CRC_BYTES];
  private int length;
  private int sequence = -1;

  FrameWriter begin(int type) {
    length = 0;
    return put(type, 1).put(++sequence, 1);
  }

  FrameWriter put(long value, int bytes) {
    for (int i = 0; i < bytes; i++) {
      message[length++] = (byte) (value >> (8 * i));
    }
    return this;
  }

  /** The number of the last message begun. */
  int sequence() {
    return sequence & 0xFF;
  }

  /** Writes {@link #wire} and returns its length. */
  int finish() {
    put(Wire.crc(message, length), Wire.CRC_BYTES);
    int codeAt = 1;
    int end = 2;
    for (int i = 0; i < length; i++) {
      if (message[i] != 0) {
        wire[end++] = message[i];
      }
      if (message[i] == 0 || end - codeAt == FULL_BLOCK) {
        wire[codeAt] = (byte) (end - codeAt);
        codeAt = end++;
      }
    }
    wire[codeAt] = (byte) (end - codeAt);
    wire[end] = 0;
    return end + 1;
  }
}
