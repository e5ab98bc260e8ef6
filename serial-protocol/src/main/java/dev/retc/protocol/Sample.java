package dev.retc.protocol;

/** What the board reported at its latest tick. A {@link Link} reuses one instance. */
public final class Sample {
  private final int valueBytes;
  private final long[] duties;
  private final long[] readings;
  private final long[] counts = new long[Wire.COUNTERS];
  private boolean armed;
  private int tick;
  private long tokens;
  int heard;

  Sample(int valueBytes, int outputs, int inputs) {
    this.valueBytes = valueBytes;
    duties = new long[outputs];
    readings = new long[inputs];
  }

  /** Returns false, with nothing changed, if the message is too short. */
  boolean read(FrameReader frame) {
    if (frame.remaining()
        < Wire.SAMPLE_FIXED_BYTES + valueBytes * (duties.length + readings.length)) {
      return false;
    }
    armed = frame.unsigned(1) != 0;
    tick = (int) frame.unsigned(4);
    heard = (int) frame.unsigned(1);
    tokens = frame.unsigned(4);
    for (int i = 0; i < counts.length; i++) {
      // The board's counters wrap at 16 bits; these do not.
      counts[i] += Math.max(0, (short) (frame.unsigned(2) - counts[i]));
    }
    for (int i = 0; i < duties.length; i++) {
      duties[i] = frame.signed(valueBytes);
    }
    for (int i = 0; i < readings.length; i++) {
      readings[i] = frame.signed(valueBytes);
    }
    return true;
  }

  /** Returns whether the board takes updates. */
  public boolean armed() {
    return armed;
  }

  /** Returns the tick, counted from arming. It wraps, so compare ticks by their difference. */
  public int tick() {
    return tick;
  }

  /** Returns the level of the board's bucket. */
  public long tokens() {
    return tokens;
  }

  /** Returns the duty in force on a configured output from this tick on. */
  public long duty(int output) {
    return duties[output];
  }

  /** Returns the counts of a configured input. */
  public long reading(int input) {
    return readings[input];
  }

  /** Returns a count since the board was configured. */
  public long count(Counter counter) {
    return counts[counter.ordinal()];
  }
}
