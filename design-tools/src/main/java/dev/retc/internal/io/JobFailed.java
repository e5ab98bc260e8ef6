package dev.retc.internal.io;

/** The input was fine, but the job could not be done: no feasible plan, or a lost board. */
public final class JobFailed extends RuntimeException {
  private static final long serialVersionUID = 1;

  public JobFailed(String message) {
    super(message);
  }

  public JobFailed(String message, Throwable cause) {
    super(message, cause);
  }
}
