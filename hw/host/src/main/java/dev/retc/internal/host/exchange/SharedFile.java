package dev.retc.internal.host.exchange;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The file behind an {@link Exchange}. */
public final class SharedFile {
  private SharedFile() {}

  /**
   * In memory where the system offers that, since writing to a page that a disk backs can block.
   */
  public static Path create() throws IOException {
    Path memory = Path.of("/dev/shm");
    Path file =
        Files.isWritable(memory)
            ? Files.createTempFile(memory, "retc", null)
            : Files.createTempFile("retc", null);
    file.toFile().deleteOnExit();
    // Written out, so that the space is there when the loop first touches it.
    return Files.write(file, new byte[Exchange.BYTES]);
  }

  public static ByteBuffer map(Path file) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      return channel.map(FileChannel.MapMode.READ_WRITE, 0, Exchange.BYTES).load();
    }
  }

  /** Returns false where a mapped file cannot be deleted, as on Windows. */
  public static boolean delete(Path file) {
    return file.toFile().delete();
  }
}
