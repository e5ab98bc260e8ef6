package dev.retc.protocol;

/**
 * The host's end of the protocol. After {@link #greet}, {@link #configure} and {@link #setDelay},
 * no method allocates, throws or waits for longer than one read. An instance belongs to one thread
 * at a time.
 */
public final class Link {
  /** What {@link #next} found. Later releases may add constants. */
  public enum Event {
    /** A new {@link #sample}. */
    SAMPLE,
    /** The answer to a {@link #ping}. */
    PONG,
    /** The board has started afresh, with its outputs at zero. */
    RESET,
    /** Bytes came, but no message of interest yet. */
    PARTIAL,
    /** No bytes came. */
    SILENCE,
    /** The other end has gone. */
    CLOSED
  }

  /** Far fewer bytes than a port queues, so a write never blocks on a board that reads nothing. */
  private static final int MOST_UNHEARD = 32;

  /** A call of jSerialComm costs in proportion to the whole array. */
  private static final int BUFFER_BYTES = 256;

  final FrameReader reader = new FrameReader();
  final FrameWriter writer = new FrameWriter();

  private final Transport transport;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int position;
  private int filled;
  private Abilities abilities = Abilities.ARDUINO;
  private Sample sample = new Sample(0, 0, 0);
  private int outputs;

  /** Talks over a transport, which stays the caller's to close. */
  public Link(Transport transport) {
    this.transport = transport;
    // Loads the class now, not at the first event.
    Event.values();
  }

  /**
   * Makes the board safe and asks what it can do. Waits out the reset that opening a port causes.
   *
   * @throws LinkException if no retc board of this version answers within eleven seconds
   */
  public Abilities greet() throws LinkException {
    abilities = Handshake.greet(this);
    return abilities;
  }

  /**
   * Starts the greeted board's ticks, with its outputs safe.
   *
   * @return the microseconds that the board itself needs for a sample and an update
   * @throws LinkException if the board cannot do this, or does not answer
   */
  public int configure(Configuration configuration) throws LinkException {
    int micros = Handshake.configure(this, abilities, configuration);
    outputs = configuration.outputs().size();
    sample = new Sample(abilities.valueBytes(), outputs, configuration.inputs().size());
    sample.heard = writer.sequence();
    return micros;
  }

  /**
   * Lets updates name a tick up to so many ahead, which the board keeps until then. Call it after
   * {@link #configure} and before {@link #arm}, in tick mode. A delay of 1 needs no call.
   *
   * @throws LinkException if the board cannot do this, as one of protocol version 1 cannot
   */
  public void setDelay(int ticks) throws LinkException {
    Handshake.setDelay(this, ticks);
    sample.heard = writer.sequence();
  }

  /** Returns the next message, reading at most once, and waiting for bytes only if told to. */
  public Event next(boolean wait) {
    Event event = nextMessage(wait);
    if (event != Event.SAMPLE) {
      return event;
    }
    if (reader.type() == Wire.SAMPLE) {
      return sample.read(reader) ? Event.SAMPLE : Event.PARTIAL;
    }
    if (reader.type() == Wire.ABILITIES) {
      return Event.RESET;
    }
    return reader.type() == Wire.PONG ? Event.PONG : Event.PARTIAL;
  }

  /** Like {@link #next}, but SAMPLE stands for any message in the reader. */
  Event nextMessage(boolean wait) {
    if (position == filled) {
      int count = transport.read(buffer, wait);
      if (count <= 0) {
        return count == 0 ? Event.SILENCE : Event.CLOSED;
      }
      position = 0;
      filled = count;
    }
    while (position < filled) {
      if (reader.accept(buffer[position++])) {
        return Event.SAMPLE;
      }
    }
    return Event.PARTIAL;
  }

  /** Returns the latest sample. */
  public Sample sample() {
    return sample;
  }

  /** Returns how many frames from the board were not whole. */
  public long damagedFrames() {
    return reader.damaged;
  }

  /** Asks the board to count ticks from its next. Returns false as {@link #update} does. */
  public boolean arm() {
    return command(Wire.ARM);
  }

  /**
   * Sends a duty for each output, to take effect at the given tick.
   *
   * @return false if the board has gone or has not heard the last 32 frames, or if there are too
   *     few duties; nothing is sent then
   */
  public boolean update(int tick, long[] duties) {
    if (!isHeard() || duties.length < outputs) {
      return false;
    }
    writer.begin(Wire.UPDATE).put(tick, 4);
    for (int i = 0; i < outputs; i++) {
      writer.put(duties[i], abilities.valueBytes());
    }
    return send();
  }

  /** Makes the outputs safe at once, and disarms. Returns false as {@link #update} does. */
  public boolean stop() {
    return command(Wire.STOP);
  }

  /** Asks for a {@link Event#PONG}. Returns false as {@link #update} does. */
  public boolean ping() {
    return command(Wire.PING);
  }

  /** Returns false once the board has not heard so many frames that no more are sent. */
  public boolean isHeard() {
    return ((writer.sequence() - sample.heard) & 0xFF) < MOST_UNHEARD;
  }

  private boolean command(int type) {
    if (!isHeard()) {
      return false;
    }
    writer.begin(type);
    return send();
  }

  boolean send() {
    return transport.write(writer.wire, writer.finish());
  }
}
