package dev.retc.internal.host.loop;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/** Frames as docs/protocol.md gives them, for what {@code Link} would never send or show. */
final class Frames {
  private Frames() {}

  static ByteBuffer body() {
    return ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
  }

  static byte[] encode(int type, int sequence, ByteBuffer body) {
    ByteBuffer message = body().put((byte) type).put((byte) sequence).put(body.flip());
    CRC32 crc = new CRC32();
    crc.update(message.array(), 0, message.position());
    message.putInt((int) crc.getValue());
    byte[] frame = new byte[message.position() + 3];
    System.arraycopy(message.array(), 0, frame, 2, message.position());
    // Each zero, and the byte before the message, becomes the distance to the next zero.
    for (int at = frame.length - 2, next = at + 1; at > 0; at--) {
      if (frame[at] == 0) {
        frame[at] = (byte) (next - at);
        next = at;
      }
    }
    return frame;
  }

  static List<ByteBuffer> decode(byte[] bytes, int length) {
    List<ByteBuffer> messages = new ArrayList<>();
    for (int start = 0; start < length; start++) {
      int at = start;
      while (at < length && bytes[at] != 0) {
        int distance = bytes[at] & 0xFF;
        bytes[at] = 0;
        at += distance;
      }
      if (at > start + 1) {
        messages.add(ByteBuffer.wrap(Arrays.copyOfRange(bytes, start + 1, at)));
      }
      start = at;
    }
    return messages;
  }
}
