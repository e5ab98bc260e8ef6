package dev.retc.internal.host.loop;

/**
 * How late a sample is read. The board's clock is not the host's, so that is measured against the
 * earliest that samples have lately come, which may slip by as much as the clocks can differ.
 */
final class Lateness {
  /** An Arduino's ceramic resonator is good to about this. */
  static final double RESONATOR_DRIFT = 0.005;

  private static final int WINDOW = 500;

  private final long periodNanos;
  private final long slipNanos;
  private long recent = Long.MAX_VALUE;
  private long earliest = Long.MAX_VALUE / 2;

  Lateness(long periodNanos, double drift) {
    this.periodNanos = periodNanos;
    slipNanos = (long) (drift * periodNanos);
  }

  long of(long k, long arrivalNanos) {
    long offset = arrivalNanos - k * periodNanos;
    earliest = Math.min(earliest + slipNanos, offset);
    // A clock that drifts even more, or has jumped, is followed a window later.
    recent = Math.min(recent, offset);
    if (k % WINDOW == WINDOW - 1) {
      earliest = Math.max(earliest, recent);
      recent = Long.MAX_VALUE;
    }
    return offset - earliest;
  }
}
