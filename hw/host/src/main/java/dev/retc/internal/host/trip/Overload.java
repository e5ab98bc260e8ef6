package dev.retc.internal.host.trip;

import dev.retc.internal.design.LoadFilter;
import dev.retc.internal.problem.Problem;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Readings that only a load beyond the actuator explains, as when a sensor has come off its plant.
 * Neither they nor that load are believed, and the model runs on by itself.
 */
final class Overload extends Suspect {
  /** The share of an actuator's whole effort that a load must cancel. */
  private static final double CANCELLED = 0.95;

  private final Problem problem;

  /** The most that each actuator can add to its steady input, or take from it. */
  private final double[] efforts;

  private final Evidence lasting;
  private boolean likely;
  private boolean overloaded;

  Overload(Problem problem) {
    super(new Belief(problem, LoadFilter.of(problem, i -> false)), Trip.patience(problem));
    this.problem = problem;
    double[] idle = problem.operatingPoint().u();
    efforts =
        IntStream.range(0, idle.length)
            .mapToDouble(q -> problem.inputRange(q).reachFrom(idle[q]))
            .toArray();
    // A push looks the same for a shorter time.
    lasting = new Evidence(Trip.patience(problem) / 2);
  }

  @Override
  void weigh(Readout readout) {
    overloaded = false;
    for (int q = 0; q < efforts.length; q++) {
      double load = readout.belief.load(q);

      overloaded |= readout.isSaturated(q) && Math.abs(load) > CANCELLED * efforts[q];
    }
    likely = lasting.add(overloaded);
    if (lasting.isEmpty()) {
      belief.branchFrom(readout.belief);
      belief.forgetLoads();
    }
  }

  @Override
  boolean isLikely() {
    return likely;
  }

  @Override
  boolean isPlain(Readout readout) {
    return overloaded;
  }

  @Override
  String text() {
    return IntStream.range(0, problem.outputs())
        .mapToObj(i -> Trip.channel(problem, i))
        .collect(
            Collectors.joining(
                " or ",
                "the readings of ",
                " go on contradicting the model; look for a loose wire, a wrong gain, or a load beyond the actuator"));
  }
}
