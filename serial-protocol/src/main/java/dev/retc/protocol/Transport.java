package dev.retc.protocol;

/** A byte stream to a board. Reading and writing must not allocate or throw. */
public interface Transport extends AutoCloseable {
  /** What {@link #read} returns once the other end has gone. */
  int CLOSED = -1;

  /**
   * Reads into the start of {@code buffer}, and returns how many bytes, or {@link #CLOSED}.
   *
   * @param wait whether to wait, for about a tenth of a second at most, if there are none yet
   */
  int read(byte[] buffer, boolean wait);

  /** Writes the first {@code length} bytes. Returns false if the other end has gone. */
  boolean write(byte[] bytes, int length);

  @Override
  void close();
}
