package dev.retc.protocol;

/** What a board counts. Later releases may add constants. */
public enum Counter {
  /** Updates dropped because their tick had passed. */
  LATE,
  /** Updates that would have broken the bucket or an output's range, or came while disarmed. */
  REFUSED,
  /** Frames from the host that were not whole. */
  DAMAGED,
  /** Frames from the host that came twice. */
  REPEATED,
  /** Times that an update outlived its lifetime, so that the outputs went safe. */
  EXPIRED
}
