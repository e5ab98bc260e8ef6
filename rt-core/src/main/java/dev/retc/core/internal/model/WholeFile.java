package dev.retc.core.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Replaces a file in one step, so that a reader sees the old one or the whole new one. */
public final class WholeFile {
  /** Writes the content to a file that does not exist yet, and returns any result of doing so. */
  public interface Content<R> {
    R writeTo(Path draft) throws IOException;
  }

  private WholeFile() {}

  /** A link is followed, not replaced. A failure leaves the file as it was. */
  public static <R> R replace(Path file, Content<R> content) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file;
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new IOException(file + " is not a regular file");
    }
    Path draft = target.resolveSibling(".retc-" + UUID.randomUUID() + ".tmp");
    try {
      R result = content.writeTo(draft);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      return result;
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
