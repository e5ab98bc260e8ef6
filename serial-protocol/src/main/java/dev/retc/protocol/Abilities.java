package dev.retc.protocol;

/**
 * What a board says that it can do.
 *
 * @param valueBytes the width of a duty or a reading: 4 or 8
 * @param outputs the number of PWM channels
 * @param analogInputs the number of analog channels
 * @param encoders the number of quadrature encoders
 * @param pwmSteps a duty of d is d / pwmSteps of full scale
 * @param shortestPeriodMicros the least period
 * @param periodStepMicros what a period must be a multiple of
 */
public record Abilities(
    int valueBytes,
    int outputs,
    int analogInputs,
    int encoders,
    long pwmSteps,
    long shortestPeriodMicros,
    long periodStepMicros) {

  /** Those of the retc firmware on an Uno or a Mega. */
  public static final Abilities ARDUINO = new Abilities(4, 2, 6, 2, 1600, 1000, 100);

  /** Returns the bytes that a sample and an update take on the line together. */
  public int bytesPerTick(Configuration configuration) {
    int duties = valueBytes * configuration.outputs().size();
    int readings = valueBytes * configuration.inputs().size();
    return Wire.frameBytes(Wire.SAMPLE_FIXED_BYTES + duties + readings)
        + Wire.frameBytes(4 + duties);
  }

  void write(FrameWriter frame) {
    frame
        .put(Wire.VERSION, 1)
        .put(valueBytes, 1)
        .put(outputs, 1)
        .put(analogInputs, 1)
        .put(encoders, 1);
    frame.put(pwmSteps, valueBytes).put(shortestPeriodMicros, 4).put(periodStepMicros, 4);
  }

  static Abilities read(FrameReader frame) throws LinkException {
    long version = frame.unsigned(1);
    if (version != Wire.VERSION) {
      throw new LinkException(
          "the board speaks protocol version "
              + version
              + ", but this retc speaks "
              + Wire.VERSION
              + "; flash the firmware that came with it");
    }
    int width = (int) frame.unsigned(1);
    Abilities abilities =
        new Abilities(
            width,
            (int) frame.unsigned(1),
            (int) frame.unsigned(1),
            (int) frame.unsigned(1),
            frame.signed(Math.min(width, Long.BYTES)),
            frame.unsigned(4),
            frame.unsigned(4));
    if (frame.remaining() < 0
        || (width != 4 && width != 8)
        || abilities.pwmSteps < 2
        || abilities.periodStepMicros < 1) {
      throw new LinkException("the board's abilities make no sense; flash the retc firmware");
    }
    return abilities;
  }
}
