package dev.retc.internal.host.exchange;

import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Step;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Memory shared between the loop and its supervisor: a ring of rows and the totals one way, a stop
 * flag and a setpoint the other. Each word but that flag has one writer, and neither side ever
 * waits for the other.
 */
public final class Exchange {
  static final int BYTES = 8 << 20;

  private static final VarHandle WORDS =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

  // The supervisor's words, then the loop's in cache lines of their own.
  private static final int STOP = 0;
  private static final int ROWS_READ = 1;
  private static final int SETPOINT_VERSION = 2;
  private static final int SETPOINT = 3;
  private static final int ROWS_WRITTEN = 128;
  private static final int COST = 129;
  private static final int LARGEST_GAP = 130;
  private static final int TOTALS = 131;
  private static final int FIRST_MEASUREMENT = 160;
  private static final int RING = 288;
  private static final int ROW_HEAD = 7;

  private final ByteBuffer memory;
  private final int rowWords;
  private final int capacity;
  private long setpointSeen;

  /** The memory must be direct, and zero when first shared. */
  public Exchange(ByteBuffer memory, Problem problem) {
    this.memory = memory;
    rowWords = ROW_HEAD + Arrays.stream(new Row(problem).vectors).mapToInt(v -> v.length).sum();
    capacity = (memory.capacity() / Long.BYTES - RING) / rowWords;
  }

  private long get(int word) {
    return (long) WORDS.getVolatile(memory, word * Long.BYTES);
  }

  private void set(int word, long value) {
    WORDS.setRelease(memory, word * Long.BYTES, value);
  }

  private void getAll(int word, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.longBitsToDouble(get(word + i));
    }
  }

  private void setAll(int word, double[] values) {
    for (int i = 0; i < values.length; i++) {
      set(word + i, Double.doubleToRawLongBits(values[i]));
    }
  }

  public void requestStop() {
    set(STOP, 1);
  }

  public boolean isStopRequested() {
    return get(STOP) != 0;
  }

  /** The version is odd while the setpoint is being written. */
  public void postSetpoint(double[] setpoint) {
    set(SETPOINT_VERSION, get(SETPOINT_VERSION) + 1);
    setAll(SETPOINT, setpoint);
    set(SETPOINT_VERSION, get(SETPOINT_VERSION) + 1);
  }

  /** Returns whether there is a new, whole setpoint. One caught half written comes next time. */
  public boolean takeSetpoint(double[] setpoint) {
    long version = get(SETPOINT_VERSION);
    if (version == setpointSeen || version % 2 != 0) {
      return false;
    }
    getAll(SETPOINT, setpoint);
    boolean whole = get(SETPOINT_VERSION) == version;
    setpointSeen = whole ? version : setpointSeen;
    return whole;
  }

  public long total(Total total) {
    return get(TOTALS + total.ordinal());
  }

  public void setTotal(Total total, long value) {
    set(TOTALS + total.ordinal(), value);
  }

  public void add(Total total, long more) {
    setTotal(total, total(total) + more);
  }

  public double cost() {
    return Double.longBitsToDouble(get(COST));
  }

  /** The largest finite gap of the decisions that were cut short. */
  public double largestGap() {
    return Double.longBitsToDouble(get(LARGEST_GAP));
  }

  public void setFirstMeasurement(double[] measurement) {
    setAll(FIRST_MEASUREMENT, measurement);
  }

  public void getFirstMeasurement(double[] measurement) {
    getAll(FIRST_MEASUREMENT, measurement);
  }

  /** Adds a row to the totals, and to the ring unless that is full. */
  public void publish(Row row) {
    Step step = row.step;
    set(COST, Double.doubleToRawLongBits(cost() + step.stageCost));
    add(Total.TRANSMISSIONS, step.transmit ? 1 : 0);
    setTotal(Total.STEPS, step.k + 1);
    add(Total.CUT_SHORT, row.cutShort ? 1 : 0);
    if (row.cutShort && row.gap > largestGap() && row.gap < Double.POSITIVE_INFINITY) {
      set(LARGEST_GAP, Double.doubleToRawLongBits(row.gap));
    }
    long written = get(ROWS_WRITTEN);
    if (written - get(ROWS_READ) >= capacity) {
      add(Total.LOST_ROWS, 1);
      return;
    }
    int at = RING + (int) (written % capacity) * rowWords;
    set(at, step.k);
    set(at + 1, step.tokens);
    set(at + 2, step.transmit ? 1 : 0);
    set(at + 3, row.status);
    set(at + 4, Double.doubleToRawLongBits(step.stageCost));
    set(at + 5, row.responseNanos);
    set(at + 6, row.latenessNanos);
    at += ROW_HEAD;
    for (double[] vector : row.vectors) {
      setAll(at, vector);
      at += vector.length;
    }
    set(ROWS_WRITTEN, written + 1);
  }

  /** Takes the oldest row from the ring, if there is one. */
  public boolean poll(Row row) {
    long read = get(ROWS_READ);
    if (read == get(ROWS_WRITTEN)) {
      return false;
    }
    Step step = row.step;
    int at = RING + (int) (read % capacity) * rowWords;
    step.k = get(at);
    step.tokens = get(at + 1);
    step.transmit = get(at + 2) != 0;
    row.status = (int) get(at + 3);
    step.stageCost = Double.longBitsToDouble(get(at + 4));
    row.responseNanos = get(at + 5);
    row.latenessNanos = get(at + 6);
    at += ROW_HEAD;
    for (double[] vector : row.vectors) {
      getAll(at, vector);
      at += vector.length;
    }
    set(ROWS_READ, read + 1);
    return true;
  }
}
