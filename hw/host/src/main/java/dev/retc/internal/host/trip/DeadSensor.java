package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadFilter;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.Hardware;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A sensor that has frozen or come unplugged. From its reading's last change on, the model runs on
 * without it. That is likely right once the other sensors bear it out, or once the stillness needs
 * a load that the plant has not had of late, and that friction cannot give.
 */
final class DeadSensor extends Suspect {
  /** How far the estimate of a steady load may stray, as a share of its input's range. */
  private static final double LOAD_ERROR = 0.02;

  /**
   * Unless it is stated, the share of an actuator's effort that friction may swallow on a shaft.
   */
  private static final double FRICTION = 0.6;

  /** A reading so many counts from the model's is plainly wrong: a quarter of an analog range. */
  private static final double PLAIN_COUNTS = 256;

  private final Problem problem;
  private final int index;
  private final Hardware.Sensor sensor;
  private final Spans usual;

  /**
   * For each input: the friction that it may meet, how far its load may stray, and its effect here.
   */
  private final double[] frictions;

  private final double[] loadErrors;
  private final double[] effects;

  private final boolean mayStick;
  private final boolean witnessed;

  private final boolean unstable;

  private final Flicker flicker = new Flicker();
  private int stillSteps;
  private boolean unexplained;

  DeadSensor(Problem problem, int index) {
    super(new Belief(problem, LoadFilter.of(problem, i -> i != index)), Trip.patience(problem));
    this.problem = problem;
    this.index = index;
    List<Hardware.Sensor> sensors = problem.hardware().sensors();
    sensor = sensors.get(index);
    witnessed = hasWitness(problem);
    frictions = IntStream.range(0, problem.inputs()).mapToDouble(this::friction).toArray();
    loadErrors =
        IntStream.range(0, frictions.length)
            .mapToDouble(q -> LOAD_ERROR * problem.inputRange(q).width())
            .toArray();
    effects =
        problem
            .plant()
            .outputMap()
            .getRow(index)
            .mult(Sampled.of(problem.plant()).b())
            .toArray2()[0];
    usual = new Spans(frictions.length + 1);
    unstable = Sampled.of(problem).isUnstable();
    mayStick = Arrays.stream(frictions).anyMatch(friction -> friction > 0);
  }

  /** With more sensors than loads, the others can tell whether the plant really rests. */
  private static boolean hasWitness(Problem problem) {
    return problem.outputs() > problem.inputs();
  }

  /** Says so where the friction that is assumed would hide a frozen sensor from a bound. */
  static Optional<String> advice(Problem problem, int index) {
    double[] output = problem.outputMap().toArray2()[index];
    boolean assumed =
        problem.hardware().sensors().get(index).encoder()
            && !hasWitness(problem)
            && problem.hardware().outputs().stream().anyMatch(drive -> drive.friction().isEmpty());
    return Optional.of(
            Trip.channel(problem, index)
                + " has a bound, but if it freezes at rest, that looks like friction; set hardware.output.friction to the input that starts the plant moving")
        .filter(
            unused ->
                assumed
                    && problem.constraints().states().stream()
                        .anyMatch(bound -> Matrices.dot(bound.normal(), output) != 0));
  }

  private double friction(int q) {
    Hardware.Output output = problem.hardware().outputs().get(q);
    double effort = problem.inputRange(q).reachFrom(output.offset());
    return output.friction().orElse(sensor.encoder() && !witnessed ? FRICTION * effort : 0);
  }

  /**
   * The change itself is not believed either, since it may be the fall to an unplugged pin's value.
   */
  @Override
  void weigh(Readout readout) {
    flicker.add(readout.y[index] - readout.before[index], readout.forgetting);
    if (readout.y[index] != readout.before[index]) {
      belief.branchFrom(readout.belief);
      usual.copyFrom(readout.usual);
      dropLead();
      stillSteps = 0;
      unexplained = false;
    } else {
      stillSteps = Math.min(stillSteps + 1, LEAST_STEPS);
      unexplained |= !isExplained(readout);
    }
    belief.correct(readout.y);
    score(readout);
  }

  /**
   * With a witness, the model must be no more surprised than it was; a push leaves it so for a
   * while.
   */
  private boolean isExplained(Readout readout) {
    if (witnessed) {
      return usual.excess(frictions.length, readout.belief.surprise()) <= 0;
    }
    boolean explained = true;
    for (int q = 0; q < frictions.length; q++) {
      double newLoad = usual.excess(q, readout.belief.load(q));
      // When the input turns against the last motion, friction turns too, and so counts twice.
      boolean turned = newLoad * effects[q] * flicker.direction() > 0;
      explained &= Math.abs(newLoad) <= loadErrors[q] + (turned ? 2 : 1) * frictions[q];
    }
    return explained;
  }

  @Override
  boolean isLikely() {
    return stillSteps == LEAST_STEPS && unexplained && (!witnessed || convinces());
  }

  /** At an end of the converter's range, the signal may well be beyond it. */
  @Override
  boolean isPlain(Readout readout) {
    double counts = sensor.counts(belief.output(index));
    double readable =
        sensor.encoder() ? counts : Math.max(0, Math.min(Hardware.HIGHEST_ANALOG, counts));
    return Math.abs(readable - sensor.counts(readout.y[index])) > PLAIN_COUNTS
        && (mayStick ? readout.isSaturated() : isLikely());
  }

  /**
   * An unstable plant leaves any prediction behind, so there the end of the noise must be enough.
   */
  @Override
  boolean isBeyondDoubt(Readout readout) {
    return super.isBeyondDoubt(readout) || (unstable && !witnessed && flicker.hasStopped());
  }

  @Override
  String text() {
    return Trip.channel(problem, index)
        + " does not follow the input; it is likely stuck or unplugged, or the actuator is blocked or has no power";
  }
}
