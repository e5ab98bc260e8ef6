package dev.retc.protocol;

import java.util.Arrays;
import java.util.List;

/**
 * The board's end of the protocol in software, for running a host without hardware. Its owner is
 * its clock and its pins: at each tick, call {@link #tick}, read the {@link #duty} of each output,
 * and {@link #report}. Only a CONFIGURE allocates. An instance belongs to one thread at a time.
 */
public final class EmulatedBoard {
  private enum State {
    IDLE,
    READY,
    ARMING,
    ARMED
  }

  private static final int QUEUE_BYTES = 1 << 16;

  private static final int LONGEST_DELAY = 16;

  private final Abilities abilities;
  private final FrameReader reader = new FrameReader();
  private final FrameWriter writer = new FrameWriter();
  private final byte[] queue = new byte[QUEUE_BYTES];
  private final long[] counters = new long[Wire.COUNTERS];
  private final long[] safe;
  private final long[] held;
  private final long[] staged;
  private final long[] offered;

  /** The updates that name a later tick than the next, each at its tick modulo their number. */
  private final long[][] kept;

  private final boolean[] isKept = new boolean[LONGEST_DELAY];
  private int delay = 1;
  private long queuedIn;
  private long queuedOut;
  private Configuration configuration =
      new Configuration(0, false, 1, new Configuration.Bucket(1, 1, 1, 0), List.of(), List.of());
  private State state = State.IDLE;
  private int heard;
  private int tick;
  private long tokens;
  private long age;
  private boolean updated;
  private boolean losing;

  /** Starts a board, which announces itself. */
  public EmulatedBoard(Abilities abilities) {
    this.abilities = abilities;
    safe = new long[abilities.outputs()];
    held = safe.clone();
    staged = safe.clone();
    offered = safe.clone();
    kept = new long[LONGEST_DELAY][safe.length];
    reset();
  }

  /** Presses the reset button. */
  public void reset() {
    Arrays.fill(safe, 0);
    greet();
  }

  /** Takes bytes from the host. */
  public void receive(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      long damagedBefore = reader.damaged;
      if (reader.accept(bytes[i])) {
        handle();
      }
      counters[Counter.DAMAGED.ordinal()] += reader.damaged - damagedBefore;
    }
  }

  /** Moves bytes for the host into {@code buffer}, and returns how many. */
  public int transmit(byte[] buffer) {
    int count = (int) Math.min(buffer.length, queuedIn - queuedOut);
    for (int i = 0; i < count; i++) {
      buffer[i] = queue[(int) (queuedOut++ % QUEUE_BYTES)];
    }
    return count;
  }

  /** While this is set, updates are heard but have no effect, as if lost further on. */
  public void loseUpdates(boolean lose) {
    losing = lose;
  }

  /** Returns the microseconds between ticks, or 0 while there should be none. */
  public long periodMicros() {
    return state == State.IDLE ? 0 : configuration.periodMicros();
  }

  /** Returns whether the board takes updates. */
  public boolean armed() {
    return state == State.ARMED;
  }

  /** Returns the duty on a PWM channel. */
  public long duty(int channel) {
    return held[channel];
  }

  /** Latches the outputs. */
  public void tick() {
    tick++;
    System.arraycopy(staged, 0, held, 0, held.length);
    if (state == State.ARMED) {
      Configuration.Bucket bucket = configuration.bucket();
      tokens = Math.min(bucket.size(), tokens + bucket.rate() - (updated ? bucket.cost() : 0));
      age = updated ? 0 : age + 1;
      counters[Counter.EXPIRED.ordinal()] += age == configuration.lifetime() ? 1 : 0;
    } else if (state == State.ARMING) {
      state = State.ARMED;
      tick = 0;
      age = 0;
    }
    updated = false;
    if (age + 1 >= configuration.lifetime()) {
      System.arraycopy(safe, 0, staged, 0, staged.length);
    }
    int next = Math.floorMod(tick + 1, LONGEST_DELAY);
    if (isKept[next]) {
      isKept[next] = false;
      stage(kept[next]);
    }
  }

  /** Sends the last tick's sample, with a reading for each configured input. */
  public void report(long[] readings) {
    writer.begin(Wire.SAMPLE).put(armed() ? 1 : 0, 1).put(tick, 4).put(heard, 1).put(tokens, 4);
    for (long counter : counters) {
      writer.put(counter, 2);
    }
    for (int i = 0; i < configuration.outputs().size(); i++) {
      writer.put(held[configuration.outputs().get(i).channel()], abilities.valueBytes());
    }
    for (int i = 0; i < configuration.inputs().size(); i++) {
      writer.put(readings[i], abilities.valueBytes());
    }
    send();
  }

  private void handle() {
    if (reader.type() != Wire.HELLO && reader.sequence() == heard) {
      count(Counter.REPEATED);
      return;
    }
    heard = reader.sequence();
    switch (reader.type()) {
      case Wire.HELLO -> greet();
      case Wire.CONFIGURE -> configure();
      case Wire.ARM -> state = state == State.READY ? State.ARMING : state;
      case Wire.UPDATE -> update();
      case Wire.STOP -> goSafe(state == State.IDLE ? State.IDLE : State.READY);
      case Wire.DELAY -> setDelay();
      case Wire.PING -> {
        writer.begin(Wire.PONG);
        send();
      }
      default -> {}
    }
  }

  private void greet() {
    goSafe(State.IDLE);
    abilities.write(writer.begin(Wire.ABILITIES));
    send();
  }

  private void configure() {
    Configuration wanted = Configuration.read(reader, abilities.valueBytes());
    int answer = reader.remaining() == 0 ? wanted.answer(abilities) : 1;
    if (answer == 0) {
      configuration = wanted;
      delay = 1;
      tick = 0;
      tokens = wanted.bucket().tokens();
      Arrays.fill(counters, 0);
      Arrays.fill(safe, 0);
      wanted.outputs().forEach(output -> safe[output.channel()] = output.safe());
    }
    goSafe(answer == 0 ? State.READY : State.IDLE);
    writer.begin(Wire.CONFIGURED).put(answer, 1).put(0, 2);
    send();
  }

  private void setDelay() {
    long wanted = reader.remaining() == 1 ? reader.unsigned(1) : 0;
    boolean usable = wanted >= 1 && wanted <= LONGEST_DELAY;
    delay = usable && state == State.READY && !configuration.immediate() ? (int) wanted : delay;
    writer.begin(Wire.DELAYED).put(configuration.immediate() ? 0 : delay, 1).put(LONGEST_DELAY, 1);
    send();
  }

  private void update() {
    if (losing) {
      return;
    }
    int length = 4 + configuration.outputs().size() * abilities.valueBytes();
    if (!armed() || reader.remaining() != length) {
      count(Counter.REFUSED);
      return;
    }
    int named = (int) reader.unsigned(4);
    int later = named - tick - (configuration.immediate() ? 0 : 1);
    int slot = Math.floorMod(named, LONGEST_DELAY);
    if (later < 0 || later >= delay) {
      count(Counter.LATE);
    } else if (!readDuties() || (later > 0 && isKept[slot])) {
      count(Counter.REFUSED);
    } else if (later == 0) {
      stage(offered);
    } else {
      isKept[slot] = true;
      System.arraycopy(offered, 0, kept[slot], 0, offered.length);
    }
  }

  /** Returns whether all are in range. */
  private boolean readDuties() {
    List<Configuration.Output> outputs = configuration.outputs();
    boolean allowed = true;
    System.arraycopy(held, 0, offered, 0, held.length);
    for (int i = 0; i < outputs.size(); i++) {
      long duty = reader.signed(abilities.valueBytes());
      allowed &= outputs.get(i).allows(duty, abilities);
      offered[outputs.get(i).channel()] = duty;
    }
    return allowed;
  }

  /** Takes an update whose turn has come, if the bucket can pay for it. */
  private void stage(long[] duties) {
    if (updated || tokens + configuration.bucket().rate() < configuration.bucket().cost()) {
      count(Counter.REFUSED);
      return;
    }
    updated = true;
    System.arraycopy(duties, 0, staged, 0, held.length);
    if (configuration.immediate()) {
      System.arraycopy(duties, 0, held, 0, held.length);
    }
  }

  private void count(Counter counter) {
    counters[counter.ordinal()]++;
  }

  private void goSafe(State next) {
    state = next;
    updated = false;
    Arrays.fill(isKept, false);
    System.arraycopy(safe, 0, held, 0, held.length);
    System.arraycopy(safe, 0, staged, 0, held.length);
  }

  /** Queues a whole frame, or drops it if the host has fallen too far behind. */
  private void send() {
    int length = writer.finish();
    for (int i = 0; i < length && queuedIn - i + length - queuedOut <= QUEUE_BYTES; i++) {
      queue[(int) (queuedIn++ % QUEUE_BYTES)] = writer.wire[i];
    }
  }
}
