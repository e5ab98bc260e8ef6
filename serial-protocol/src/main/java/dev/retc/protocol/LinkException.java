package dev.retc.protocol;

import java.io.IOException;

/** A port cannot be opened, or a board will not start. The message names the cause and the mend. */
public final class LinkException extends IOException {
  private static final long serialVersionUID = 1;

  LinkException(String message) {
    super(message);
  }

  LinkException(String message, Throwable cause) {
    super(message, cause);
  }
}
