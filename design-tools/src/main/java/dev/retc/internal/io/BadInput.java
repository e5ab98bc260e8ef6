package dev.retc.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The user's input cannot be used. The message names the place, the cause and the mend. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, Throwable cause) {
    super(message, cause);
  }

  /** Explains a failure to {@code verb} a file, in words and without a class name. */
  public static BadInput cannot(String verb, Path file, IOException cause) {
    return new BadInput("cannot " + verb + " " + file + ": " + reason(cause), cause);
  }

  /** For numbers that pass every check and still overflow in the design. */
  public static BadInput illScaled() {
    return new BadInput(
        "the matrices overflow in the design; choose units that bring their entries nearer to 1");
  }

  public static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory; check the path";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        cause instanceof FileSystemException system ? system.getReason() : cause.getMessage());
  }
}
