package dev.retc.protocol;

/** The constants of docs/protocol.md, and the CRC. */
final class Wire {
  /** The oldest version that a board serves. Version 2 only adds messages. */
  static final int VERSION = 1;

  static final int HELLO = 1;
  static final int CONFIGURE = 2;
  static final int ARM = 3;
  static final int UPDATE = 4;
  static final int STOP = 5;
  static final int PING = 6;
  static final int DELAY = 7;
  static final int ABILITIES = 0x81;
  static final int CONFIGURED = 0x82;
  static final int SAMPLE = 0x83;
  static final int PONG = 0x84;
  static final int DELAYED = 0x85;

  static final int ENCODER = 0x80;
  static final int LONGEST_MESSAGE = 1024;
  static final int HEADER_BYTES = 2;
  static final int CRC_BYTES = 4;
  static final int COUNTERS = 5;

  /** The bytes of a sample's body before its values. */
  static final int SAMPLE_FIXED_BYTES = 10 + 2 * COUNTERS;

  private static final int[] CRC_TABLE = new int[256];

  static {
    for (int i = 0; i < CRC_TABLE.length; i++) {
      int crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (-(crc & 1) & 0xEDB88320);
      }
      CRC_TABLE[i] = crc;
    }
  }

  private Wire() {}

  /** Not the JDK's CRC32, whose first calls link native code and allocate. */
  static int crc(byte[] bytes, int length) {
    int crc = -1;
    for (int i = 0; i < length; i++) {
      crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xFF];
    }
    return ~crc;
  }

  /** The most bytes on the line for a message with a body of that many. */
  static int frameBytes(int bodyBytes) {
    int bytes = HEADER_BYTES + bodyBytes + CRC_BYTES;
    return bytes + bytes / 254 + 3;
  }
}
