package dev.retc.protocol;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/** A transport that plays prepared answers and records what is written. */
final class Script implements Transport {
  final Queue<byte[]> answers = new ArrayDeque<>();
  final List<byte[]> written = new ArrayList<>();

  static byte[] bytes(FrameWriter writer) {
    int length = writer.finish();
    return Arrays.copyOf(writer.wire, length);
  }

  @Override
  public int read(byte[] buffer, boolean wait) {
    byte[] next = answers.isEmpty() ? new byte[0] : answers.remove();
    System.arraycopy(next, 0, buffer, 0, next.length);
    return next.length;
  }

  @Override
  public boolean write(byte[] bytes, int length) {
    return written.add(Arrays.copyOf(bytes, length));
  }

  @Override
  public void close() {}
}
