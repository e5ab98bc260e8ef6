package dev.retc.protocol;

import java.util.ArrayList;
import java.util.List;

/**
 * What the host asks of a board.
 *
 * @param periodMicros the time between ticks
 * @param immediate whether an update is applied on arrival, not at the next tick
 * @param lifetime the ticks for which an update is good
 * @param bucket the bandwidth limit that the board polices
 * @param outputs the outputs, in the order of an update's values
 * @param inputs the inputs, in the order of a sample's readings
 */
public record Configuration(
    long periodMicros,
    boolean immediate,
    long lifetime,
    Bucket bucket,
    List<Output> outputs,
    List<Input> inputs) {

  /**
   * A token bucket.
   *
   * @param rate tokens gained at each tick
   * @param cost tokens that an update takes
   * @param size the most tokens, below 2³¹
   * @param tokens the level at tick 0
   */
  public record Bucket(long rate, long cost, long size, long tokens) {}

  /**
   * A PWM output.
   *
   * @param channel its number, from 0
   * @param direction whether a direction pin allows negative duties
   * @param safe the duty when no update is in force
   */
  public record Output(int channel, boolean direction, long safe) {
    boolean allows(long duty, Abilities board) {
      return duty < board.pwmSteps() && duty >= (direction ? 1 - board.pwmSteps() : 0);
    }
  }

  /**
   * An input.
   *
   * @param encoder whether it is a quadrature encoder, not an analog pin
   * @param channel its number among those, from 0
   */
  public record Input(boolean encoder, int channel) {}

  /** Copies the lists. */
  public Configuration {
    outputs = List.copyOf(outputs);
    inputs = List.copyOf(inputs);
  }

  /** Returns the code with which a board would answer: 0 if it can do this. */
  int answer(Abilities board) {
    if (lifetime < 1
        || lifetime >> 32 != 0
        || board.bytesPerTick(this) > Wire.LONGEST_MESSAGE + Wire.frameBytes(0)) {
      return 1;
    }
    if (periodMicros < board.shortestPeriodMicros()
        || periodMicros % board.periodStepMicros() != 0
        || periodMicros >> 32 != 0) {
      return 2;
    }
    if (!isValid(bucket)) {
      return 3;
    }
    if (!hasChannels(board)) {
      return 4;
    }
    return outputs.stream().allMatch(output -> output.allows(output.safe, board)) ? 0 : 5;
  }

  private static boolean isValid(Bucket b) {
    return b.rate >= 1
        && b.cost >= b.rate
        && b.size >= b.cost
        && b.size <= Integer.MAX_VALUE
        && b.tokens >= 0
        && b.tokens <= b.size;
  }

  private boolean hasChannels(Abilities board) {
    return outputs.stream()
                .mapToInt(Output::channel)
                .filter(c -> c >= 0 && c < board.outputs())
                .distinct()
                .count()
            == outputs.size()
        && inputs.stream()
            .allMatch(
                in ->
                    in.channel >= 0
                        && in.channel < (in.encoder ? board.encoders() : board.analogInputs()));
  }

  void write(FrameWriter frame, int valueBytes) {
    frame.put(periodMicros, 4).put(immediate ? 1 : 0, 1).put(lifetime, 4);
    frame.put(bucket.rate, 4).put(bucket.cost, 4).put(bucket.size, 4).put(bucket.tokens, 4);
    frame.put(outputs.size(), 1).put(inputs.size(), 1);
    outputs.forEach(
        out -> frame.put(out.channel, 1).put(out.direction ? 1 : 0, 1).put(out.safe, valueBytes));
    inputs.forEach(in -> frame.put(in.channel + (in.encoder ? Wire.ENCODER : 0L), 1));
  }

  static Configuration read(FrameReader frame, int valueBytes) {
    long period = frame.unsigned(4);
    boolean immediate = frame.unsigned(1) != 0;
    long lifetime = frame.unsigned(4);
    Bucket bucket =
        new Bucket(frame.unsigned(4), frame.unsigned(4), frame.unsigned(4), frame.unsigned(4));
    long outputCount = frame.unsigned(1);
    long inputCount = frame.unsigned(1);
    List<Output> outputs = new ArrayList<>();
    while (outputs.size() < outputCount) {
      outputs.add(
          new Output((int) frame.unsigned(1), frame.unsigned(1) != 0, frame.signed(valueBytes)));
    }
    List<Input> inputs = new ArrayList<>();
    while (inputs.size() < inputCount) {
      int channel = (int) frame.unsigned(1);
      inputs.add(new Input(channel >= Wire.ENCODER, channel % Wire.ENCODER));
    }
    return new Configuration(period, immediate, lifetime, bucket, outputs, inputs);
  }
}
