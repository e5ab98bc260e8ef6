package dev.retc.internal.host.board;

import dev.retc.core.TokenBucket;
import dev.retc.internal.problem.Events;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.protocol.Abilities;
import dev.retc.protocol.Configuration;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a problem asks of a board, channel by channel. A problem without wiring gets an ideal board,
 * whose counts are too fine to matter.
 */
public final class Channels {
  /** An update lives through two lost keep-alives. */
  static final int KEEP_ALIVES_PER_LIFETIME = 3;

  /** A start bit, eight data bits and a stop bit. */
  private static final int BITS_PER_BYTE = 10;

  private static final double KEEP_ALIVE_SECONDS = 0.1;
  private static final Abilities IDEAL = new Abilities(8, 127, 127, 0, 1L << 62, 1, 1);

  /** The ideal board's range, against the largest number in the problem. */
  private static final double IDEAL_RANGE = 0x1p16;

  public final List<Hardware.Output> outputs;

  /** Those of the measurements, and then any of the disturbances. */
  public final List<Hardware.Sensor> sensors;

  /** The board to emulate for this problem. */
  public final Abilities emulated;

  private final Problem problem;

  public Channels(Problem problem) {
    this.problem = problem;
    Hardware hardware = problem.hardware();
    double range = IDEAL_RANGE * largestNumber(problem);
    outputs =
        hardware.isWired()
            ? hardware.outputs()
            : IntStream.range(0, problem.inputs())
                .mapToObj(
                    q ->
                        new Hardware.Output(
                            q, true, range, 0, problem.initial().w()[q], 0, OptionalDouble.empty()))
                .toList();
    sensors =
        hardware.isWired()
            ? Stream.concat(hardware.sensors().stream(), hardware.disturbances().stream()).toList()
            : IntStream.range(0, problem.outputs())
                .mapToObj(i -> new Hardware.Sensor(false, i, range / IDEAL.pwmSteps(), 0, true))
                .toList();
    emulated = hardware.isWired() ? Abilities.ARDUINO : IDEAL;
  }

  /** Rounded up to a power of two, so that scaling by it is exact. */
  private static double largestNumber(Problem problem) {
    Scenario scenario = problem.scenario();
    Stream<double[]> events =
        Stream.of(scenario.events().stream().mapToDouble(Events::largest).toArray());
    double largest =
        Stream.concat(
                events,
                Stream.of(
                    problem.initial().z(),
                    problem.operatingPoint().y(),
                    problem.outputsAt(problem.initial().x()),
                    HalfSpace.bounds(problem.constraints().inputs())))
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .filter(size -> size > 0)
            .max()
            .orElse(1);
    return Math.scalb(1.0, Math.getExponent(largest) + 1);
  }

  /** The input when no update is in force. */
  public double[] safe() {
    return outputs.stream().mapToDouble(Hardware.Output::safe).toArray();
  }

  private double period() {
    return problem.periodFor("a board");
  }

  /** By default long enough that the first plan is free of it, so it never costs feasibility. */
  public int keepAlive() {
    int unbinding = problem.tuning().horizon() + problem.basePeriod();
    return problem
        .tuning()
        .keepAlive()
        .orElse(Math.max(unbinding, (int) Math.ceil(KEEP_ALIVE_SECONDS / period())));
  }

  public Configuration configuration(Scaling scaling) {
    double micros = 1e6 * period();
    if (Math.abs(micros - Math.rint(micros)) > 1e-4 * micros) {
      throw problem.error(Keys.PERIOD, "must be a whole number of microseconds to run on a board");
    }
    // Only the bucket's proportions matter, and a board counts in 32 bits.
    TokenBucket bucket = problem.bucket();
    long unit =
        BigInteger.valueOf(bucket.rate()).gcd(BigInteger.valueOf(bucket.cost())).longValue();
    return new Configuration(
        Math.round(micros),
        problem.hardware().immediate(),
        (long) KEEP_ALIVES_PER_LIFETIME * keepAlive(),
        new Configuration.Bucket(
            bucket.rate() / unit,
            bucket.cost() / unit,
            bucket.size() / unit,
            problem.initial().tokens() / unit),
        IntStream.range(0, outputs.size())
            .mapToObj(
                q ->
                    new Configuration.Output(
                        outputs.get(q).channel(),
                        outputs.get(q).direction(),
                        scaling.duty(q, outputs.get(q).safe())))
            .toList(),
        sensors.stream()
            .map(sensor -> new Configuration.Input(sensor.encoder(), sensor.channel()))
            .toList());
  }

  /** The time that a sample and an update are on the line. An ideal board has no line. */
  public double lineMicros(Abilities abilities, Configuration configuration) {
    return lineMicros(abilities.bytesPerTick(configuration));
  }

  public double lineMicros(int bytes) {
    return problem.hardware().isWired()
        ? 1e6 * BITS_PER_BYTE * bytes / problem.hardware().baud()
        : 0;
  }
}
