package dev.retc.internal.design;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Key;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The margins that keep all constraints under a problem's bounded errors. They are linear in the
 * bounds, so the disturbance's share and that of the sensors and rounding are kept apart.
 */
public final class Tightening {
  /** The margins may take this share of a bound. The rest is for the terminal set. */
  private static final double MOST = 0.99;

  /** How much of one bound is given up. */
  public record Loss(HalfSpace bound, double amount) {
    public double share() {
      return amount / bound.bound();
    }
  }

  private final Problem problem;
  private final List<HalfSpace> rows;
  private final Margins ofDisturbance;
  private final Margins ofSensors;

  /**
   * A sensor errs by half a count at least, and an input by one, as it may be rounded away from a
   * limit.
   */
  private Tightening(Problem problem, Periodic periodic) {
    this.problem = problem;
    rows = StageRows.of(problem).rows();
    Problem.ErrorBounds bounds = problem.tuning().errorBounds().orElseThrow();
    double[] sensors = bounds.sensorError().clone();
    Arrays.setAll(
        sensors, i -> Math.max(sensors[i], problem.scenario().measurementResolution()[i] / 2));
    ErrorResponse response = new ErrorResponse(problem, periodic);
    ofDisturbance =
        response.margins(
            ErrorSets.of(
                problem,
                bounds.disturbance(),
                new double[sensors.length],
                new double[problem.inputs()]));
    ofSensors =
        response.margins(
            ErrorSets.of(
                problem,
                new double[problem.ownStates()],
                sensors,
                problem.scenario().inputResolution()));
  }

  /**
   * Returns the tightening, if the problem has bounds on errors and constraints. Refuses too large
   * bounds.
   */
  static Optional<Tightening> of(Problem problem, Periodic periodic) {
    if (problem.tuning().errorBounds().isEmpty() || StageRows.of(problem).count() == 0) {
      return Optional.empty();
    }
    Tightening tightening = new Tightening(problem, periodic);
    if (tightening.largestFactor() < 1) {
      throw tightening.refusal(periodic);
    }
    return Optional.of(tightening);
  }

  Margins margins() {
    return ofDisturbance.plus(ofSensors);
  }

  /** What a steady state, or the far end of a plan, gives up of each bound. */
  public List<Loss> losses() {
    double[] amounts = Matrices.plus(ofDisturbance.settled(), ofSensors.settled());
    return IntStream.range(0, rows.size())
        .mapToObj(i -> new Loss(rows.get(i), amounts[i]))
        .toList();
  }

  /**
   * The key that {@link #largestFactor} is about: the disturbance, unless the sensors are the limit
   * by themselves.
   */
  public Key<?> key() {
    return scalesDisturbance() ? Keys.DISTURBANCE_MAX : Keys.SENSOR_ERROR_MAX;
  }

  private boolean scalesDisturbance() {
    return Arrays.stream(ofDisturbance.settled()).anyMatch(margin -> margin > 0)
        && IntStream.range(0, rows.size())
            .allMatch(i -> ofSensors.settled()[i] < MOST * rows.get(i).bound());
  }

  /** How many times its bound the design could take. */
  public double largestFactor() {
    return factor(weakest());
  }

  /** The same as a value of the key. */
  public double[] largestBound() {
    Problem.ErrorBounds bounds = problem.tuning().errorBounds().orElseThrow();
    double factor = largestFactor();
    return Arrays.stream(scalesDisturbance() ? bounds.disturbance() : bounds.sensorError())
        .map(bound -> bound == 0 ? 0 : Numbers.roundedDown(factor * bound, 3))
        .toArray();
  }

  /** The constraint that gives way first. */
  public HalfSpace weakestBound() {
    return rows.get(weakest());
  }

  /** Says how much the design can take. */
  public String limit() {
    String factor = Numbers.brief(Numbers.roundedDown(largestFactor(), 3));
    String amount =
        roundingIsTheLimit()
            ? factor + " times the errors and the rounding of the sensors and inputs"
            : "%s times %s, that is %s".formatted(factor, key(), Numbers.brief(largestBound()));
    return amount + ", before " + weakestBound().key() + " gives way";
  }

  /** Whether a lower value of the key would not do, as the rounding does not shrink with it. */
  private boolean roundingIsTheLimit() {
    boolean rounds =
        Stream.of(problem.scenario().measurementResolution(), problem.scenario().inputResolution())
            .flatMapToDouble(Arrays::stream)
            .anyMatch(count -> count > 0);
    return Arrays.stream(largestBound()).allMatch(bound -> bound == 0)
        || (rounds && !scalesDisturbance() && largestFactor() < 1);
  }

  private int weakest() {
    return IntStream.range(0, rows.size())
        .boxed()
        .min(Comparator.comparingDouble(this::factor))
        .orElseThrow();
  }

  private double factor(int row) {
    double room = MOST * rows.get(row).bound();
    return scalesDisturbance()
        ? (room - ofSensors.settled()[row]) / ofDisturbance.settled()[row]
        : room / ofSensors.settled()[row];
  }

  private BadInput refusal(Periodic periodic) {
    List<String> mends = new ArrayList<>(List.of("widen that bound"));
    int period = problem.basePeriod();
    if (problem.tuning().keepAlive().orElse(Integer.MAX_VALUE) > period
        && !problem.tuning().periodic()) {
      double factor =
          new Tightening(problem.with(Keys.KEEP_ALIVE.is((long) period)), periodic).largestFactor();
      if (factor > 1.01 * largestFactor()) {
        mends.add(
            0,
            "set controller.keep_alive = %s, which takes %s times it"
                .formatted(period, Numbers.brief(Numbers.roundedDown(factor, 3))));
      }
    }
    mends.add(weakest() < problem.constraints().states().size() ? "raise cost.Q" : "raise cost.R");
    if (roundingIsTheLimit()) {
      mends.add("use a finer sensor or output");
    }
    if (period > 1) {
      mends.add("raise bucket.rate");
    }
    Key<?> written = problem.settings().has(key()) ? key() : Keys.DISTURBANCE_MAX;
    return problem.error(
        written,
        "%s: the design can take %s. What would help: %s"
            .formatted(
                roundingIsTheLimit() ? "cannot be met" : "is too large",
                limit(),
                String.join("; or ", mends)));
  }
}
